import { createMesh, project } from 'nearplane';
import { expect, test } from 'vitest';
import { expectSame, inFreshNode } from '../support/assertions.js';
import { CAMERA, cloud, randomOf, VIEWPORT } from '../support/scenes.js';

test('20,000 small meshes live at once, in a few memories, and no view detaches', () => {
  const positions = cloud(101);
  const meshes = Array.from({ length: 20_000 }, (_, i) => createMesh(positions.with(0, i)));
  const views = meshes.map((mesh) => mesh.project(CAMERA));
  createMesh(1e6).dispose();
  for (const [i, view] of views.entries()) expectSame(view, project(positions.with(0, i), CAMERA));
  expect(new Set(views.map((view) => view.buffer)).size).toBeLessThan(5);
  for (const mesh of meshes) mesh.dispose();
});

test.each([
  ['50 million vertices', 50e6],
  ['a mesh whose results lie past 2 GiB', 70e6],
])('%s', (_name, count) => {
  const mesh = createMesh(count);
  mesh.update([1, 1, -5], count - 1);
  expect([...mesh.project(CAMERA, { viewport: VIEWPORT, format: 'xy' }).subarray(-2)]).toEqual([600, 400]);
  expect([...mesh.cull(CAMERA)]).toEqual([count - 1]);
  const lasso = { viewport: VIEWPORT, polygon: [590, 390, 620, 400, 590, 410], occlusion: { cell: 4, tolerance: 0 } };
  expect([...mesh.select(CAMERA, lasso)]).toEqual([count - 1]);
  mesh.dispose();
});

test('meshes made and disposed in any order never share a byte', () => {
  const random = randomOf(5);
  const live = new Map();
  for (let step = 1; step < 1500; step++) {
    const mesh = createMesh(Math.floor(random(0, 55) ** 3));
    mesh.positions.fill(step);
    mesh.project(CAMERA, { format: 'clip' });
    live.set(mesh, step);
    if (live.size < 40) continue;
    const [oldest, mark] = [...live][Math.floor(random(0, live.size))];
    expect(oldest.positions.every((value) => value === mark)).toBe(true);
    oldest.dispose();
    live.delete(oldest);
  }
});

test.each([
  ['small meshes', 20_000, '1000 + (i % 50) * 100'],
  ['large meshes', 200, '1e6 + i * 1000'],
  ['meshes too large to keep a spare of', 30, '4e6'],
])('creating and disposing %s leaves memory flat', (_name, rounds, count) => {
  const growth = inFreshNode(`
    import { createMesh, identity } from 'nearplane';
    const before = process.memoryUsage.rss();
    for (let i = 0; i < ${rounds}; i++) {
      const mesh = createMesh(${count});
      mesh.project(identity());
      mesh.dispose();
    }
    console.log(process.memoryUsage.rss() - before);`);
  // Each case touches 1.5 GB or more in all.
  expect(growth).toBeLessThan(500e6);
});

test('one-shot calls of any size use one small memory, and importing makes none', () => {
  const pages = inFreshNode(`
    const pages = [];
    WebAssembly.Memory = class extends WebAssembly.Memory {
      constructor(limits) { super(limits); pages.push(limits.maximum); }
    };
    const { project, cull, identity } = await import('nearplane');
    await import('nearplane/pool');
    pages.push('imported');
    project(new Float32Array(15e6), identity());
    cull({ array: new Int16Array(8e6), stride: 4 }, identity());
    console.log(JSON.stringify(pages));`);
  expect(pages).toEqual(['imported', 4]);
});

test('many large meshes share a few memories, which are freed once they are disposed', () => {
  const { memories, full, emptied } = inFreshNode(
    `import { createMesh } from 'nearplane';
    const before = process.memoryUsage.rss();
    let tiles = Array.from({ length: 300 }, () => createMesh(250_000));
    const memories = new Set(tiles.map((tile) => tile.positions.buffer)).size;
    const full = process.memoryUsage.rss() - before;
    for (const tile of tiles) tile.dispose();
    for (let i = 0; i < 3; i++) await new Promise((resolve) => setTimeout(() => resolve(gc()), 100));
    console.log(JSON.stringify({ memories, full, emptied: process.memoryUsage.rss() - before, held: tiles.length }));`,
    ['--expose-gc'],
  );
  expect(memories).toBeLessThan(15);
  expect(emptied).toBeLessThan(full / 10);
});
