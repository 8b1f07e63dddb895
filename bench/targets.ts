// What the project holds itself to.

import type { Result, Row } from './measure.js';

export interface Target {
  label: string;
  /** The least that it must reach, and what it aims for. */
  must: number;
  goal?: number;
  /** NaN if its case was not run. */
  ratio(results: Result[]): number;
}

export function rowOf(results: Result[], title: string, count: number, name: string): Row {
  const result = results.find((each) => each.title === title && each.count === count);
  return result?.rows.find((row) => row.name === name) ?? { name, time: Number.NaN, ratio: Number.NaN };
}

type Key = [title: string, count: number, name: string];

function overJs(label: string, key: Key, must: number, goal?: number): Target {
  return { label, must, goal, ratio: (results) => rowOf(results, ...key).ratio };
}

function over(label: string, key: Key, other: Key, must: number): Target {
  return { label, must, ratio: (results) => rowOf(results, ...other).time / rowOf(results, ...key).time };
}

const SHARED = '2 threads, shared';

export const TARGETS: Target[] = [
  overJs('resident, one thread', ['project', 1e6, 'resident'], 4.2, 6),
  overJs('resident, far from the origin', ['far from the origin', 1e6, 'resident'], 3.2, 6),
  overJs('resident, two threads, call to result', ['project', 1e6, SHARED], 7, 10),
  overJs('one-shot, copies included', ['project', 1e6, 'one-shot'], 2.1, 3),
  overJs('one-shot of 100 vertices, with out', ['project', 100, 'one-shot'], 0.5, 1),
  overJs('first call, compile included', ['first call', 1e6, 'one-shot'], 1, 3),
  overJs('interleaved, stride 8', ['stride 8', 1e6, 'resident'], 2.5),
  overJs('float64 input', ['float64', 1e6, 'resident'], 2),
  overJs('cull, half visible', ['cull', 1e6, 'resident'], 8),
  ...[1e6, 1e7].flatMap((count) =>
    Object.entries({ lasso: 10, pick: 4, screenBounds: 4, depthMap: 2 }).map(([title, must]) =>
      overJs(`${title}, ${count / 1e6}M`, [title, count, 'resident'], must),
    ),
  ),
  over('two threads over one, 1M', ['project', 1e6, SHARED], ['project', 1e6, 'resident'], 1.4),
  over('two threads over one, 10M', ['project', 1e7, SHARED], ['project', 1e7, 'resident'], 1.7),
  over('speed at 50M over that at 5M', ['project', 5e7, 'resident'], ['project', 5e6, 'resident'], 0.67),
];
