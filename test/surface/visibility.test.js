// What is seen on models of buildings and machines: through edges, behind walls, and whatever else is in the call.

import fc from 'fast-check';
import { lookAt, orthographic, perspective, product } from 'nearplane';
import { createScene } from 'nearplane/scene';
import { createSurface } from 'nearplane/surface';
import { describe, expect, test } from 'vitest';
import { makeBunny } from '../../examples/model/bunny.js';
import { expectSame, forAll } from '../support/assertions.js';
import { building } from '../support/building.js';
import { anyConvention, anySeed, CAMERA, cloud, randomOf, VIEWPORT } from '../support/scenes.js';
import { rayCaster } from '../support/triangles.js';

const viewport = { width: 120, height: 80 };
const everything = (size) => ({ viewport: size, rect: { x: 0, y: 0, ...size }, visibleOnly: true });
const between = (a, b, part) => a.map((value, axis) => value + part * (b[axis] - value));

test('no line of sight slips through the edge that two long thin triangles share', () => {
  const [a, b, eye] = [
    [-8, -6, 0],
    [8, 6, 5],
    [0, 0, 30],
  ];
  const surface = createSurface([a, b, [8.03, 5.96, 5], [-8.03, -5.96, 0]], [0, 1, 2, 1, 0, 3]);
  const camera = product(perspective({ fovY: 1, aspect: 1.5, near: 1, far: 100 }), lookAt({ eye, target: [0, 0, 0] }));
  const edge = Array.from({ length: 1000 }, (_, i) => between(a, b, 0.1 + (0.8 * i) / 1000));
  const below = edge.map(([x, y, z]) => [x, y, z - 0.05]);
  expect(surface.visible(below, camera)).toHaveLength(0);
  const behind = edge.map((point) => between(eye, point, 1.002));
  expect(surface.visible(behind, camera)).toHaveLength(0);
  expect(surface.visible(edge, camera)).toHaveLength(1000);
});

const ARBITRARIES = {
  seed: anySeed,
  convention: anyConvention,
  view: fc.constantFrom('plan', 'orthographic', 'head on', 'outside', 'inside'),
  place: fc.constantFrom([0, Float32Array], [256, Float32Array], [0, Float64Array], [5_648_349.895, Float64Array]),
};

function sceneOf({ seed, convention, view, place: [offset, Type] }) {
  const random = randomOf(seed);
  const positions = Type.from(building(random, offset).flat(2));
  const cornersOf = (i) => [0, 3, 6].map((at) => [...positions.subarray(9 * i + at, 9 * i + at + 3)]);
  const triangles = Array.from({ length: positions.length / 9 }, (_, i) => cornersOf(i));
  const flat = view === 'plan' || view === 'orthographic';
  const side = view === 'plan' || view === 'head on' ? [0, 0, 1] : [random(-1, 1), random(-1, 1), random(0.3, 1)];
  const distance = view === 'inside' ? 5 : 32;
  const eye = side.map((value) => offset + (value * distance) / Math.hypot(...side));
  const projection = flat
    ? orthographic({ width: 48, height: 32, near: -1000, far: 1000, convention })
    : perspective({ fovY: 1, aspect: 1.5, near: 0.01, far: 100, convention });
  const viewProjection = product(projection, lookAt({ eye, target: [offset, offset, offset], convention }));
  /** Where the line of sight to a point starts. */
  const startOf = (point) => (flat ? point.map((value, axis) => value + 2 * (eye[axis] - offset)) : eye);
  const surface = createSurface(positions);
  return { random, positions, triangles, flat, startOf, surface, camera: { viewProjection, convention, viewport } };
}

