import { Worker } from 'node:worker_threads';
import { project } from 'nearplane';
import { createPool } from 'nearplane/pool';
import { describe, expect, test } from 'vitest';
import { expectSame } from '../support/assertions.js';
import { CAMERA, cloud } from '../support/scenes.js';

const WORKER = new URL('../../dist/worker.node.js', import.meta.url);

/** A real worker whose kernel does `fault` in the middle of a job, once `trigger[0]` is set. */
function faultyWorker(trigger, fault) {
  const code = `
    const { workerData: trigger } = require('node:worker_threads');
    WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
      construct(Instance, args) {
        const { exports } = new Instance(...args);
        const run = (...job) => {
          if (Atomics.load(trigger, 0) && Atomics.add(trigger, 1, 1) >= 2) { ${fault}; }
          return exports.run(...job);
        };
        return { exports: { ...exports, run } };
      },
    });
    import(${JSON.stringify(WORKER.href)});`;
  return new Worker(code, { eval: true, workerData: trigger });
}

describe.each([true, false])('shared: %s', (shared) => {
  const positions = cloud(200_000);

  async function startFaulty(fault) {
    const trigger = new Int32Array(new SharedArrayBuffer(8));
    const workers = [];
    const createWorker = () => workers[workers.push(faultyWorker(trigger, fault)) - 1];
    const pool = await createPool({ threads: 2, shared, createWorker });
    const mesh = await pool.createMesh(positions);
    trigger[0] = 1;
    return { pool, mesh, trigger, workers };
  }

  async function expectClosedBy(cause, { pool, mesh }, meanwhile) {
    const out = new Float32Array(positions.length);
    const calls = Promise.allSettled([mesh.project(CAMERA, { out }), mesh.cull(CAMERA), mesh.update([1, 2, 3])]);
    await meanwhile?.();
    for (const { reason } of await calls) expect(reason?.message).toMatch(cause);
    expect(out.some((value) => value !== 0)).toBe(false);
    await expect(mesh.cull(CAMERA)).rejects.toThrow(/The pool is closed/);
    await expect(pool.createMesh(1)).rejects.toThrow(cause);
    await mesh.dispose();
    await pool.close();
  }

  test('a worker that fails to load rejects createPool, and the others are ended', async () => {
    const good = new Worker(WORKER);
    const exited = new Promise((resolve) => good.on('exit', resolve));
    const workers = [() => good, () => new Worker(new URL('./missing.js', import.meta.url))];
    await expect(createPool({ threads: 2, shared, createWorker: () => workers.shift()() })).rejects.toThrow(
      /missing\.js/,
    );
    await exited;
  });

  test('a script that is not the worker rejects createPool', async () => {
    const createWorker = () => new Worker('', { eval: true });
    await expect(createPool({ shared, createWorker })).rejects.toThrow(/ended with exit code 0/);
  });

  test('a job that throws rejects with the cause, and the pool works afterwards', async () => {
    const { pool, mesh, trigger } = await startFaulty("throw new Error('out of luck')");
    const out = new Float32Array(positions.length);
    await expect(mesh.project(CAMERA, { out })).rejects.toThrow('out of luck');
    expect(out.some((value) => value !== 0)).toBe(false);
    trigger[0] = 0;
    expectSame(await mesh.project(CAMERA), project(positions, CAMERA));
    await pool.close();
  });

  test('a worker that exits mid-job closes the pool', async () => {
    await expectClosedBy(/exit code 7/, await startFaulty('process.exit(7)'));
  });

  test('a worker that is terminated mid-job closes the pool', async () => {
    const started = await startFaulty('Atomics.wait(trigger, 0, 1)');
    await expectClosedBy(/ended with exit code 1/, started, async () => {
      await expect.poll(() => Atomics.load(started.trigger, 1)).toBeGreaterThan(2);
      await started.workers[1].terminate();
    });
  });

  test('an uncaught error in a worker closes the pool', async () => {
    const { pool, mesh } = await startFaulty("setImmediate(() => { throw new Error('stray'); })");
    await expect.poll(() => mesh.cull(CAMERA).catch((error) => error.message)).toMatch(/The pool is closed.*stray/);
    await pool.close();
  });

  test('close during a job lets the calls already made finish, and refuses the rest', async () => {
    const pool = await createPool({ threads: 2, shared });
    const mesh = await pool.createMesh(positions);
    const [result] = await Promise.all([mesh.project(CAMERA), pool.createMesh(positions), pool.close(), pool.close()]);
    expectSame(result, project(positions, CAMERA));
    await expect(mesh.project(CAMERA)).rejects.toThrow('The pool is closed');
    await expect(mesh.update([1, 2, 3])).rejects.toThrow('The pool is closed');
    await mesh.dispose();
  });
});
