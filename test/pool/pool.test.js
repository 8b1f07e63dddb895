import { availableParallelism } from 'node:os';
import * as nearplane from 'nearplane';
import { createPool } from 'nearplane/pool';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { expectSame, inFreshNode } from '../support/assertions.js';
import { CALLS, CAMERA, CAMERA_KINDS, cameraOf, cloud, LAYOUTS, randomOf, VIEWPORT } from '../support/scenes.js';

const { depthMap, identity, project, translation } = nearplane;

test('by default a pool shares memory, with a worker a core', async () => {
  const pool = await createPool();
  expect([pool.mode, pool.threads]).toEqual(['shared', Math.min(8, availableParallelism())]);
  await pool.close();
});

test.each([
  [{ threads: 0 }, /threads is 0/],
  [{ threads: 1000 }, /at most 64/],
  [{ shared: 'yes' }, /shared is 'yes'/],
  [{ createWorker: 'worker.js' }, /createWorker is 'worker.js'/],
  [{ createWorker: () => ({}) }, /result of createWorker.*new Worker/],
])('refuses %o', async (options, message) => {
  await expect(createPool(options)).rejects.toThrow(message);
});

describe.each([
  ['shared', 1],
  ['shared', 3],
  ['transfer', 1],
  ['transfer', 3],
])('%s mode on %d threads', (mode, threads) => {
  let pool;
  beforeAll(async () => {
    pool = await createPool({ threads, shared: mode === 'shared' });
  });
  afterAll(() => pool.close());

  async function expectLikeOneThread(positions, matrix) {
    const mesh = await pool.createMesh(positions);
    for (const [name, options] of CALLS)
      expectSame(await mesh[name](matrix, options), nearplane[name](positions, matrix, options));
    await mesh.dispose();
  }

  test.each([0, 5, 16_385, 300_001])('%d vertices give the bits of one thread', async (count) => {
    expect(pool.mode).toBe(mode);
    await expectLikeOneThread(cloud(count), CAMERA);
  });

  test('so does every layout and camera', async () => {
    const random = randomOf(3);
    const kinds = Object.keys(CAMERA_KINDS);
    for (const [i, { size, make }] of Object.values(LAYOUTS).entries()) {
      await expectLikeOneThread(
        make(i % 4 === threads ? 35_001 : 99, random).positions,
        cameraOf(kinds[i % kinds.length], size, undefined, random),
      );
    }
  });

  test('a static mesh answers as one thread does, with vertices hidden and moved', async () => {
    const positions = cloud(120_003);
    const [local, mesh] = [nearplane.createMesh(positions), await pool.createMesh(positions, { static: true })];
    expect(mesh.positions).toBeUndefined();
    const flags = new Uint8Array(mesh.count).map((_, i) => i % 3);
    const narrow = nearplane.product(nearplane.scaling([9, 9, 1]), CAMERA);
    for (const change of [
      (it) => it.prepare(),
      (it) => it.hide(flags),
      (it) => it.update(cloud(40, 2), 39_990),
      (it) => it.hide(null),
    ]) {
      // Not awaited: the queries must see it all the same.
      change(local);
      change(mesh);
      for (const matrix of [CAMERA, narrow]) {
        for (const [name, options] of CALLS.slice(5))
          expectSame(await mesh[name](matrix, options), local[name](matrix, options));
      }
    }
    await mesh.dispose();
  });

  test('ties between workers go to the lower index', async () => {
    await expectLikeOneThread(
      Float32Array.from({ length: 300_000 }, (_, i) => [0, 0, -5][i % 3]),
      CAMERA,
    );
  });

  test('tables too large to lie beside the mesh work', async () => {
    const positions = cloud(50_000);
    const mesh = await pool.createMesh(positions);
    const viewport = { width: 3840, height: 2160 };
    const hidden = { viewport, circle: { x: 1900, y: 1000, radius: 900 }, occlusion: { cell: 1, tolerance: 0 } };
    expectSame(await mesh.depthMap(CAMERA, { viewport }), depthMap(positions, CAMERA, { viewport }));
    expectSame(await mesh.select(CAMERA, hidden), nearplane.select(positions, CAMERA, hidden));
  });

  test('the input stays whole, and positions is live only where memory is shared', async () => {
    const positions = cloud(40_000);
    const mesh = await pool.createMesh(positions);
    expectSame(positions, cloud(40_000));
    if (mode === 'transfer') return expect(mesh.positions).toBeUndefined();
    mesh.positions.set([7, 8, 9]);
    const result = await mesh.project(identity());
    expect([...result.subarray(0, 3)]).toEqual([7, 8, 9]);
    expect(result.buffer).toBe(mesh.positions.buffer);
  });

  test('queued calls run in order, on their arguments as they were, and keep their results', async () => {
    const mesh = await pool.createMesh(40_000);
    const matrix = identity();
    const vertex = new Float32Array(3);
    const viewport = { width: 4, height: 4 };
    const calls = [1, 2, 3, 4].map((step) => {
      vertex.fill(step / 8);
      translation([0, 0, step / 16], matrix);
      return Promise.all([mesh.update(vertex, 39_999), mesh.project(matrix), mesh.depthMap(matrix, { viewport })]);
    });
    for (const [i, [, projected, map]] of (await Promise.all(calls)).entries()) {
      const positions = new Float32Array(120_000).fill((i + 1) / 8, -3);
      expectSame(projected, project(positions, translation([0, 0, (i + 1) / 16])));
      expectSame(map, depthMap(positions, translation([0, 0, (i + 1) / 16]), { viewport }));
    }
  });

  test('update spans workers', async () => {
    const mesh = await pool.createMesh(60_000);
    await mesh.update(cloud(45_000), 10_000);
    const expected = new Float32Array(180_000);
    expected.set(cloud(45_000), 30_000);
    expectSame(await mesh.project(identity()), expected);
  });

  test('out is filled, and bad arguments reject without harm', async () => {
    const mesh = await pool.createMesh(cloud(100));
    await expect(mesh.project([1])).rejects.toThrow(/16 numbers/);
    await expect(mesh.cull(CAMERA, { out: new Uint32Array(1) })).rejects.toThrow(/at least 100/);
    await expect(mesh.update(cloud(101))).rejects.toThrow(/only 100/);
    await expect(pool.createMesh(new Float32Array(4))).rejects.toThrow(/multiple of 3/);
    await expect(pool.createMesh(9e8)).rejects.toThrow(/one-shot/);
    const out = new Float32Array(300);
    expect(await mesh.project(CAMERA, { out })).toBe(out);
    expectSame(out, project(cloud(100), CAMERA));
  });

  test('out can be given away, and comes back as the result', async () => {
    const positions = cloud(100_001);
    const mesh = await pool.createMesh(positions);
    for (const [name, options] of CALLS) {
      const expected = nearplane[name](positions, CAMERA, options);
      const roomFor = (array) => new array.constructor(Math.max(array.length, mesh.count) + 1).subarray(1);
      if (['pick', 'snap', 'screenBounds'].includes(name)) continue;
      const out = expected.buffer
        ? roomFor(expected)
        : Object.fromEntries(Object.entries(expected).map(([key, array]) => [key, roomFor(array)]));
      const result = mesh[name](CAMERA, { ...options, out, transfer: true });
      expect((out.depth ?? out.x ?? out).length).toBe(0);
      expectSame(await result, expected);
    }
    const first = await mesh.project(CAMERA, { out: new Float32Array(positions.length), transfer: true });
    expectSame(await mesh.project(identity(), { out: first, transfer: true }), positions);
  });

  test('a refused call takes nothing away, and no result ever detaches', async () => {
    const mesh = await pool.createMesh(cloud(40_000));
    const out = new Uint32Array(40_000);
    await expect(mesh.cull([1], { out, transfer: true })).rejects.toThrow(/16 numbers/);
    const pinned = nearplane.createMesh(40_000).positions;
    await expect(mesh.project(CAMERA, { out: pinned, transfer: true })).rejects.toThrow(/cannot be transferred/);
    const results = [await mesh.cull(CAMERA), await mesh.project(CAMERA)];
    await Promise.all([mesh.cull(CAMERA), mesh.project(CAMERA), mesh.dispose()]);
    await expect(mesh.cull(CAMERA, { out, transfer: true })).rejects.toThrow(/disposed/);
    expect([out, pinned, ...results].filter(({ length }) => length === 0)).toEqual([]);
  });

  test('a result larger than its carriers arrives whole', async () => {
    const positions = new Float32Array(7.5e6).map((_, i) => i);
    const mesh = await pool.createMesh(positions);
    expect(
      Buffer.compare(Buffer.from((await mesh.project(identity())).slice().buffer), Buffer.from(positions.buffer)),
    ).toBe(0);
    await mesh.dispose();
  });

  test('dispose during a job lets it finish, and its result outlasts the memory', async () => {
    const mesh = await pool.createMesh(cloud(100_000));
    const [projected, map] = await Promise.all([
      mesh.project(CAMERA),
      mesh.depthMap(CAMERA, { viewport: VIEWPORT }),
      mesh.dispose(),
      mesh.dispose(),
    ]);
    const next = await pool.createMesh(cloud(100_000, 2));
    await Promise.all([next.project(identity()), next.depthMap(CAMERA, { viewport: VIEWPORT })]);
    expectSame(projected, project(cloud(100_000), CAMERA));
    expectSame(map, depthMap(cloud(100_000), CAMERA, { viewport: VIEWPORT }));
    await expect(mesh.project(CAMERA)).rejects.toThrow(/disposed/);
  });
});

