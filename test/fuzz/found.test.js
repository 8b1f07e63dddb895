// Cases that random testing has found, each with the right answer, in both builds.

import * as released from 'nearplane';
import * as releasedSurfaces from 'nearplane/surface';
import { describe, expect, test } from 'vitest';
import { expectSame } from '../support/assertions.js';
import { projectPoint } from '../support/reference.js';
import { CAMERA, cloud, randomOf, VIEWPORT } from '../support/scenes.js';
import { AWKWARD_PROPERTIES } from './awkward.js';
import * as checked from './checked.js';

describe.each([
  ['released', { ...released, ...releasedSurfaces }],
  ['checked', checked],
])('in the %s build', (_, library) => {
  const { createMesh, createSurface, depthMap, lookAt, perspective, product, select, snap } = library;

  test.each([
    [640, 400],
    [2138, 1200],
  ])('an infinite vertex is skipped when drawing at %d × %d', (width, height) => {
    const viewport = { width, height };
    const projection = perspective({ fovY: 1, aspect: width / height, near: 0.1, far: 100 });
    const matrix = product(projection, lookAt({ eye: [30, 0, 20], target: [0.01, 0.01, 0] }));
    const [x, y] = projectPoint(matrix, [0, 0, 0], { viewport });
    const index = new Int32Array(width * height).fill(-1).with(Math.floor(y) * width + Math.floor(x), 0);
    for (const infinity of [Infinity, -Infinity]) {
      const positions = new Float32Array(514 * 3).with(512 * 3 + 2, infinity);
      expectSame(depthMap(positions, matrix, { viewport }).index, index);
      expect(snap(positions, matrix, { viewport, x, y, radius: 5 }).index).toBe(0);
      const options = { viewport, rect: { x: 0, y: 0, width, height }, occlusion: { cell: 1, tolerance: 0 } };
      expect([...select(positions, matrix, options)]).toEqual([...Array(514).keys()].filter((i) => i !== 512));
    }
  });

  test('a float64 vertex too far out for float32 hides no other from a tree', () => {
    const positions = new Float64Array([-1, -1, -5, 1, -1, -5, 0, 1, -5, 1e300, 0, 0, 0, 0, 0, 0, 0, 0]);
    expect(createSurface(positions, [0, 1, 2]).pick(CAMERA, { viewport: VIEWPORT, x: 500, y: 500 }).depth).toBe(5);
    const mesh = createMesh(new Float64Array(60_000).fill(1e300).fill(-5, 0, 3), { static: true });
    expect(mesh.pick(CAMERA, { viewport: VIEWPORT, x: 0, y: 1000, radius: 1 })).toBe(0);
  });

  test('a static mesh snaps as a sweep does from a cursor whose squared distance overflows', () => {
    const options = { viewport: VIEWPORT, x: 1e20, y: 0, radius: Infinity };
    const positions = cloud(20_000);
    expectSame(createMesh(positions, { static: true }).snap(CAMERA, options), snap(positions, CAMERA, options));
  });

  test('a viewport too large for float32 is refused', () => {
    const options = { viewport: { width: 1e300, height: 10 }, x: 0, y: 0, radius: Infinity };
    expect(() => snap([0, 0, -5], CAMERA, options)).toThrow(/viewport reaches 1e\+300 pixels.*limit/);
  });
});

// These need a whole random scene to show, so they are kept as seeds.
test.each([
  ['a viewport whose pixels underflow', 'an awkward argument', 600684408],
  ['a plane whose sum overflows at the middle of a box', 'an awkward argument', 1420971748],
  ['a triangle with two vast corners', 'its own triangles', 485882079],
])('a tree changes no result for %s', (_, name, seed) => {
  const [, property] = Object.entries(AWKWARD_PROPERTIES).find(([title]) => title.includes(name));
  expect(() => property(randomOf(seed))).not.toThrow();
});
