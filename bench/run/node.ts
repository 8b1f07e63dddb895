// `npm run bench`: the benchmark in this Node.

import { execFileSync } from 'node:child_process';
import { buildSync } from 'esbuild';
import { createPool } from 'nearplane/pool';
import { FIRST_CALL, measureFirstCall } from '../cases/first-call.js';
import { runCases } from '../cases/index.js';
import type { Result } from '../harness/case.js';
import { save } from '../report/saved-runs.js';
import { caseTable } from '../report/tables.js';
import { filter, scanName } from './arguments.js';
import { platformWith } from './node-platform.js';

const results: Result[] = [];

function show(result: Result): void {
  results.push(result);
  console.log(`${caseTable(result)}\n`);
}

if (new RegExp(filter).test(FIRST_CALL)) {
  // Plain JavaScript, so that no TypeScript loader is at work in the fresh process.
  const outfile = './build/first-call.js';
  buildSync({
    entryPoints: ['bench/cases/first-call.ts'],
    outfile,
    bundle: true,
    format: 'esm',
    external: ['nearplane'],
  });
  const code = (name: string): string =>
    `import('${outfile}').then((it) => process.stdout.write(String(it.timeFirstCall('${name}'))))`;
  show(await measureFirstCall(async (name) => Number(execFileSync(process.execPath, ['-e', code(name)]))));
}

for await (const result of runCases(platformWith(createPool), new RegExp(filter))) show(result);

save(`Node ${process.versions.node.split('.')[0]}`, scanName, results);
