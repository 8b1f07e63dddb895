// Surfaces against float64 ray casting and clipping, in every convention and far from the origin.

import fc from 'fast-check';
import { lookAt, perspective, product } from 'nearplane';
import { createSurface, projectSegments } from 'nearplane/surface';
import { BufferAttribute, BufferGeometry, DoubleSide, Ray, Vector3 } from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import { expect, test } from 'vitest';
import { makeBunny } from '../../examples/model/bunny.js';
import { expectClose, forAll } from '../support/assertions.js';
import { inPolygon } from '../support/reference.js';
import { anyConvention, anySeed, randomCamera, randomOf } from '../support/scenes.js';
import { cornersOf, onScreen, rayCaster } from '../support/triangles.js';

const viewport = { width: 96, height: 64 };
const [NEAR, FAR] = [2, 20];
const ARBITRARIES = {
  seed: anySeed,
  convention: anyConvention,
  flat: fc.boolean(),
  place: fc.constantFrom([0, Float32Array], [300, Float32Array], [0, Float64Array], [5_648_349.895, Float64Array]),
};

/** Triangles large and small, all round a camera and through its planes. */
function sceneOf({ seed, convention, flat, place: [offset, Type] }) {
  const random = randomOf(seed);
  const lens = { ...(flat ? { width: 18, height: 12 } : { fovY: 1.2, aspect: 1.5 }), near: NEAR, far: FAR, convention };
  const { matrix, at } = randomCamera(random, [offset / 9, offset, 3], lens);
  const positions = Type.from(
    Array.from({ length: 150 }, () => {
      const [centre, size] = [at(random(-1.3, 1.3), random(-1.3, 1.3), random(-3, 23)), 10 ** random(-0.7, 1)];
      return [0, 1, 2].flatMap(() => centre.map((value) => value + random(-size, size)));
    }).flat(),
  );
  const cast = rayCaster(positions);
  /** The hits between the near and far planes, with their depths. */
  const hitsAt = (x, y, front) => {
    const [u, v] = [(2 * x) / viewport.width - 1, 1 - (2 * y) / viewport.height];
    const hits = cast(at(u, v, NEAR), at(u, v, FAR), front).filter(({ step }) => step <= 1);
    return hits.map((hit) => ({ ...hit, depth: flat ? hit.step : NEAR + hit.step * (FAR - NEAR) }));
  };
  return {
    random,
    positions,
    at,
    hitsAt,
    surface: createSurface(positions),
    camera: { viewProjection: matrix, convention, viewport },
  };
}

test('pick and depthMap find the triangle that a ray does', () => {
  const counts = { hits: 0, different: 0 };
  forAll(
    { ...ARBITRARIES, front: fc.boolean() },
    (values) => {
      const { random, hitsAt, surface, camera, positions } = sceneOf(values);
      const faces = values.front ? 'front' : 'both';
      // In a left-handed space, the triangles that three.js takes for fronts are clockwise on screen.
      const mirrored = values.front && values.convention.handedness === 'left';
      if (mirrored) surface.update(positions.map((_, i) => positions[i + [0, 3, -3][Math.floor(i / 3) % 3]]));
      const { depth, index } = surface.depthMap(camera, { faces });
      for (let round = 0; round < 150; round++) {
        const pixel = Math.floor(random(0, index.length));
        const [x, y] = [(pixel % viewport.width) + 0.5, Math.floor(pixel / viewport.width) + 0.5];
        const [hit] = hitsAt(x, y, values.front);
        const picked = surface.pick(camera, { x, y, faces });
        expect(picked?.triangle).toBe(hit?.triangle);
        if (hit) expectClose([picked.depth, ...picked.point], [hit.depth, ...hit.point], 1e-5);
        counts.hits += Number(hit !== undefined);
        // Rounding corners to 1/256 of a pixel moves edges, and the depth of a triangle seen edge on.
        counts.different += Number(
          index[pixel] !== (hit?.triangle ?? -1) || Math.abs(depth[pixel] / hit?.depth - 1) > 5e-3,
        );
      }
      surface.dispose();
    },
    60,
  );
  expect(counts.hits).toBeGreaterThan(5000);
  expect(counts.different).toBeLessThan(counts.hits / 300);
});

test('visible agrees with rays, for one point and for many, on the triangles and off them', () => {
  let seen = 0;
  forAll(
    ARBITRARIES,
    (values) => {
      const { random, hitsAt, at, surface, camera } = sceneOf(values);
      const cases = Array.from({ length: 80 }, (_, i) => {
        const [u, v, distance] = [random(-1, 1), random(-1, 1), random(NEAR, FAR)];
        const hits = hitsAt(((u + 1) * viewport.width) / 2, ((1 - v) * viewport.height) / 2);
        const depth = values.flat ? (distance - NEAR) / (FAR - NEAR) : distance;
        if (i % 2 && hits[0]) return { point: hits[0].point, visible: true };
        return {
          point: at(u, v, distance),
          visible: !(hits[0]?.depth < depth),
          doubtful: Math.abs(hits[0]?.depth - depth) < 3e-4 * (1 + depth),
        };
      }).filter(({ doubtful }) => !doubtful);
      const expected = cases.flatMap(({ visible }, i) => (visible ? i : []));
      expect([
        ...surface.visible(
          cases.map(({ point }) => point),
          camera,
        ),
      ]).toEqual(expected);
      expect(cases.flatMap(({ point }, i) => (surface.visible(point, camera).length ? i : []))).toEqual(expected);
      seen += cases.length - expected.length;
      surface.dispose();
    },
    60,
  );
  expect(seen).toBeGreaterThan(500);
});

