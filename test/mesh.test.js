import * as nearplane from 'nearplane';
import { expect, test } from 'vitest';
import { expectSame } from './support/assertions.js';
import { CALLS, CAMERA, cloud, VIEWPORT } from './support/scenes.js';

const { createMesh, depthMap, project } = nearplane;

test.each([0, 3, 16_385, 250_001])('a mesh of %d vertices answers as the one-shot calls do', (count) => {
  const positions = cloud(count);
  const mesh = createMesh(positions);
  expect(mesh.count).toBe(count);
  for (const [name, options] of CALLS)
    expectSame(mesh[name](CAMERA, options), nearplane[name](positions, CAMERA, options));
  expectSame(mesh.positions, positions);
  mesh.dispose();
});

test('a depth map too large to lie beside its mesh is the same', () => {
  const viewport = { width: 3840, height: 2160 };
  expectSame(createMesh(cloud(5000)).depthMap(CAMERA, { viewport }), depthMap(cloud(5000), CAMERA, { viewport }));
});

test('a result is a view of the memory that holds the positions, reused each frame', () => {
  const mesh = createMesh(cloud(100));
  const [first, second] = [mesh.project(CAMERA), mesh.project(nearplane.identity())];
  expect(first.buffer).toBe(mesh.positions.buffer);
  expect(second.byteOffset).toBe(first.byteOffset);
  expectSame(first, cloud(100));
});

test("a result outlasts the mesh's other methods", () => {
  const mesh = createMesh(cloud(1001));
  const calls = [...new Map(CALLS)];
  const results = calls.map(([name, options]) => mesh[name](CAMERA, options));
  for (const [name, options] of calls.toReversed()) mesh[name](CAMERA, options);
  for (const [i, [name, options]] of calls.entries())
    expectSame(results[i], nearplane[name](cloud(1001), CAMERA, options));
});

test('a mesh made by count starts at zero, even in used memory, and its positions are live', () => {
  createMesh(cloud(50)).dispose();
  const mesh = createMesh(50);
  expectSame(mesh.positions, new Float32Array(150));
  mesh.positions.set([1, 1, -5], 3);
  expect(mesh.pick(CAMERA, { viewport: VIEWPORT, x: 600, y: 400, radius: 1 })).toBe(1);
});

test('positions are packed, in the type that holds them', () => {
  expectSame(createMesh(cloud(5, 1, Float64Array)).positions, cloud(5, 1, Float64Array));
  expectSame(
    createMesh({ array: new Int16Array([1, 2, 3, 9, 4, 5, 6]), stride: 4 }).positions,
    new Float32Array([1, 2, 3, 4, 5, 6]),
  );
});

test('update replaces a range, from any layout, and from the mesh itself', () => {
  const mesh = createMesh(4);
  mesh.update([1, 2, 3]);
  mesh.update({ array: new Uint8Array([4, 5, 6, 0, 7, 8, 9, 0]), stride: 4 }, 2);
  expect([...mesh.positions]).toEqual([1, 2, 3, 0, 0, 0, 4, 5, 6, 7, 8, 9]);

  const large = createMesh(cloud(9000));
  large.update({ array: large.positions, stride: 6, count: 4500 }, 4500);
  expectSame(
    large.positions.subarray(13_500),
    cloud(9000).filter((_, i) => i % 6 < 3),
  );
});

test('a refused update changes nothing', () => {
  const mesh = createMesh(cloud(2));
  expect(() => mesh.update(cloud(2, 2), 1)).toThrow(/first is 1.*2 vertices.*only 2/);
  expect(() => mesh.update([1, 2, 3], -1)).toThrow(/first is -1/);
  expect(() => mesh.update([1, 2, 3, 4, 5, 'x'])).toThrow(/positions\[5\]/);
  expect(() => mesh.update({ array: new Float32Array(4), homogeneous: true })).toThrow(/4 components/);
  expectSame(mesh.positions, cloud(2));
});

test('a disposed mesh refuses every use, and may be disposed again', () => {
  const mesh = createMesh(cloud(9));
  mesh.dispose();
  const next = createMesh(cloud(9));
  mesh.dispose();
  createMesh(9);
  for (const [name, options] of CALLS) expect(() => mesh[name](CAMERA, options)).toThrow(/disposed/);
  expect(() => mesh.update([])).toThrow(TypeError);
  expect(() => mesh.positions).toThrow(/disposed/);
  expectSame(next.project(CAMERA), project(cloud(9), CAMERA));
});

test('a count that is not whole, or too large for wasm memory, is refused', () => {
  expect(() => createMesh(1.5)).toThrow(/count is 1.5/);
  expect(() => createMesh(2e8)).toThrow(RangeError);
  expect(() => createMesh(2e8)).toThrow(/200000000 vertices.*one-shot/);
});
