// `npm run bench [-- filter]`: the benchmark in this Node.

import { execFileSync } from 'node:child_process';
import { performance } from 'node:perf_hooks';
import { buildSync } from 'esbuild';
import { createPool } from 'nearplane/pool';
import { runCases } from './cases.js';
import { measureFirstCall } from './first-call.js';
import type { Result } from './measure.js';
import { caseTable, save, targetTable } from './report.js';

const filter = new RegExp(process.argv[2] ?? '');
const run = { engine: `Node ${process.versions.node.split('.')[0]}`, results: [] as Result[] };

function show(result: Result): void {
  run.results.push(result);
  console.log(`${caseTable(result)}\n`);
}

if (filter.test('first call')) {
  // Plain JavaScript, so that no TypeScript loader is at work in the fresh process.
  const outfile = './build/first-call.js';
  buildSync({ entryPoints: ['bench/first-call.ts'], outfile, bundle: true, format: 'esm', external: ['nearplane'] });
  const code = (name: string): string =>
    `import('${outfile}').then((it) => process.stdout.write(String(it.timeFirstCall('${name}'))))`;
  show(await measureFirstCall(async (name) => Number(execFileSync(process.execPath, ['-e', code(name)]))));
}

const platform = {
  createPool: (shared: boolean) => createPool({ threads: 2, shared }),
  busyTime: () => performance.eventLoopUtilization().active,
};
for await (const result of runCases(platform, filter)) show(result);

console.log(targetTable([run]));
if (process.argv[2] === undefined) save(run);
