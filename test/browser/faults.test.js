// Security policies and failing workers, in real browsers.

import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { BROWSERS, ISOLATION } from '../../scripts/browsers.js';
import { appProject, buildWithEsbuild, hosted, useBrowsers } from '../support/browsers.js';
import { writeFiles } from '../support/project.js';
import { workout } from './app/workout.js';

const POLICY = /^Content-Security-Policy: (.*)/m.exec(readFileSync('docs/workers.md', 'utf8'))[1];
const open = useBrowsers();
let site;

/** A pool's worker that does something else first when it is given a job. */
const saboteur = (action) => `
  addEventListener('message', (event) => {
    if (!['sweep', 'fill'].includes(event.data.nearplane)) return;
    event.stopImmediatePropagation();
    ${action};
  });
  ${readFileSync(`${site}/worker.js`, 'utf8')}`;

beforeAll(() => {
  site = buildWithEsbuild(appProject());
  writeFiles(site, {
    'throws.js': saboteur("throw new Error('sabotage')"),
    'closes.js': saboteur('self.close()'),
    'stalls.js': saboteur(''),
  });
});

describe.each(BROWSERS)('in %s', (browser) => {
  const pageWith = async (headers) => open(browser, await hosted(site, headers));

  test.each([
    ['shared', ISOLATION],
    ['transfer', {}],
  ])("everything runs under the guide's policy, in %s mode", async (mode, headers) => {
    const page = await pageWith({ ...headers, 'Content-Security-Policy': POLICY });
    const digests = await workout();
    expect(await page.evaluate(() => app.runEverywhere())).toMatchObject({
      mode,
      pooled: digests,
      main: { oneShot: digests },
    });
  });

  test("without 'wasm-unsafe-eval' the first call says so, and matrices still work", async () => {
    const page = await pageWith({ 'Content-Security-Policy': POLICY.replace(" 'wasm-unsafe-eval'", '') });
    const results = await page.evaluate(async () => {
      const calls = [() => app.project([0, 0, 0], app.identity()), () => app.createMesh(1), () => app.createPool()];
      const outcomes = await Promise.allSettled(calls.map(async (call) => call()));
      return [app.isSupported(), app.translation([1, 2, 3])[14], ...outcomes.map(({ reason }) => reason?.message)];
    });
    const named = expect.stringMatching(/Content Security Policy.*'wasm-unsafe-eval'/);
    expect(results).toEqual([false, 3, named, named, named]);
  });

  test('a policy that forbids workers rejects createPool', async () => {
    const page = await pageWith({
      'Content-Security-Policy': POLICY.replace("worker-src 'self'", "worker-src 'none'"),
    });
    expect(await page.evaluate(() => app.createPool().catch(String))).toMatch(/worker-src/);
  });

  test('a worker that does not load rejects createPool, and so does sharing without isolation', async () => {
    const page = await pageWith({});
    const missing = () =>
      app.createPool({ createWorker: () => new Worker('./missing.js', { type: 'module' }) }).catch(String);
    expect(await page.evaluate(missing)).toMatch(/did not load/);
    expect(await page.evaluate(() => app.createPool({ shared: true }).catch(String))).toMatch(
      /not cross-origin isolated/,
    );
  });

  describe.each([true, false])('shared: %s', (shared) => {
    test.each([
      ['throws', /closed.*sabotage/],
      ['closes', /closed itself/],
      ['stalls', /terminated/],
    ])('a worker that %s mid-job rejects the calls in flight, and closes the pool', async (script, cause) => {
      const page = await pageWith(ISOLATION);
      const scenario = async (script, shared) => {
        const workers = ['worker', script].map((name) => new Worker(`./${name}.js`, { type: 'module' }));
        const queue = [...workers];
        const pool = await app.createPool({ threads: 2, shared, createWorker: () => queue.shift() });
        const mesh = await pool.createMesh(100_000);
        const out = new Float32Array(300_000).fill(7);
        const calls = Promise.allSettled([mesh.project(app.identity(), { out }), mesh.cull(app.identity())]);
        if (script === 'stalls') setTimeout(() => workers[1].terminate(), 100);
        const outcomes = [...(await calls), ...(await Promise.allSettled([mesh.cull(app.identity())]))];
        await pool.close();
        return { messages: outcomes.map(({ reason }) => reason?.message), untouched: out.every((it) => it === 7) };
      };
      const message = expect.stringMatching(cause);
      expect(await page.evaluate(scenario, script, shared)).toEqual({
        messages: [message, message, message],
        untouched: true,
      });
    });
  });

  test.each([
    ['here', undefined, {}],
    ['in a shared pool', { threads: 8 }, ISOLATION],
    ['in a transfer pool', { threads: 8 }, {}],
  ])('1,000 tiles of 250,000 vertices live at once %s, and again once disposed', async (_, poolOptions, headers) => {
    const page = await pageWith(headers);
    const found = await page.evaluate(async (poolOptions) => {
      const maker = poolOptions ? await app.createPool(poolOptions) : app;
      const lasso = { viewport: { width: 10, height: 10 }, polygon: [0, 0, 10, 0, 5, 10] };
      const found = [];
      for (const count of [1000, 200]) {
        const tiles = [];
        while (tiles.length < count) tiles.push(await maker.createMesh(250_000));
        found.push(
          (await tiles.at(-1).select(app.identity(), lasso)).length,
          app.select([0, 0, 0], app.identity(), lasso).length,
        );
        for (const tile of tiles) await tile.dispose();
      }
      return found;
    }, poolOptions);
    expect(found).toEqual([250_000, 1, 250_000, 1]);
  });

  test("the DOM's matrices and rectangles are read", async () => {
    const page = await pageWith({});
    const pixel = () => [
      ...app.project([0, 0, 0], new DOMMatrix().translate(0.5, 0.5), {
        viewport: new DOMRect(10, 0, 100, 100),
        format: 'xy',
      }),
    ];
    expect(await page.evaluate(pixel)).toEqual([85, 25]);
  });

  test('20,000 small meshes live at once, and large ones can be made and disposed in a loop', async () => {
    const page = await pageWith({});
    const results = await page.evaluate(() => {
      const meshes = Array.from({ length: 20_000 }, (_, i) => app.createMesh(new Float32Array([i, 0, 0])));
      for (let i = 0; i < 300; i++) app.createMesh(300_000).dispose();
      return meshes.filter((mesh, i) => mesh.project(app.identity())[0] === i).length;
    });
    expect(results).toBe(20_000);
  });
});
