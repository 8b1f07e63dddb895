// Surfaces and segments on cases that can be worked out by hand.

import { lookAt, multiply, orthographic, perspective, product, scaling } from 'nearplane';
import { createSurface, projectSegments } from 'nearplane/surface';
import { BoxGeometry, IcosahedronGeometry } from 'three';
import { expect, test } from 'vitest';
import { expectClose, expectSame } from '../support/assertions.js';
import { CAMERA, LENS, randomOf, VIEWPORT as viewport } from '../support/scenes.js';

const C = { viewProjection: CAMERA, viewport };
const T = [-2, -2, -4, 2, -2, -4, 0, 2, -4];
const HALF = [-1, -1, -10, 1, -1, -10, 0, 1, -10];
const SCREEN = { rect: { x: 0, y: 0, ...viewport } };
const square = (x, y, side) => [
  { rect: { x, y, width: side, height: side } },
  { polygon: [x, y, x + side, y, x + side, y + side, x, y + side] },
];

test.each([1, 1000])('a triangle hides what is behind it, but not what is on it or beside it (%d copies)', (copies) => {
  const surface = createSurface(Array(copies).fill(T).flat());
  expect([...surface.visible([0, 0, -10, 0, 0, -4, 6, 0, -10, 0, 0, 5, 0, 0, -4.0003, 0, 0, -4.0005], C)]).toEqual([
    1, 2, 4,
  ]);
});

test('visibleOnly leaves out a triangle that is hidden, and keeps one smaller than a pixel', () => {
  const speck = [3.001, 3.001, -4, 3.002, 3.001, -4, 3.001, 3.002, -4];
  const surface = createSurface([...T, ...HALF, ...speck, ...speck.map((value, i) => (i % 3 === 2 ? -9 : value - 3))]);
  const out = new Uint32Array(4);
  expect([...surface.select(C, { ...SCREEN, out }), ...out]).toEqual([0, 1, 2, 3, 0, 1, 2, 3]);
  expect([...surface.select(C, { ...SCREEN, visibleOnly: true })]).toEqual([0, 2]);
  for (const shape of square(490, 690, 20))
    expect([...surface.select(C, { ...shape, visibleOnly: true })]).toEqual([0]);
});

test('a shape touches a triangle by any overlap, and encloses it only whole', () => {
  const surface = createSurface(T);
  const count = (shape) => ['touching', 'enclosed'].map((mode) => surface.select(C, { ...shape, mode }).length);
  for (const shape of [...square(260, 260, 40), { circle: { x: 280, y: 280, radius: 20 } }, { polygon: [500, 500] }])
    expect(count(shape)).toEqual([0, 0]);
  for (const shape of [...square(490, 690, 20), { circle: { x: 500, y: 700, radius: 10 } }])
    expect(count(shape)).toEqual([1, 0]);
  for (const shape of [...square(240, 240, 520), { circle: { x: 500, y: 500, radius: 360 } }])
    expect(count(shape)).toEqual([1, 1]);
});

test('pick gives the triangle, its depth, the point and its weights', () => {
  const surface = createSurface([...HALF, ...T, ...T]);
  const { triangle, depth, point, barycentric } = surface.pick(C, { x: 500, y: 500 });
  expectClose([triangle, depth, ...point, ...barycentric], [1, 4, 0, 0, -4, 0.25, 0.25, 0.5]);
  expect(surface.depthMap(C).index[500_500]).toBe(1);
  expect([surface.pick(C, { x: 280, y: 280 }), surface.pick(C, { x: -1, y: 500 })]).toEqual([null, null]);
});

test('a segment is clipped at the near plane, and one outside is NaN', () => {
  const positions = [0.6, 0.4, -4, 0.6, 0.4, 2, 0, 0, 3, -10, 0, -5, 10, 0, -5, NaN, 0, 0];
  expectClose(projectSegments(positions.slice(0, 6), C), [575, 450, 800, 300], 0.01);
  expectClose(projectSegments(positions, CAMERA, { indices: [1, 0, 3, 4] }), [0.6, 0.4, 0.15, 0.1, -1, 0, 1, 0], 1e-5);
  const out = new Float32Array(8);
  expect(projectSegments(positions, C, { indices: Uint8Array.of(1, 2, 0, 5), out })).toBe(out);
  expect([...out]).toEqual(Array(8).fill(NaN));
});

