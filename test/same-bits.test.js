import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { expect, test } from 'vitest';
import { workout } from './browser/app/workout.js';
import { inFreshNode } from './support/assertions.js';

test("the synchronous API gives the same bits in the user's own Node worker", async () => {
  const module = JSON.stringify(new URL('./browser/app/workout.js', import.meta.url));
  const code = `import(${module})
    .then((it) => it.synchronousWorkouts())
    .then((digests) => require('node:worker_threads').parentPort.postMessage(digests))`;
  const [digests] = await once(new Worker(code, { eval: true, execArgv: [] }), 'message');
  const expected = await workout();
  expect(digests).toEqual({ oneShot: expected, resident: expected });
});

test('the loops that Firefox is given have the same bits as the others', async () => {
  const code = `globalThis.InternalError = class {};
    const { workout } = await import('./test/browser/app/workout.js');
    console.log(JSON.stringify(await workout()));`;
  expect(inFreshNode(code)).toEqual(await workout());
});