test("a point's answer does not depend on the other points, on edges, corners and silhouettes too", () => {
  const counts = { seen: 0, all: 0 };
  forAll(
    { ...ARBITRARIES, faces: fc.constantFrom('both', 'front') },
    (values) => {
      const { random, triangles, startOf, surface, camera } = sceneOf(values);
      const options = { faces: values.faces };
      const points = triangles.flatMap(([a, b, c]) =>
        [a, between(a, b, 0.5), between(b, c, random()), between(c, a, random())].map((point) =>
          between(startOf(point), point, [1, 1.0001, 1.01, 1.3][Math.floor(random(0, 4))]),
        ),
      );
      const alone = points.flatMap((point, i) => (surface.visible(point, camera, options).length ? i : []));
      expect([...surface.visible(points, camera, options)]).toEqual(alone);
      expect([...surface.visible(points.slice(0, 90), camera, options)]).toEqual(alone.filter((i) => i < 90));
      counts.seen += alone.length;
      counts.all += points.length;
      surface.dispose();
    },
    60,
  );
  expect(counts.seen / counts.all).toBeGreaterThan(0.15);
  expect(counts.seen / counts.all).toBeLessThan(0.85);
});

test('a wall hides what is behind its inner edges and T-junctions', () => {
  forAll(
    ARBITRARIES,
    (values) => {
      if (values.view === 'inside') return;
      const { random, triangles, startOf, camera } = sceneOf(values);
      // The third wall faces z. Its halves meet at the x where its first triangle ends.
      const wall = triangles.slice(40, 60);
      const [, [x, y, z]] = wall[0];
      const seam = Array.from({ length: 200 }, () => [x, y + random(0.1, 11.9), z]);
      const diagonals = wall.map(([a, , c], i) => between(a, i % 2 ? wall[i][1] : c, random(0.1, 0.9)));
      const surface = createSurface(wall.flat());
      const behind = [...seam, ...diagonals].map((point) => between(startOf(point), point, 1.01));
      expect(surface.visible(behind, camera)).toHaveLength(0);
      expect(surface.visible(seam, camera)).toHaveLength(200);
      surface.dispose();
    },
    60,
  );
});

test('among thin triangles, visible agrees with float64 rays', () => {
  let hidden = 0;
  forAll(
    ARBITRARIES,
    (values) => {
      if (values.view === 'inside') return;
      const { random, positions, triangles, flat, startOf, surface, camera } = sceneOf(values);
      const cast = rayCaster(positions);
      const points = triangles
        .map(([a, b, c]) => between(between(a, b, random(-0.1, 1.1)), c, random(-0.5, 1)))
        .map((point) => between(startOf(point), point, random(0.99, 1.02)));
      const inView = new Set(createSurface([]).visible(points, camera));
      const margin = flat ? (1e-4 * 32) / 64 : 1e-4;
      const steps = points.map((point) => cast(startOf(point), point)[0]?.step ?? 2);
      const isClear = (i) => Math.abs(steps[i] - (1 - margin)) > margin / 10;
      const expected = [...inView].filter((i) => isClear(i) && steps[i] > 1 - margin);
      expect([...surface.visible(points, camera)].filter(isClear)).toEqual(expected);
      hidden += inView.size - expected.length;
      surface.dispose();
    },
    25,
  );
  expect(hidden).toBeGreaterThan(1000);
});

test('visibleOnly keeps the triangles that win a pixel or have a visible centroid, with a tree or without', () => {
  forAll(
    ARBITRARIES,
    (values) => {
      const { triangles, flat, surface, camera } = sceneOf(values);
      const { depth, index } = surface.depthMap(camera);
      const unprepared = { depth: depth.slice(), index: index.slice() };
      surface.prepare();
      expectSame(surface.depthMap(camera), unprepared);

      const centroids = triangles.map(([a, b, c]) => a.map((value, axis) => (value + b[axis] + c[axis]) / 3));
      const seen = [...surface.visible(centroids, camera)];
      const selected = [...surface.select(camera, everything(viewport))];
      expect(selected).toEqual(expect.arrayContaining(seen));
      // An orthographic map counts depth from the near plane, and so breaks ties between coplanar faces otherwise.
      const expected = new Set([...seen, ...unprepared.index.filter((triangle) => triangle >= 0)]);
      if (!flat) expect(selected).toEqual([...expected].sort((a, b) => a - b));
      surface.dispose();
    },
    60,
  );
});

