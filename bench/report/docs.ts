// `npm run bench:docs`: writes the saved runs into the manual's tables and chart, and the README.

import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { chart } from './chart.js';
import type { Result } from './measure.js';
import { caseName, RESULTS_FOLDER, type Run, spreadLine, table, targetTable, times } from './report.js';
import { rowOf } from './targets.js';

if (!existsSync(RESULTS_FOLDER)) throw new Error('No run is saved. Run the benchmark with no filter first.');
const runs: (Run & { machine: string })[] = readdirSync(RESULTS_FOLDER)
  .sort((a, b) => Number(b.startsWith('Node')) - Number(a.startsWith('Node')) || a.localeCompare(b))
  .map((file) => JSON.parse(readFileSync(`${RESULTS_FOLDER}/${file}`, 'utf8')));
const [{ engine, results, machine }] = runs;

/** The rows that `wanted` picks, with a column for each engine. */
function across(wanted: (result: Result, name: string) => boolean): string {
  const rows = results.flatMap((result) =>
    result.rows
      .filter(({ name }) => wanted(result, name))
      .map(({ name }) => [
        `${caseName(result)}: ${name}`,
        ...runs.map((run) => {
          const { time, ratio } = rowOf(run.results, result.title, result.count, name);
          return `${time.toFixed(2)} (${times(ratio)})`;
        }),
      ]),
  );
  return table(['ns a vertex (over best JS)', ...runs.map((run) => run.engine)], rows);
}

function headline(): string {
  const jobs = [
    ['`project`, resident', 'project', 'resident'],
    ['`project`, on two threads', 'project', '2 threads, shared'],
    ['`project`, one-shot, copies included', 'project', 'one-shot'],
    ['`cull`', 'cull', 'resident'],
    ['`select`, with a lasso of 200 corners', 'lasso', 'resident'],
  ];
  const rows = jobs.map(([label, title, name]) => {
    const { time, ratio } = rowOf(results, title, 1e6, name);
    const three = rowOf(results, title, 1e6, 'three.js').time / time;
    return [label, time.toFixed(2), times(ratio), Number.isNaN(three) ? '' : times(three)];
  });
  return table([`A million vertices, in ${engine}`, 'ms', 'over the best JS', 'over three.js'], rows);
}

const isPooled = (name: string): boolean => name.includes('threads');
const isLayout = ({ title, rows }: Result): boolean =>
  !['project', 'first call'].includes(title) && rows.some(({ name }) => name === 'one-shot');

const SECTIONS: Record<string, string> = {
  headline: headline(),
  targets: `${targetTable(runs)}\n\n${spreadLine(runs)}`,
  projection: across(({ title, count }, name) => title === 'project' && count === 1e6 && !isPooled(name)),
  sizes: across(
    ({ title, count }, name) =>
      (title === 'first call' || (title === 'project' && count !== 1e6)) && /^(pure JS|resident|one-shot)$/.test(name),
  ),
  threads: across((_, name) => isPooled(name)),
  layouts: across(isLayout),
  queries: across(({ rows }) => !rows.some(({ name }) => name === 'one-shot')),
  machine: `Measured on: ${machine}.`,
};

for (const page of ['README.md', 'docs/performance.md']) {
  const filled = readFileSync(page, 'utf8').replace(
    /<!-- (\w+) -->\n[\s\S]*?<!-- \/\1 -->/g,
    (_, name) => `<!-- ${name} -->\n${SECTIONS[name]}\n<!-- /${name} -->`,
  );
  writeFileSync(page, filled);
}

const million = results.find(({ title, count }) => title === 'project' && count === 1e6) as Result;
const bars = million.rows.filter(({ name }) => !name.includes('main thread'));
writeFileSync(
  'docs/performance.svg',
  chart(`Projecting a million vertices in ${engine}: time, and speed over the best pure JS`, bars, ({ name }) =>
    /resident|one-shot|threads/.test(name),
  ),
);
