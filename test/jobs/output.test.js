import fc from 'fast-check';
import * as nearplane from 'nearplane';
import { expect, test } from 'vitest';
import { expectSame, forAll } from '../support/assertions.js';
import { anyCount, CALLS, CAMERA, cloud } from '../support/scenes.js';

const { createMesh, cull, depthMap, project } = nearplane;
const ARRAY_CALLS = CALLS.filter(
  ([name, { layout }]) => !layout && ['project', 'classify', 'cull', 'select'].includes(name),
);

test('no byte outside the result is written', () => {
  forAll(
    { call: fc.constantFrom(...ARRAY_CALLS), count: anyCount, resident: fc.boolean() },
    ({ call: [name, options], count, resident }) => {
      const positions = cloud(count);
      const expected = nearplane[name](positions, CAMERA, options);
      const whole = new expected.constructor(count * 4 + 16).fill(77);
      const into = { ...options, out: whole.subarray(5) };
      const result = resident ? createMesh(positions)[name](CAMERA, into) : nearplane[name](positions, CAMERA, into);
      expectSame(result, expected);
      expect(result.buffer).toBe(whole.buffer);
      expect([...new Set([...whole.subarray(0, 5), ...whole.subarray(5 + expected.length)])]).toEqual([77]);
    },
  );
});

test.each([1, 4, 7, 2048, 5001])('%d vertices project in place', (count) => {
  const positions = cloud(count);
  const expected = project(positions, CAMERA, { mask: 'behind' });
  const mesh = createMesh(positions);
  expect(project(positions, CAMERA, { out: positions, mask: 'behind' })).toBe(positions);
  expectSame(positions, expected);
  mesh.project(CAMERA, { out: mesh.positions, mask: 'behind' });
  expectSame(mesh.positions, expected);
});

test('any overlap of input and output gives the right result', () => {
  const start = fc.constantFrom(0, 1, 3, 7000, 9000);
  const buffers = fc.constantFrom('plain', 'shared', 'shared twice');
  forAll(
    {
      call: fc.constantFrom(...ARRAY_CALLS),
      from: start,
      to: start,
      buffers,
      count: fc.constantFrom(9, 2048, 2049, 5000),
    },
    ({ call: [name, options], from, to, buffers, count }) => {
      const original = cloud(count);
      const buffer = new (buffers === 'plain' ? ArrayBuffer : SharedArrayBuffer)(4 * 30_000);
      const positions = new Float32Array(buffer, from * 4, original.length);
      positions.set(original);
      const expected = nearplane[name](original, CAMERA, options);
      const out = new expected.constructor(
        buffers === 'shared twice' ? structuredClone(buffer) : buffer,
        to * 4,
        20_000,
      );
      expectSame(nearplane[name](positions, CAMERA, { ...options, out }), expected);
    },
  );
});

test("output may overlap a Node Buffer's bytes", () => {
  const array = Buffer.alloc(60_000).map((_, i) => i % 251);
  const positions = { array, count: 5000 };
  const expected = project(positions, CAMERA);
  expectSame(project(positions, CAMERA, { out: new Float32Array(array.buffer, 0, 15_000) }), expected);
});

test('a depth map fills the arrays given', () => {
  const viewport = { width: 7, height: 5 };
  const out = { depth: new Float32Array(35), index: new Int32Array(35) };
  const expected = depthMap(cloud(99), CAMERA, { viewport });
  expect(depthMap(cloud(99), CAMERA, { viewport, out })).toBe(out);
  expectSame(out, expected);
  const overlapping = { depth: out.depth, index: new Int32Array(out.depth.buffer) };
  expect(() => depthMap(cloud(99), CAMERA, { viewport, out: overlapping })).toThrow(/overlap/);
  expect(() => depthMap([], CAMERA, { viewport, out: { ...out, index: new Int32Array(3) } })).toThrow(
    /out.index.length is 3.*35/,
  );
  expectSame(out, expected);
});

test('a short out, or one of another type, is refused', () => {
  expect(() => project(cloud(2), CAMERA, { out: new Float32Array(5) })).toThrow(/out.length is 5.*at least 6/);
  expect(() => project(cloud(2), CAMERA, { out: new Float64Array(6) })).toThrow(
    /out is a Float64Array.*a Float32Array/,
  );
  expect(() => cull(cloud(2), CAMERA, { out: new Uint32Array(1) })).toThrow(/at least 2/);
});

test('separate arrays are filled, even those that hold the positions', () => {
  const axes = [0, 1, 2].map((axis) => cloud(5001).filter((_, i) => i % 3 === axis));
  const positions = { x: axes[0], y: axes[1], z: axes[2] };
  const expected = project(positions, CAMERA, { layout: 'separate' });
  const out = { x: axes[1], y: axes[2], z: axes[0] };
  project(positions, CAMERA, { layout: 'separate', out });
  expectSame(out, expected);
});