describe.each([50, 1000, 10_000, 1e6])('an orthographic camera with near and far at ±%d', (reach) => {
  const projection = orthographic({ width: 30, height: 20, near: -reach, far: reach });
  const camera = product(projection, lookAt({ eye: [0, 0, 20], target: [0, 0, 0] }));
  const triangleAt = (x, z, size) => [x - size, -size, z, x + size, -size, z, x, size, z];

  test('hides from 0.01% of its height behind a wall', () => {
    const surface = createSurface(Float32Array.from(triangleAt(0, 0, 9)));
    const labels = [0, 0.0019, 0.0021, 0.05, 1].map((behind) => [0, 0, -behind]);
    expect([...surface.visible(labels, camera)]).toEqual([0, 1]);
    expect(surface.visible(Array(100).fill(labels).flat(), camera)).toHaveLength(200);
  });

  test('picks the nearer of two close faces, and the lower of two in one plane', () => {
    const surface = createSurface([-0.001, 0, 0].flatMap((z) => triangleAt(0, z, 9)));
    expect(surface.pick(camera, { viewport, x: 61.3, y: 40.7 }).triangle).toBe(1);
  });

  test('selects nothing behind a wall, whichever comes first', () => {
    const behind = [0.003, 0.05, 1].flatMap((gap, i) => triangleAt(2 * i - 2, -gap, 0.8));
    const surface = createSurface(Float32Array.from([...behind, ...triangleAt(0, 0, 9), ...behind]));
    expect([...surface.select(camera, everything(viewport))]).toEqual([3]);
  });
});

test.each([
  [1000, 0.05, 32],
  [200, 0.01, 300],
  [1e5, 0.01, 64],
])('from inside a pipe %d long, of radius %d and with %d sides, nothing outside is seen', (length, radius, sides) => {
  const ring = (i, y) => [
    radius * Math.cos((2 * Math.PI * i) / sides),
    y,
    radius * Math.sin((2 * Math.PI * i) / sides),
  ];
  const positions = Array.from({ length: 2 * sides }, (_, i) => ring(i >> 1, i % 2 ? length / 2 : -length / 2));
  const quads = Array.from({ length: sides }, (_, i) => [0, 1, 3, 0, 3, 2].map((k) => (2 * i + k) % (2 * sides)));
  const surface = createSurface(positions, quads.flat());
  const view = lookAt({ eye: [radius / 3, 4, 0], target: [0, 0, 0], up: [0, 0, 1] });
  const camera = product(perspective({ fovY: 1, aspect: 1.5, near: radius / 100, far: 100 }), view);
  const random = randomOf(1);
  const points = Array.from({ length: 400 }, () => [random(0.3, 1.5), random(-1, 1), random(-1, 1)]);
  expect(createSurface([]).visible(points, camera)).toHaveLength(400);
  expect(surface.visible(points, camera)).toHaveLength(0);
  expect(points.filter((point) => surface.visible(point, camera).length > 0)).toEqual([]);
  expect(points.filter(() => !surface.pick(camera, { viewport, x: random(70, 120), y: random(0, 80) }))).toEqual([]);
});

test('a floor that is seen edge on hides nothing in its own plane', () => {
  const surface = createSurface([-5, 0, -2, 5, 0, -2, 0, 0, -9]);
  const points = Array.from({ length: 100 }, (_, i) => [i / 50 - 1, 0, -10]);
  for (const camera of [CAMERA, orthographic({ width: 4, height: 4, near: 1, far: 20 })]) {
    expect(surface.visible(points, camera)).toHaveLength(100);
    expect(surface.pick(camera, { viewport, x: 60, y: 40 })).toBeNull();
  }
});

test('visible takes more points than a wasm memory could hold at once', { timeout: 120_000 }, () => {
  const count = 70e6;
  const array = new Int8Array(3 * count);
  const seen = [0, 2 ** 18 - 1, 2 ** 18, 35e6, count - 1];
  for (const point of seen) array.set([0, 0, -3], 3 * point);
  array.set([0, 0, -9], 3 * 60e6);
  expect([...createSurface([-2, -2, -4, 2, -2, -4, 0, 2, -4]).visible({ array, stride: 3 }, CAMERA)]).toEqual(seen);
});

