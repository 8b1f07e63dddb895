// Results as Markdown tables, which read well in a terminal too.

import { mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, type } from 'node:os';
import type { Result } from './measure.js';
import { rowOf, TARGETS } from './targets.js';

export const RESULTS_FOLDER = 'build/bench';

export interface Run {
  engine: string;
  results: Result[];
}

export function table(header: string[], rows: string[][]): string {
  const widths = header.map((_, column) => Math.max(4, ...[header, ...rows].map((row) => row[column].length)));
  const line = (row: string[]): string =>
    `| ${row.map((cell, i) => (i === 0 ? cell.padEnd(widths[i]) : cell.padStart(widths[i]))).join(' | ')} |`;
  const rule = widths.map((width, i) => (i === 0 ? '-'.repeat(width) : `${'-'.repeat(width - 1)}:`));
  return [header, rule, ...rows].map(line).join('\n');
}

export function times(ratio: number): string {
  return `${ratio.toFixed(ratio < 10 ? 2 : 1)}×`;
}

export function caseName({ title, count }: Result): string {
  return `${title}, ${count >= 1e6 ? `${count / 1e6}M` : count >= 1e3 ? `${count / 1e3}k` : count}`;
}

export function caseTable(result: Result): string {
  const { count, bytes, rows } = result;
  return table(
    [caseName(result), 'ns a vertex', 'ms a call', 'GB/s', 'over best JS'],
    rows.map(({ name, time, ratio }) => [
      name,
      time.toFixed(2),
      ((time * count) / 1e6).toPrecision(3),
      (bytes / time).toFixed(1),
      times(ratio),
    ]),
  );
}

export function targetTable(runs: Run[]): string {
  const rows = TARGETS.filter(({ ratio }) => runs.some(({ results }) => !Number.isNaN(ratio(results)))).map(
    ({ label, must, goal, ratio }) => [
      label,
      `${must}×`,
      goal ? `${goal}×` : '',
      ...runs.map(({ results }) => `${times(ratio(results))}${ratio(results) >= must ? '' : ' (missed)'}`),
    ],
  );
  return table(['Against the best pure JS', 'Target', 'Goal', ...runs.map(({ engine }) => engine)], rows);
}

/** How far the slowest engine is behind the fastest, on the packed path. */
export function spreadLine(runs: Run[]): string {
  const packed = runs.map(({ results }) => rowOf(results, 'project', 1e6, 'resident').time);
  const behind = (Math.max(...packed) / Math.min(...packed) - 1) * 100;
  return `On the packed path the slowest engine is ${behind.toFixed(0)}% behind the fastest. The limit is 25%.`;
}

/** Keeps a whole run for `npm run bench:docs`. */
export function save(run: Run): void {
  mkdirSync(RESULTS_FOLDER, { recursive: true });
  writeFileSync(
    `${RESULTS_FOLDER}/${run.engine}.json`,
    JSON.stringify({ ...run, machine: `${availableParallelism()} cores, ${cpus()[0].model.trim()}, ${type()}` }),
  );
}
