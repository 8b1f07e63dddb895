import { createMesh, depthMap, lookAt, orthographic, perspective, product, project, snap } from 'nearplane';
import { DoubleSide, Ray, TorusKnotGeometry, Vector3 } from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import { describe, expect, test } from 'vitest';
import { CAMERA, LENS, randomOf, VIEWPORT as viewport } from '../support/scenes.js';

const middle = { viewport, x: 500, y: 500, radius: 5 };

test('snap gives the vertex under the cursor, not the frontmost', () => {
  expect(snap([0, 0, -5, 0.04, 0, -4.995], CAMERA, middle)).toEqual({ index: 0, x: 500, y: 500, depth: 5 });
});

test('of vertices on one ray it gives the nearest, and with none in reach null', () => {
  expect(snap([0.03, 0.03, -9, 0.01, 0.01, -3, 0.01, 0.01, -3, 0, 0, 2], CAMERA, middle).index).toBe(1);
  expect(snap([0.06, 0, -5], CAMERA, middle)).toBeNull();
  expect(snap([1, 1, -5], CAMERA, { ...middle, radius: Infinity }).index).toBe(0);
  expect(snap([1, 1, -5], CAMERA, { ...middle, x: -1e4 })).toBeNull();
  expect(() => snap([], CAMERA, { ...middle, x: NaN })).toThrow(/x is NaN/);
});

describe.each([
  ['a perspective', perspective(LENS)],
  ['an orthographic box', orthographic({ width: 5, height: 5, near: 1, far: 100 })],
])('through %s', (_, projection) => {
  const geometry = new TorusKnotGeometry(1, 0.3, 1600, 160);
  const positions = geometry.attributes.position.array;
  const eye = new Vector3(0.7, 1.1, 3);
  const matrix = product(projection, lookAt({ eye, target: [0, 0, 0] }));
  const mesh = createMesh(positions, { static: true });
  const pixels = project(positions, matrix, { viewport, format: 'xy' });
  const bvh = new MeshBVH(geometry);
  const pointOf = (index) => new Vector3().fromArray(positions, index * 3);

  /** How far in front of a point the surface is, along the line of sight. */
  function cover(point) {
    const origin = projection[15] ? point.clone().add(eye) : eye;
    const hit = bvh.raycastFirst(new Ray(origin, point.clone().sub(origin).normalize()), DoubleSide);
    return hit ? origin.distanceTo(point) - hit.distance : 0;
  }

  test.each([1, 5, 10, 20])(
    'aimed at a vertex of a torus knot with radius %d, it gives that one only if it is visible',
    (radius) => {
      const random = randomOf(radius);
      const counts = { visible: 0, missed: 0, hidden: 0, shown: 0 };
      for (let round = 0; round < 1000; round++) {
        const index = Math.floor(random(0, mesh.count));
        const found = mesh.snap(matrix, { viewport, x: pixels[2 * index], y: pixels[2 * index + 1], radius });
        // The knot's seams have each vertex twice.
        const same = Number(found !== null && pointOf(found.index).distanceTo(pointOf(index)) < 1e-6);
        const depth = cover(pointOf(index));
        if (depth < 1e-4) [counts.visible, counts.missed] = [counts.visible + 1, counts.missed + 1 - same];
        else if (depth > 0.1) [counts.hidden, counts.shown] = [counts.hidden + 1, counts.shown + same];
      }
      expect(Math.min(counts.visible, counts.hidden)).toBeGreaterThan(250);
      // Within a pixel of an outline, points cannot tell.
      expect(counts.missed / counts.visible).toBeLessThan(0.01);
      expect(counts.shown / counts.hidden).toBeLessThan(0.015);
    },
  );
});

test.each([1, 2, 3, 8])('pointSize %d covers the pixels whose centres are in its square', (pointSize) => {
  const small = { x: 2, width: 20, height: 20 };
  const random = randomOf(pointSize);
  const positions = Float32Array.from({ length: 90 }, (_, i) =>
    i % 3 === 2 ? -Math.ceil(random(4, 8)) : random(-4, 4),
  );
  const points = project(positions, CAMERA, { viewport: small, format: 'xyzw' });
  const expected = Array.from({ length: 400 }, (_, pixel) => {
    const covers = (i) =>
      Math.max(
        Math.abs(points[4 * i] - 2.5 - (pixel % 20)),
        Math.abs(points[4 * i + 1] - 0.5 - Math.floor(pixel / 20)),
      ) <
      pointSize / 2;
    return [...Array(30).keys()].filter(covers).sort((a, b) => points[4 * a + 3] - points[4 * b + 3])[0] ?? -1;
  });
  expect([...depthMap(positions, CAMERA, { viewport: small, pointSize }).index]).toEqual(expected);
  expect(() => depthMap([], CAMERA, { viewport, pointSize: 1.5 })).toThrow(/pointSize is 1.5/);
});