describe.each([true, false])('in a process of its own, shared: %s', (shared) => {
  const start = `
    import { identity } from 'nearplane';
    import { createPool } from 'nearplane/pool';
    const pool = await createPool({ threads: 2, shared: ${shared} });`;

  test('an idle pool uses no CPU, and lets Node exit', () => {
    const busy = inFreshNode(`${start}
      await (await pool.createMesh(1e5)).project(identity());
      await new Promise((resolve) => setTimeout(resolve, 500));
      const before = process.cpuUsage();
      await new Promise((resolve) => setTimeout(resolve, 1000));
      const { user, system } = process.cpuUsage(before);
      console.log((user + system) / 1e6);`);
    // One spinning worker would use a whole second.
    expect(busy).toBeLessThan(0.1);
  });

  test('memory is flat over 10,000 frames', () => {
    const growth = inFreshNode(`${start}
      const mesh = await pool.createMesh(40_000);
      const frames = async (count) => { while (count--) await mesh.project(identity()); };
      await frames(2000);
      const before = process.memoryUsage.rss();
      await frames(10_000);
      console.log(process.memoryUsage.rss() - before);`);
    // The frames' results come to 4.8 GB.
    expect(growth).toBeLessThan(50e6);
  });

  test.each([
    [150, '1e6 + i * 1000'],
    [30, '4e6'],
  ])('memory is flat over %d meshes', (rounds, count) => {
    const growth = inFreshNode(`${start}
      const before = process.memoryUsage.rss();
      for (let i = 0; i < ${rounds}; i++) {
        const mesh = await pool.createMesh(${count});
        await mesh.project(identity());
        await mesh.dispose();
      }
      console.log(process.memoryUsage.rss() - before);`);
    // The meshes come to 2.8 GB or more.
    expect(growth).toBeLessThan(800e6);
  });
});