function crosses([ax, ay], [bx, by], [cx, cy], [dx, dy]) {
  const side = (px, py, qx, qy, x, y) => Math.sign((qx - px) * (y - py) - (qy - py) * (x - px));
  return (
    side(ax, ay, bx, by, cx, cy) !== side(ax, ay, bx, by, dx, dy) &&
    side(cx, cy, dx, dy, ax, ay) !== side(cx, cy, dx, dy, bx, by)
  );
}

test('select, screenBounds and projectSegments agree with plain clipping', () => {
  const totals = { touching: 0, enclosed: 0, visible: 0 };
  forAll(
    ARBITRARIES,
    (values) => {
      const { random, positions, surface, camera } = sceneOf(values);
      const clipped = (corners) => onScreen(corners, camera.viewProjection, values.convention, viewport);
      const shapes = Array.from({ length: surface.count }, (_, i) => clipped(cornersOf(positions, undefined, i)));
      const [xs, ys] = [0, 1].map((axis) => shapes.flatMap(({ pixels }) => pixels.map((pixel) => pixel[axis])));
      expectClose(
        Object.values(surface.screenBounds(camera)),
        [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)],
        0.01,
      );

      const polygon = Array.from({ length: 7 }, () => [random(-10, 106), random(-10, 74)]);
      const expected = { touching: [], enclosed: [] };
      for (const [i, { pixels, whole }] of shapes.entries()) {
        if (pixels.length === 0) continue;
        const cut = pixels.some((a, j) => polygon.some((b, k) => crosses(a, pixels.at(j - 1), b, polygon.at(k - 1))));
        const inside = inPolygon(polygon.flat(), ...pixels[0]);
        if (cut || inside || inPolygon(pixels.flat(), ...polygon[0])) expected.touching.push(i);
        if (whole && inside && !cut) expected.enclosed.push(i);
      }
      for (const mode of ['touching', 'enclosed']) {
        expect([...surface.select(camera, { polygon, mode })]).toEqual(expected[mode]);
        totals[mode] += expected[mode].length;
      }

      const { index } = surface.depthMap(camera);
      const seen = new Set(index.filter((_, i) => inPolygon(polygon.flat(), (i % 96) + 0.5, Math.floor(i / 96) + 0.5)));
      for (const i of expected.touching) {
        const centroid = [0, 1, 2].map((axis) =>
          cornersOf(positions, undefined, i).reduce((sum, corner) => sum + corner[axis] / 3, 0),
        );
        const [pixel] = clipped([centroid]).pixels;
        if (pixel && inPolygon(polygon.flat(), ...pixel) && surface.visible(centroid, camera).length) seen.add(i);
      }
      expect([...surface.select(camera, { polygon, visibleOnly: true })]).toEqual(
        expected.touching.filter((i) => seen.has(i)),
      );
      totals.visible += seen.size;

      const segments = projectSegments(positions, camera);
      for (let i = 0; i < segments.length / 4; i++) {
        const { pixels } = clipped([0, 3].map((at) => [...positions.subarray(6 * i + at, 6 * i + at + 3)]));
        const box = (points) =>
          [0, 1].flatMap((axis) => [Math.min, Math.max].map((edge) => edge(...points.map((point) => point[axis]))));
        if (pixels.length === 0) expect(segments[4 * i]).toBeNaN();
        else expectClose(box([segments.subarray(4 * i), segments.subarray(4 * i + 2)]), box(pixels), 0.05);
      }
      surface.dispose();
    },
    60,
  );
  expect(Math.min(...Object.values(totals))).toBeGreaterThan(100);
});

test('on a scan, visible agrees with three-mesh-bvh for 99.9% of the vertices, and pick with depthMap', () => {
  const { positions, triangles } = makeBunny(2);
  const surface = createSurface(positions, triangles);
  const geometry = new BufferGeometry().setAttribute('position', new BufferAttribute(positions, 3));
  const bvh = new MeshBVH(geometry.setIndex(new BufferAttribute(triangles.slice(), 1)));
  const eye = new Vector3(6, 9, 17);
  const camera = {
    viewProjection: product(
      perspective({ fovY: 0.8, aspect: 1, near: 1, far: 50 }),
      lookAt({ eye, target: [0, 4, 0] }),
    ),
    viewport: { width: 400, height: 400 },
  };
  const visible = new Set(surface.visible(positions, camera));
  let different = 0;
  for (let i = 0; i < positions.length / 3; i++) {
    const sight = new Vector3().fromArray(positions, 3 * i).sub(eye);
    const hidden = bvh.raycastFirst(new Ray(eye, sight.clone().normalize()), DoubleSide, 0, 0.9999 * sight.length());
    different += Number(visible.has(i) === Boolean(hidden));
  }
  expect(visible.size).toBeGreaterThan(positions.length / 10);
  expect(different).toBeLessThan(positions.length / 3000);

  const { index } = surface.depthMap(camera);
  const onEdges = [];
  for (let pixel = 0; pixel < index.length; pixel += 7) {
    const hit = surface.pick(camera, { x: (pixel % 400) + 0.5, y: Math.floor(pixel / 400) + 0.5 });
    if (hit && hit.triangle !== index[pixel]) onEdges.push(Math.min(...hit.barycentric));
  }
  expect(onEdges.length).toBeLessThan(100);
  expect(Math.max(0, ...onEdges)).toBeLessThan(0.05);
});
