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
  /** Its job has so little to do with the baseline's that a ratio would mean nothing. It is unchecked too. */
  apart?: boolean;
}

export interface Contest {
  contenders: Contender[];
  /** Read and written in a call, where that is what bounds it. */
  bytes?: number;
  /** Whether a result is that of the first contender. `agree` unless given. */
  same?(result: never, expected: never): boolean;
}

export interface Row {
  name: string;
  /** Milliseconds a call. */
  time: number;
  /** How many times faster than the best baseline. A row that does another job than the baseline has none. */
  ratio?: number;
  /** What the row stands for in this run. */
  note?: string;
}

export interface Measured {
  /** The name of the best baseline. */
  against: string;
  bytes?: number;
  rows: Row[];
}

/** Contenders take turns, so that a slow spell of the machine falls on all of them. */
const ROUNDS = 7;
const ROUND_MS = 50;
/** A sample is a batch of calls at least this long, since browsers' clocks are coarse. */
const SAMPLE_MS = 2;
/** A contender that takes longer than this gets three samples, and no warm-up beyond its check. */
const SLOW_MS = 400;

export function median(values: number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

/** The rows for some times, of which those at `baselines` are a baseline's. */
export function rank(names: string[], times: number[], baselines = [0]): Measured {
  const best = baselines.reduce((a, b) => (times[b] < times[a] ? b : a));
  return {
    against: names[best],
    rows: names.map((name, i) => ({ name, time: times[i], ratio: times[best] / times[i] })),
  };
}

/**
 * Warms a contender up, and returns a timer of its milliseconds a call. If memory bounds it, it `rewarms` before each round,
 * since a large cache takes many calls to let go of the last contender's data.
 */
async function prepare(
  { run }: Contender,
  isAsync: boolean,
  slow: boolean,
  rewarms: boolean,
): Promise<() => Promise<number>> {
  const repeat = isAsync
    ? async (calls: number) => {
        for (let i = 0; i < calls; i++) await run();
      }
    : (calls: number) => {
        for (let i = 0; i < calls; i++) run();
      };
  let batch = 1;
  for (const end = performance.now() + 3 * ROUND_MS; !slow && performance.now() < end; ) {
    const start = performance.now();
    await repeat(batch);
    if (performance.now() - start < SAMPLE_MS) batch *= 2;
  }
  return async () => {
    const bench = new Bench({
      time: ROUND_MS,
      iterations: 1,
      warmup: rewarms,
      warmupTime: ROUND_MS,
      warmupIterations: 1,
      throws: true,
    });
    const [{ result }] = await bench.add('', () => repeat(batch), { async: isAsync }).run();
    if (result.state !== 'completed') throw new Error(`A sample ended as ${result.state}.`);
    return result.latency.p50 / batch;
  };
}

export async function measure({ contenders, bytes, same = agree }: Contest): Promise<Measured> {
  let expected: unknown;
  const timers: { time(): Promise<number>; rounds: number }[] = [];
  for (const contender of contenders) {
    const start = performance.now();
    const answer = contender.run();
    const result = await answer;
    const slow = performance.now() - start > SLOW_MS;
    if (contender === contenders[0]) expected = copyOf(result);
    else if (!contender.unchecked && !contender.apart && !same(result as never, expected as never)) {
      throw new Error(`${contender.name} gave another result than ${contenders[0].name}.`);
    }
    timers.push({
      time: await prepare(contender, answer instanceof Promise, slow, bytes !== undefined && bytes < 1e8),
      rounds: slow ? 3 : ROUNDS,
    });
  }
  const samples = contenders.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, { time, rounds }] of timers.entries()) if (round < rounds) samples[i].push(await time());
  }
  const baselines = contenders.flatMap(({ baseline }, i) => (baseline ? [i] : []));
  const { against, rows } = rank(
    contenders.map(({ name }) => name),
    // A busy host slows JavaScript more than SIMD, so a median of the rounds would flatter the library.
    samples.map((rounds) => Math.min(...rounds)),
    baselines,
  );
  for (const [i, { apart }] of contenders.entries()) if (apart) rows[i].ratio = undefined;
  return { against, rows, bytes };
}

/** A mesh's result is a view that its next call overwrites. */
function copyOf(result: unknown): unknown {
  if (ArrayBuffer.isView(result)) return (result as Uint8Array).slice();
  if (typeof result !== 'object' || result === null || Array.isArray(result)) return result;
  return Object.fromEntries(Object.entries(result).map(([key, value]) => [key, copyOf(value)]));
}
