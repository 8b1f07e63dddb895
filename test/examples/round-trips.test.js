// Random models, written in each format and read again.

import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { forAllAsync } from '../support/assertions.js';
import { expectRefusal, floats, join, lasOf, pcdOf, plyOf, read, TYPES } from '../support/model-files.js';

const listOf = (item) => fc.array(item, { minLength: 1, maxLength: 12 });
const three = (item) => fc.tuple(item, item, item);
/** Text has no negative zero. */
const within = (kind, size) => kind({ min: -size, max: size, noNaN: true }).map((value) => value + 0);
const VALUES = {
  char: fc.integer({ min: -128, max: 127 }),
  ushort: fc.nat(65_535),
  int: fc.integer(),
  float: within(fc.float, 1e4),
  double: within(fc.double, 1e8),
};

/** Columns of any types in any order, with their rows and the positions that those hold. */
const table = fc
  .tuple(
    fc.shuffledSubarray(['x', 'y', 'z', 'red', 'nx'], { minLength: 5 }),
    fc.array(fc.constantFrom(...Object.keys(TYPES)), { minLength: 5, maxLength: 5 }),
  )
  .chain(([names, types]) =>
    listOf(fc.tuple(...types.map((type) => VALUES[type]))).map((rows) => ({
      columns: names.map((name, i) => [name, types[i]]),
      rows,
      positions: rows.flatMap((row) => [...'xyz'].map((axis) => row[names.indexOf(axis)])),
    })),
  );
const picks = fc.array(three(fc.nat()), { maxLength: 8 });
const facesOf = (numbers, vertices) => numbers.map((face) => face.map((each) => each % vertices));
const ending = fc.constantFrom('\n', '\r\n');
const zipped = fc.boolean();

/** A binary file states its length, so it must also be refused when `cut` bytes short. */
async function expectModel(name, bytes, { zipped, cut }, positions, triangles = []) {
  expect(await read(zipped ? `${name}.gz` : name, zipped ? gzipSync(bytes) : bytes)).toEqual({ positions, triangles });
  if (cut) await expectRefusal(name, bytes.subarray(0, -cut), /cut off/);
}
const cut = fc.integer({ min: 1, max: 15 });

test('PLY', () =>
  forAllAsync(
    { table, picks, zipped, cut, format: fc.constantFrom('ascii', 'binary_little_endian', 'binary_big_endian') },
    ({ table: { columns, rows, positions }, picks, format, ...how }) => {
      const faces = facesOf(picks, rows.length);
      if (format === 'ascii') how.cut = 0;
      return expectModel('a.ply', plyOf(format, columns, rows, faces), how, positions, faces.flat());
    },
  ));

test('PCD', () =>
  forAllAsync(
    { table, ending, zipped, cut, kind: fc.constantFrom('ascii', 'binary', 'binary_compressed') },
    ({ table: { columns, rows, positions }, kind, ending, ...how }) => {
      if (kind === 'ascii') how.cut = 0;
      return expectModel('a.pcd', pcdOf(kind, columns, rows, ending), how, positions);
    },
  ));

test('OBJ', () =>
  forAllAsync(
    {
      points: listOf(three(VALUES.double)),
      picks,
      ending,
      zipped,
      backward: fc.boolean(),
      suffix: fc.constantFrom('', '/1', '//1', '/1/1'),
      other: fc.constantFrom('', 'vn 0 0 1', 'g é', 'l 1 1', '# v 1 2 3'),
    },
    ({ points, picks, ending, backward, suffix, other, zipped }) => {
      const faces = facesOf(picks, points.length);
      const corner = (index) => `${backward ? index - points.length : index + 1}${suffix}`;
      const lines = [
        ...points.map((it) => `v ${it.join(' ')}`),
        ...faces.map((it) => `f ${it.map(corner).join('\t')}`),
      ];
      return expectModel('a.obj', lines.join(ending + other + ending), { zipped }, points.flat(), faces.flat());
    },
  ));

test('STL', () =>
  forAllAsync({ facets: listOf(three(three(VALUES.float))), zipped, cut }, async ({ facets, zipped, cut }) => {
    const expected = [facets.flat(2), facets.flat().map((_, i) => i)];
    const records = facets.map((facet) => join(floats([0, 0, 0, ...facet.flat()]), [0, 0]));
    await expectModel(
      'a.stl',
      join('solid'.padEnd(80), [facets.length, 0, 0, 0], ...records),
      { zipped, cut },
      ...expected,
    );
    const loops = facets.map(
      (facet) => `facet\nouter loop\n${facet.map((it) => `vertex ${it.join(' ')}\n`).join('')}endloop\nendfacet\n`,
    );
    await expectModel('a.stl', join('solid\n', ...loops, 'endsolid'), { zipped, cut }, ...expected);
  }));

test('LAS', () =>
  forAllAsync(
    {
      points: listOf(three(fc.integer())),
      offset: three(VALUES.double),
      minor: fc.constantFrom(2, 4),
      length: fc.integer({ min: 20, max: 67 }),
      zipped,
      cut,
    },
    ({ points, offset, minor, length, ...how }) => {
      const positions = points.flatMap((point) => point.map((value, axis) => value * 0.001 + offset[axis]));
      return expectModel('a.las', lasOf(points, 0.001, offset, minor, length), how, positions);
    },
  ));

test('KITTI', () =>
  forAllAsync({ points: listOf(three(VALUES.float)), zipped, cut }, ({ points, ...how }) =>
    expectModel('a.bin', floats(points.flatMap((point) => [...point, 0.5])), how, points.flat()),
  ));

test('XYZ and CSV', () =>
  forAllAsync(
    {
      table,
      ending,
      zipped,
      mark: fc.constantFrom('', '\ufeff'),
      style: fc.constantFrom([' ', '.'], ['\t', '.'], [',', '.'], [', ', '.'], [';', '.'], [';', ',']),
    },
    ({ table: { columns, rows, positions }, ending, mark, zipped, style: [separator, point] }) => {
      const lines = [
        columns.map(([name]) => name),
        [],
        ...rows.map((row) => row.map((it) => `${it}`.replace('.', point))),
      ];
      return expectModel('a.csv', mark + lines.map((line) => line.join(separator)).join(ending), { zipped }, positions);
    },
  ));
