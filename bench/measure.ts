// Times the contenders of one case against each other.

import { Bench } from 'tinybench';
import { agree } from './agreement.js';

export interface Contender {
  name: string;
  run(): unknown;
  /** The fastest of a case's baselines is what its ratios compare with. */
  baseline?: boolean;
  /** It does another job, such as a copy, so its result is not compared. */
  unchecked?: boolean;
}

export interface Case {
  title: string;
  count: number;
  /** Read and written for each vertex. */
  bytes: number;
  contenders: Contender[];
}

export interface Row {
  name: string;
  /** Nanoseconds a vertex. */
  time: number;
  /** How many times faster than the best baseline. */
  ratio: number;
}

export interface Result {
  title: string;
  count: number;
  bytes: number;
  rows: Row[];
}

/** Contenders take turns, so that a slow spell of the machine falls on all of them. */
const ROUNDS = 7;
const ROUND_MS = 70;
/** A sample is a batch of calls at least this long, since browsers' clocks are coarse. */
const SAMPLE_MS = 2;

export function median(values: number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

/** Warms a contender up, and returns a timer of its milliseconds a call. */
async function prepare({ run }: Contender, isAsync: boolean): Promise<() => Promise<number>> {
  const repeat = isAsync
    ? async (calls: number) => {
        for (let i = 0; i < calls; i++) await run();
      }
    : (calls: number) => {
        for (let i = 0; i < calls; i++) run();
      };
  let batch = 1;
  for (const end = performance.now() + 2 * ROUND_MS; performance.now() < end; ) {
    const start = performance.now();
    await repeat(batch);
    if (performance.now() - start < SAMPLE_MS) batch *= 2;
  }
  return async () => {
    const bench = new Bench({ time: ROUND_MS, iterations: 1, warmup: false, throws: true });
    const [{ result }] = await bench.add('', () => repeat(batch), { async: isAsync }).run();
    if (result.state !== 'completed') throw new Error(`A sample ended as ${result.state}.`);
    return result.latency.p50 / batch;
  };
}

export async function measure({ title, count, bytes, contenders }: Case): Promise<Result> {
  const expected = contenders.find(({ baseline }) => baseline)?.run();
  const timers: (() => Promise<number>)[] = [];
  for (const contender of contenders) {
    const answer = contender.run();
    if (!contender.unchecked && !agree(await answer, expected))
      throw new Error(`${title}: ${contender.name} gave another result.`);
    timers.push(await prepare(contender, answer instanceof Promise));
  }
  const samples = contenders.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, timer] of timers.entries()) {
      // Three samples will do for a contender that takes a second.
      if (round < 3 || samples[i][0] < 1000) samples[i].push(await timer());
    }
  }
  const times = samples.map((each) => (median(each) * 1e6) / count);
  const best = Math.min(...times.filter((_, i) => contenders[i].baseline));
  return {
    title,
    count,
    bytes,
    rows: contenders.map(({ name }, i) => ({ name, time: times[i], ratio: best / times[i] })),
  };
}