test.each([
  ['perspective', perspective({ fovY: 0.7, aspect: 1, near: 0.01, far: 10 })],
  ['orthographic', orthographic({ width: 0.2, height: 0.2, near: -100, far: 100 })],
])('on a large scan, visibleOnly adds nothing and loses next to nothing: %s', (_, projection) => {
  const bunny = makeBunny(3);
  const { triangles } = bunny;
  const size = bunny.positions.reduce((most, value) => Math.max(most, Math.abs(value)));
  const positions = bunny.positions.map((value) => (0.1 * value) / size);
  const camera = product(projection, lookAt({ eye: [0.1, 0.1, 0.3], target: [0, 0.03, 0] }));
  const surface = createSurface(positions, triangles);
  const whole = surface.select(camera, everything({ width: 600, height: 600 }));
  // Each tile is a small call, which tests every centroid.
  const byTiles = new Set();
  for (let tile = 0; tile < 9; tile++) {
    const rect = { x: (tile % 3) * 200, y: Math.floor(tile / 3) * 200, width: 200, height: 200 };
    const options = { viewport: { width: 600, height: 600 }, rect, visibleOnly: true };
    for (const triangle of surface.select(camera, options)) byTiles.add(triangle);
  }
  expect(byTiles.size).toBeGreaterThan(50_000);
  expect(whole.filter((triangle) => !byTiles.has(triangle)).length).toBeLessThan(5);
  expect(whole.length).toBeGreaterThan(0.9995 * byTiles.size);
});

test('after a few vertices move, every query gives what a new surface does', () => {
  forAll(
    ARBITRARIES,
    (values) => {
      const { random, positions, surface, camera } = sceneOf(values);
      surface.prepare();
      for (let round = 0; round < 8; round++) {
        const first = Math.floor(random(0, positions.length / 3 - 5));
        const moved = positions.slice(3 * first, 3 * first + 15).map((value) => value + random(-9, 9));
        positions.set(moved, 3 * first);
        surface.update(moved, first);
      }
      const fresh = createSurface(positions);
      const circle = { x: random(30, 90), y: random(20, 60), radius: 15 };
      expectSame(surface.depthMap(camera), fresh.depthMap(camera));
      expectSame(surface.select(camera, { circle }), fresh.select(camera, { circle }));
      expectSame(surface.visible(positions, camera), fresh.visible(positions, camera));
      for (const each of [surface, fresh]) each.dispose();
    },
    40,
  );
});

test.each([1e6, 1e16, 1e20, 3e38, 1e300])('pick finds its point on a triangle with a corner %d away', (far) => {
  const surface = createSurface([0, 1, far, -1, -1, -5, 1, -1, -5]);
  const { depth, point } = surface.pick(CAMERA, { viewport: VIEWPORT, x: 500, y: 750 });
  expect(Math.hypot(depth - 2, point[0], point[1] + 1, point[2] + 2)).toBeLessThan(1e-4);
});

test.each([1e6, 1e12, 1e30])("pick finds its point at a slant on a model's floor that is %d wide", (size) => {
  const surface = createSurface([-size, 0, size, size, 0, size, 0, 0, -size, ...cloud(30).map((x) => x - 99)]);
  const camera = product(CAMERA, lookAt({ eye: [3, 2, 5], target: [1, 0, -1] }));
  const { point } = surface.pick(camera, { viewport: VIEWPORT, x: 500, y: 500 });
  expect(Math.hypot(point[0] - 1, point[1], point[2] + 1)).toBeLessThan(1e-6);
});

test('pick finds every edge of a wall, when the middle of the model is level with the eye', () => {
  const corners = [-1, 0, 1].flatMap((x) =>
    [-1, 0, 1].flatMap((y) => [0, 0, 1, 0, 1, 1, 0, 0, 1, 1, 0, 1].map((step, i) => step + (i % 2 ? y : x))),
  );
  const wallAt = (z) => corners.flatMap((value, i) => (i % 2 ? [value, z] : value));
  const positions = [...wallAt(-4), ...wallAt(0), ...wallAt(0), ...wallAt(0), ...wallAt(4)];
  const scene = createScene();
  scene.addInstances(scene.addGeometry(positions));
  const camera = perspective({ width: 1, height: 1, near: 0.5, far: 100 });
  for (const model of [createSurface(positions), scene]) {
    for (let x = 30; x < 48; x++) {
      for (let y = 20; y < 36; y++) {
        expect(model.pick(camera, { viewport: { width: 64, height: 64 }, x, y })?.depth).toBe(4);
      }
    }
  }
});
