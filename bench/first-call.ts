// The first call in a fresh process or page: compiling, allocating the result and all.

import { project } from 'nearplane';
import { agree } from './agreement.js';
import { projectLoop } from './baselines.js';
import { median, type Result } from './measure.js';
import { camera, cloud } from './scene.js';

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
  const times = samples.map((each) => (median(each) * 1e6) / COUNT);
  const rows = NAMES.map((name, i) => ({ name, time: times[i], ratio: times[0] / times[i] }));
  return { title: 'first call', count: COUNT, bytes: 24, rows };
}
