import {
  DIRECT3D,
  fromRows,
  identity,
  invert,
  lookAt,
  multiply,
  rotation,
  scaling,
  translation,
} from 'nearplane/matrices';
import { Matrix4 } from 'three';
import { expect, test } from 'vitest';
import { expectClose } from '../support/assertions.js';
import { transform } from '../support/reference.js';

const TURN = rotation([0, 0, 2], Math.PI / 2);

test('multiply applies its second matrix first', () => {
  expectClose(transform(multiply(translation([10, 0, 0]), TURN), [1, 0, 0]), [10, 1, 0, 1]);
});

test('out may be an input, a float32 array, a plain array or a three.js matrix', () => {
  const a = translation([1, 2, 3]);
  expect(multiply(a, a, a)).toBe(a);
  expectClose(invert(a, a), translation([-2, -4, -6]));
  for (const out of [new Float32Array(16), new Array(16), new Matrix4()]) {
    expect(scaling([2, 3, 4], out)).toBe(out);
    expectClose(transform(out.elements ?? out, [1, 1, 1]), [2, 3, 4, 1]);
  }
});

test('fromRows reads rows, and completes twelve numbers', () => {
  const rows = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12];
  expect([...fromRows(rows)]).toEqual([1, 5, 9, 0, 2, 6, 10, 0, 3, 7, 11, 0, 4, 8, 12, 1]);
  expect(transform(fromRows([...rows, 13, 14, 15, 16]), [1, 0, 0])).toEqual([5, 13, 21, 29]);
});

test('invert takes very small and very distant matrices', () => {
  expectClose(invert(scaling([1e-30, 1e-30, 1e-30])), scaling([1e30, 1e30, 1e30]), 1e15);
  const far = multiply(TURN, translation([6e6, -5e6, 4e6]));
  expectClose(multiply(invert(far), far), identity(), 1e-8);
});

test.each([
  [undefined, -1, -1],
  [DIRECT3D, 1, 1],
])('lookAt puts the target on the view axis (%o)', (convention, forward, side) => {
  const view = lookAt({ eye: [1, 2, 3], target: [1, 2, 8], convention });
  expectClose(transform(view, [1, 2, 8]), [0, 0, 5 * forward, 1]);
  expectClose(transform(view, [2, 4, 3]), [side, 2, 0, 1]);
});

test.each([
  [() => invert(scaling([1, 0, 1])), RangeError, /singular/],
  [
    () => invert(multiply(multiply(rotation([1, 2, 3], 1), scaling([1, 0, 1])), rotation([3, 1, 2], 2))),
    RangeError,
    /singular/,
  ],
  [() => invert([1, 2, 3]), TypeError, /matrix is an Array of length 3.*16 numbers/],
  [() => multiply(identity(), identity().fill(Number.NaN, 5, 6)), RangeError, /b\[5\] is NaN/],
  [() => identity(new Float32Array(9)), TypeError, /out is a Float32Array of length 9/],
  [() => identity(new Int32Array(16)), TypeError, /out is an Int32Array/],
  [() => translation([1, 2]), TypeError, /offset.*\[x, y, z\]/],
  [() => rotation([0, 0, 0], 1), RangeError, /axis is \[0,0,0\]/],
  [() => fromRows([1, 2, 3]), TypeError, /12 or 16/],
  [() => lookAt({ eye: [0, 5, 0], target: [0, 0, 0] }), RangeError, /up is \[0,1,0\], along the view direction/],
  [() => lookAt({ eye: [1, 1, 1], target: [1, 1, 1] }), RangeError, /eye and target are both/],
])('refuses %s', (call, type, message) => {
  expect(call).toThrow(type);
  expect(call).toThrow(message);
});

test('a refused call leaves out as it was', () => {
  const out = scaling([1, 0, 1]);
  expect(() => invert(out, out)).toThrow(RangeError);
  expect(out).toEqual(scaling([1, 0, 1]));
});
