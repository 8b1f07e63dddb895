import { runInNewContext } from 'node:vm';
import { createMesh, identity, project } from 'nearplane';
import { BufferAttribute, Float16BufferAttribute, InterleavedBuffer, InterleavedBufferAttribute, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { expectClose } from '../support/assertions.js';
import { CAMERA, VIEWPORT } from '../support/scenes.js';

const read = (positions) => [...project(positions, identity())];
const counting = (Type, length) => Type.from({ length }, (_, i) => i);

test('a stride of 4 skips the fourth number', () => {
  const positions = { array: new Float32Array([1, 1, -5, 9, 2, 2, -10, 9]), stride: 4 };
  expect([...project(positions, CAMERA, { viewport: VIEWPORT, format: 'xy' })]).toEqual([600, 400, 600, 400]);
});

test('count reads a part', () => {
  expect(read({ array: counting(Float32Array, 20), offset: 4, count: 2 })).toEqual([4, 5, 6, 7, 8, 9]);
});

test('a stride larger than the staging area works', () => {
  expect(read({ array: counting(Float32Array, 100_003), stride: 50_000 })).toEqual([
    0, 1, 2, 50_000, 50_001, 50_002, 100_000, 100_001, 100_002,
  ]);
});

test('normalized integers follow glTF', () => {
  expect(read({ array: new Int8Array([-128, -127, 127]), normalized: true })).toEqual([-1, -1, 1]);
  expect(read({ array: new Uint16Array([0, 65535, 0]), normalized: true })).toEqual([0, 1, 0]);
});

test('32-bit integers keep every digit', () => {
  const mesh = createMesh({ array: new Uint32Array([4_294_967_295, 16_777_217, 1]) });
  expect([...mesh.positions]).toEqual([4_294_967_295, 16_777_217, 1]);
});

test("another realm's arrays are read", () => {
  expect(read(runInNewContext('new Float32Array([1, 2, 3])'))).toEqual([1, 2, 3]);
});

test.each([
  ['plain', new BufferAttribute(counting(Float32Array, 9), 3)],
  ['four-component', new BufferAttribute(counting(Float32Array, 12), 4)],
  ['normalized', new BufferAttribute(new Int16Array([-32768, 100, 32767, 5, -6, 7]), 3, true)],
  ['interleaved', new InterleavedBufferAttribute(new InterleavedBuffer(counting(Float32Array, 24), 8), 3, 3)],
  [
    'interleaved, with a short last record',
    new InterleavedBufferAttribute(new InterleavedBuffer(counting(Float32Array, 19), 8), 3, 0),
  ],
  [
    'interleaved and normalized',
    new InterleavedBufferAttribute(new InterleavedBuffer(counting(Uint8Array, 16), 4), 3, 1, true),
  ],
])('a %s three.js attribute reads as three.js reads it', (_name, attribute) => {
  const expected = Array.from({ length: Math.ceil(attribute.count) }, (_, i) =>
    new Vector3().fromBufferAttribute(attribute, i).toArray(),
  );
  expectClose(read(attribute), expected.flat(), 1e-7);
});

function detached() {
  const array = new Float32Array(6);
  structuredClone(array.buffer, { transfer: [array.buffer] });
  return array;
}

const three = new Float32Array(3);

test.each(
  [
    [new Float32Array(4), RangeError, /positions.length is 4.*multiple of 3/],
    [{ array: new Float32Array(9), stride: 4 }, RangeError, /array.length is 9.*stride 4/],
    [{ array: new Float32Array(9), homogeneous: true }, RangeError, /array.length is 9/],
    [{ array: three, offset: 9 }, RangeError, /offset 9/],
    [{ array: three, stride: 2 }, RangeError, /stride is 2.*3 or more/],
    [{ array: three, offset: 0.5 }, RangeError, /offset is 0.5/],
    [{ array: three, count: 2 }, RangeError, /count is 2.*at most 1/],
    [{ array: three, normalized: 'yes' }, TypeError, /normalized is 'yes'/],
    [{ array: new BigInt64Array(3) }, TypeError, /array is a BigInt64Array/],
    [{ array: new DataView(new ArrayBuffer(12)) }, TypeError, /array is a DataView/],
    [new Float16BufferAttribute([1, 2, 3], 3), TypeError, /half floats/],
    [new BufferAttribute(new Float32Array(6), 1), RangeError, /itemSize is 1/],
    [new Uint8Array(12), TypeError, /positions is a Uint8Array.*\{ array, stride \}/],
    [new ArrayBuffer(12), TypeError, /positions is an ArrayBuffer/],
    [null, TypeError, /positions is null/],
    [{ x: three, y: three, z: new Float32Array(2) }, RangeError, /z.length is 2.*3/],
    [{ x: 1, y: 2, z: 3 }, TypeError, /positions.x is 1/],
    [[1, '2', 3], TypeError, /positions\[1\] is '2'/],
    [
      [
        [1, 2, 3],
        [1, 2],
      ],
      TypeError,
      /positions\[1\] is an Array of length 2/,
    ],
    [[new Vector3(), { x: 1, y: 2 }], TypeError, /positions\[1\] is an object, but/],
    [detached(), TypeError, /positions is detached/],
    [{ array: detached() }, TypeError, /positions.array is detached/],
  ].map((row) => [row[2], () => read(row[0]), row[1]]),
)('refuses with %s', (message, call, type) => {
  expect(call).toThrow(type);
  expect(call).toThrow(message);
});