test('depth is interpolated with perspective', () => {
  const surface = createSurface([-3, -9, -1.5, 9, -9, -7.5, 1, 30, -3.5]);
  expectClose(
    [surface.depthMap(C).depth[500_500], surface.pick(C, { x: 500.5, y: 500.5 }).depth],
    [3.0015, 3.0015],
    2e-5,
  );
});

test('a box with a corner behind the camera reaches the edge of the screen', () => {
  const { attributes, index } = new BoxGeometry(0.2, 0.2, 6).translate(0.3, 0.1, -1);
  const bounds = createSurface(attributes.position, index).screenBounds(C);
  expectClose(Object.values(bounds), [525, 400, 700, 500], 0.01);
  expect(createSurface(T).screenBounds(product(CAMERA, scaling([1, 1, -1])), { viewport })).toBeNull();
  expectClose(
    Object.values(createSurface([0, 0, -4, 1, 0, -4, 9, 1, 1]).screenBounds(C)).slice(0, 3),
    [500, 1000 - 500 * (1 + 2 / 7 / (4 - 10 / 7)), 1000],
    0.01,
  );
});

test.each([0, 3, 40])('a closed mesh of detail %d has no cracks, from any side or from inside', (detail) => {
  const surface = createSurface(new IcosahedronGeometry(1, detail).attributes.position);
  const random = randomOf(detail + 1);
  const small = { width: 160, height: 120 };
  for (let round = 0; round < 40; round++) {
    const direction = [random(-1, 1), random(-1, 1), random(-1, 1)];
    const inside = round % 2 === 0;
    const eye = direction.map((value) => (value / Math.hypot(...direction)) * (inside ? random(0, 0.78) : 1.2));
    const lens = perspective({ fovY: inside ? 2.4 : 0.6, aspect: 4 / 3, near: 1e-3, far: 9 });
    const target = inside ? [random(-1, 1), random(-1, 1), random(-1, 1)] : [0, 0, 0];
    const { index } = surface.depthMap(product(lens, lookAt({ eye, target })), {
      viewport: small,
      faces: inside ? 'both' : 'front',
    });
    expect(index.indexOf(-1)).toBe(-1);
  }
});

test.each([1, 2, 7, 8, 30])(
  'on a grid with a vertex on every %d pixel centres, each pixel is one triangle’s',
  (step) => {
    const matrix = orthographic({ left: 0, right: 64, bottom: 64, top: 0, near: 0, far: 2 });
    const options = { viewport: { width: 64, height: 64 } };
    const covered = new Uint8Array(64 * 64);
    // Triangles that touch are never drawn together, so each shows every pixel that it claims.
    for (let group = 0; group < 8; group++) {
      const positions = [];
      for (let y = 0.5 - step * (group & 1) - 2 * step; y < 64; y += 2 * step) {
        for (let x = 0.5 - step * ((group >> 1) & 1) - 2 * step; x < 64; x += 2 * step) {
          positions.push(x, y, -1, x + step, y + step, -1, ...(group & 4 ? [x + step, y] : [x, y + step]), -1);
        }
      }
      for (const [pixel, index] of createSurface(positions).depthMap(matrix, options).index.entries())
        covered[pixel] += index >= 0;
    }
    expect([...new Set(covered)]).toEqual([1]);
  },
);

