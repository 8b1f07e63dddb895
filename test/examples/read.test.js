import { describe, expect, test } from 'vitest';
import { readModel } from '../../examples/model/read.js';

const CORNERS = [0, 0, 0, 2.5, 0, 0, 0, 3, 1.25];
const ROWS = '0 0 0\n2.5 0 0\n0 3 1.25\n';
const floats = (values) => Buffer.from(new Float32Array(values).buffer);
const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

const ply = (format) =>
  `ply\nformat ${format} 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\nelement face 1\nproperty list uchar uchar vertex_indices\nend_header\n`;
const pcd = (kind) => `VERSION 0.7\nFIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nWIDTH 3\nHEIGHT 1\nPOINTS 3\nDATA ${kind}\n`;

const TEXTS = {
  'text.ply': `${ply('ascii')}${ROWS}3 0 1 2\n`,
  'text.pcd': `${pcd('ascii')}${ROWS}`,
  'text.obj': `${ROWS.replace(/^(?=.)/gm, 'v ')}f 1 2 3\n`,
  'text.stl': `solid a\nfacet normal 0 0 1\nouter loop\n${ROWS.replace(/^(?=.)/gm, 'vertex ')}endloop\nendfacet\nendsolid a\n`,
};
const BINARIES = {
  'binary.ply': join(ply('binary_little_endian'), floats(CORNERS), [3, 0, 1, 2]),
  'binary.pcd': join(pcd('binary'), floats(CORNERS)),
  'BINARY.STL': join('solid'.padEnd(80), [1, 0, 0, 0], floats([0, 0, 1, ...CORNERS]), [0, 0]),
};

function expectTriangle(name, bytes) {
  const { positions, triangles } = readModel(name, bytes);
  expect([...positions]).toEqual(CORNERS);
  expect([...triangles]).toEqual(name.endsWith('pcd') ? [] : [0, 1, 2]);
}

describe.each(Object.entries(TEXTS))('%s', (name, text) => {
  test.each([
    ['as it is', Buffer.from(text)],
    ['with no last line break', Buffer.from(text.trimEnd())],
    ['with CRLF and blank lines', Buffer.from(text.replaceAll('\n', '\r\n\r\n'))],
    ['with CR alone', Buffer.from(text.replaceAll('\n', '\r'))],
    ['with a byte-order mark', Buffer.from(`\ufeff${text}`)],
    ['in UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ])('is read %s', (_, bytes) => expectTriangle(name, bytes));

  test('is refused with decimal commas', () => {
    expect(() => readModel(name, Buffer.from(text.replace('2.5', '2,5')))).toThrow(/2,5.*decimal point/);
  });

  test('is refused when cut off in its last line, or in a vertex', () => {
    for (const end of [text.length - 7, text.indexOf('1.25')]) {
      expect(() => readModel(name, Buffer.from(text.slice(0, end)))).toThrow(/cut off/);
    }
  });
});

describe.each(Object.entries(BINARIES))('%s', (name, bytes) => {
  test('is read', () => expectTriangle(name, bytes));

  test('is refused wherever it is cut off', () => {
    for (let end = 5; end < bytes.length; end++) {
      expect(() => readModel(name, bytes.subarray(0, end)), `at ${end}`).toThrow(/cut off/);
    }
  });
});

test('a PLY of doubles keeps its millimetres', () => {
  const text = TEXTS['text.ply'].replaceAll('float', 'double').replace('2.5', '5648349.895');
  expect(readModel('survey.ply', Buffer.from(text)).positions[3]).toBe(5648349.895);
});

test('a point that the scanner missed is no error', () => {
  const { positions } = readModel('gaps.pcd', Buffer.from(TEXTS['text.pcd'].replace('0 0 0', 'nan nan nan')));
  expect([...positions]).toEqual([NaN, NaN, NaN, ...CORNERS.slice(3)]);
});

test.each([
  ['a.ply', '', /is empty/],
  ['a.ply', '<html>', /does not start with "ply"/],
  ['a.ply', 'ply\nformat ascii 1.0\nelement vertex 0\nproperty float x\nend_header\n', /has no vertices/],
  ['a.obj', '# nothing\n', /has no vertices/],
  ['a.obj', 'v 0 0 0\nf 1 2 3\n', /a vertex is missing/],
  ['a.stl', 'solid a\nendsolid a\n', /has no vertices/],
  ['a.glb', 'glTF', /PLY, OBJ, STL or PCD/],
])('%s holding %j is refused with the cause', (name, text, cause) => {
  expect(() => readModel(name, Buffer.from(text))).toThrow(cause);
});
