// The first call in a fresh process or page: compiling, allocating the result and all.

import { project } from 'nearplane';
import { projectLoop } from '../baselines/transforms.js';
import { agree } from '../harness/agreement.js';
import type { Result } from '../harness/case.js';
import { median, rank } from '../harness/measure.js';
import { camera, cloud } from '../scenes/cloud.js';

export const FIRST_CALL = 'first call, 1M';
const COUNT = 1e6;
const NAMES = ['pure JS', 'one-shot'];

/** Milliseconds. It must be the first use of that contender in its process. */
export function timeFirstCall(name: string): number {
  const positions = cloud(new Float32Array(COUNT * 3));
  const matrix = camera();
  const calls = [
    () => projectLoop(positions, 3, new Float32Array(COUNT * 3))(matrix),
    () => project(positions, matrix),
  ];
  const index = NAMES.indexOf(name);
  const start = performance.now();
  const result = calls[index]();
  const time = performance.now() - start;
  if (!agree(result, calls[1 - index]())) throw new Error('The first calls gave different results.');
  return time;
}

/** `sample` runs `timeFirstCall` somewhere fresh. */
export async function measureFirstCall(sample: (name: string) => Promise<number>): Promise<Result> {
  const samples: number[][] = [[], []];
  for (let round = 0; round < 11; round++) for (const [i, name] of NAMES.entries()) samples[i].push(await sample(name));
  return { title: FIRST_CALL, ...rank(NAMES, samples.map(median)) };
}