test('slivers, degenerate triangles and those with a NaN corner spoil nothing', () => {
  const odd = [
    [NaN, 0, -2, 1, 0, -2, 0, 1, -2],
    [0, 0, -2, 1, 0, Infinity, 0, 1, -2],
    [0, 0, -2, 0, 0, -2, 0, 0, -2],
    [-9, 1.00001, -2, 9, 1.00001, -2, 0, 1.00002, -2],
    [0, 0, 0, 1, 1, 1, -1, -1, -1],
  ];
  const [plain, spoilt] = [createSurface(T), createSurface([...T, ...odd.flat()])];
  expectSame(spoilt.depthMap(C), plain.depthMap(C));
  expect(spoilt.pick(C, { x: 520, y: 480 })).toEqual(plain.pick(C, { x: 520, y: 480 }));
  expect([...spoilt.visible([0.1, 0.1, -3, 0.1, 0.1, -5], C)]).toEqual([0]);
  expect([...spoilt.select(C, SCREEN)].filter((triangle) => triangle < 3)).toEqual([0]);
});

test.each([1e3, 1e9, 1e30])('a triangle %d wide fills the screen behind the others', (size) => {
  const surface = createSurface([-size, -size, -8, size, -size, -8, 0, size, -8, ...T]);
  const { depth, index } = surface.depthMap(C);
  expect([...new Set(index)]).toEqual([0, 1]);
  expectClose([depth[0], depth[500_500], depth.at(-1)], [8, 4, 8], 1e-5);
});

test('update moves vertices, and a large map moves the surface without harm', () => {
  const surface = createSurface(Float32Array.from([...T, ...HALF]));
  const triangleAt = () => surface.pick(C, { x: 500, y: 500 }).triangle;
  expect(triangleAt()).toBe(0);
  surface.update(
    HALF.map((value) => value / 5),
    3,
  );
  expect(triangleAt()).toBe(1);
  const out = { depth: new Float32Array(1e6), index: new Int32Array(1e6) };
  expect(surface.depthMap(C, { out })).toBe(out);
  expect(surface.depthMap(C, { viewport: { width: 5000, height: 5000 } }).index[2500 * 5001]).toBe(1);
  expectSame(surface.depthMap(C), out);
  expect(triangleAt()).toBe(1);
});

test('an empty surface shows nothing and hides nothing', () => {
  const surface = createSurface([]);
  expect([
    surface.count,
    surface.pick(C, { x: 1, y: 1 }),
    surface.screenBounds(C),
    surface.depthMap(C).index[0],
  ]).toEqual([0, null, null, -1]);
  expect([...surface.select(C, { ...SCREEN, visibleOnly: true }), ...surface.visible([0, 0, -5], C)]).toEqual([0]);
});

test.each([
  [/indices\[2\] is 3.*3 vertices/, () => createSurface(T, [0, 1, 3])],
  [/indices\[1\] is -1/, () => createSurface(T, Int8Array.of(0, -1, 2))],
  [/indices\[0\] is 0.5/, () => createSurface(T, [0.5, 1, 2])],
  [/indices is a Float32Array/, () => createSurface(T, new Float32Array(3))],
  [/indices.length is 2.*multiple of 3/, () => createSurface(T, [0, 1])],
  [/2 vertices.*multiple of 3/, () => createSurface(T.slice(3))],
  [/3 vertices.*multiple of 2/, () => projectSegments(T, C)],
  [/homogeneous/, () => createSurface({ array: new Float32Array(12), homogeneous: true })],
  [/150000000 triangles.*\d+ MB, more than the 4294 MB/, () => createSurface(T, new Uint8Array(4.5e8))],
  [/up to 8192 pixels/, () => createSurface(T).depthMap(C, { viewport: { width: 9000, height: 1 } })],
  [/faces is 'back'/, () => createSurface(T).depthMap(C, { faces: 'back' })],
  [/mode is 'inside'/, () => createSurface(T).select(C, { ...SCREEN, mode: 'inside' })],
  [/singular/, () => createSurface(T).pick(multiply(perspective(LENS), scaling([1, 0, 1])), { viewport, x: 1, y: 1 })],
  [/surface is disposed/, (surface = createSurface(T)) => surface.dispose() ?? surface.depthMap(C)],
])('refuses with %s', (message, call) => {
  expect(() => call()).toThrow(message);
});
