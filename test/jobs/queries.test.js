import fc from 'fast-check';
import { createMesh, cull, depthMap, orthographic, pick, project, screenBounds, select } from 'nearplane';
import { describe, expect, test } from 'vitest';
import { expectClose, expectSame, forAll } from '../support/assertions.js';
import { classifyPoint, depthEnds, inPolygon, projectPoint } from '../support/reference.js';
import {
  anyCameraKind,
  anyConvention,
  anyCount,
  anyLayout,
  anySeed,
  CAMERA,
  cameraOf,
  cloud,
  LAYOUTS,
  pointsOf,
  randomOf,
  VIEWPORT,
} from '../support/scenes.js';

const viewport = VIEWPORT;

describe('two vertices on one line of sight, and one behind the camera', () => {
  const [near, far, behind] = [
    [1, 1, -5],
    [2, 2, -10],
    [-1, -1, 5],
  ];
  const circle = { x: 600, y: 400, radius: 3 };

  test('a circle selects the two, or only the nearer with occlusion', () => {
    expect([...select([near, far, behind], CAMERA, { viewport, circle })]).toEqual([0, 1]);
    expect([
      ...select([near, far, behind], CAMERA, { viewport, circle, occlusion: { cell: 4, tolerance: 1 } }),
    ]).toEqual([0]);
    expect([
      ...select([near, far, behind], CAMERA, { viewport, circle, occlusion: { cell: 4, tolerance: 5 } }),
    ]).toEqual([0, 1]);
  });

  test('pick gives the nearer, the lower index of a tie, and never the one behind', () => {
    expect(pick([near, far, behind], CAMERA, { viewport, ...circle })).toBe(0);
    expect(pick([behind, far, near, near], CAMERA, { viewport, ...circle, radius: 0 })).toBe(2);
    expect(pick([behind], CAMERA, { viewport, ...circle })).toBe(-1);
  });

  test.each([
    [[near, far, behind], 0],
    [[behind, far, near, near], 2],
  ])('their pixel has depth 5 in any order', (points, nearest) => {
    const { depth, index } = depthMap(points, CAMERA, { viewport });
    expectSame(depth, new Float32Array(1e6).fill(Infinity).with(400_600, 5));
    expectSame(index, new Int32Array(1e6).fill(-1).with(400_600, nearest));
  });

  test('the bounds hold only what is visible', () => {
    expect(screenBounds([near, [-5, -1, -10], behind], CAMERA, { viewport })).toEqual({
      minX: 250,
      minY: 400,
      maxX: 600,
      maxY: 550,
    });
    expect(screenBounds([behind], CAMERA, { viewport })).toBeNull();
  });
});

test('a vertex on the right or bottom edge is in the frustum, but in no pixel', () => {
  const edges = [
    [5, 0, -5],
    [0, -5, -5],
    [5, -5, -5],
    [-5, 5, -5],
  ];
  const everything = { viewport, rect: { x: 0, y: 0, width: 1000, height: 1000 } };
  expect([...select(edges, CAMERA, everything)]).toEqual([0, 1, 2, 3]);
  expect([...select(edges, CAMERA, { ...everything, occlusion: { cell: 10, tolerance: 0 } })]).toEqual([0, 1, 2, 3]);
  expectSame(depthMap(edges, CAMERA, { viewport }).index, new Int32Array(1e6).fill(-1).with(0, 3));
});

test('a vertex just short of the right edge is in the last column', () => {
  const { index } = depthMap([4.9999, 0, -5], CAMERA, { viewport });
  expect(index.indexOf(0)).toBe(500_999);
});

test('a crowded depth map keeps the nearest vertex of each pixel, and the first of equals', () => {
  const random = randomOf(5);
  const whole = (below) => Math.floor(random(0, below));
  const expected = { depth: new Float32Array(64 * 64).fill(Infinity), index: new Int32Array(64 * 64).fill(-1) };
  // Vertices at the middles of pixels, at few depths, so that most are hidden and many tie.
  const points = Array.from({ length: 50_001 }, (_, index) => {
    const [column, row, depth] = [whole(64), whole(64), 2 + whole(8)];
    if (depth < expected.depth[row * 64 + column]) {
      expected.depth[row * 64 + column] = depth;
      expected.index[row * 64 + column] = index;
    }
    return [((column + 0.5) / 32 - 1) * depth, (1 - (row + 0.5) / 32) * depth, -depth];
  });
  expectSame(depthMap(points, CAMERA, { viewport: { width: 64, height: 64 } }), expected);
});

test('a rectangle may be dragged in any direction', () => {
  expect([...select([1, 1, -5], CAMERA, { viewport, rect: { x: 610, y: 410, width: -20, height: -20 } })]).toEqual([0]);
});

test('in any layout, convention and camera, queries agree with a plain loop', () => {
  const screens = fc.constantFrom(
    { width: 64, height: 48 },
    { x: 5, y: -3, width: 61, height: 47, origin: 'bottom-left' },
  );
  let seen = 0;
  forAll(
    {
      layout: anyLayout,
      kind: anyCameraKind,
      convention: anyConvention,
      count: anyCount,
      seed: anySeed,
      viewport: screens,
    },
    ({ layout, kind, convention, count, seed, viewport }) => {
      const random = randomOf(seed);
      const { positions, points } = LAYOUTS[layout].make(count, random);
      const matrix = cameraOf(kind, LAYOUTS[layout].size, convention, random);
      const options = { viewport, convention };
      const { x: left = 0, y: top = 0, width, height } = viewport;
      const [nearZ, farZ] = depthEnds(convention);

      const fragments = points.flatMap((point, index) => {
        const [x, y, , w] = projectPoint(matrix, point, { ...options, format: 'xyzw' });
        const depth = kind.includes('orthographic') ? (projectPoint(matrix, point)[2] - nearZ) / (farZ - nearZ) : w;
        return classifyPoint(matrix, point, convention) === 0 ? [{ x, y, depth, index }] : [];
      });
      // Float32 may round a vertex across a border. Such a scene proves nothing, and is rare.
      const rounded = pointsOf(project(positions, matrix, { ...options, format: 'xy' }), 2);
      const crosses = ({ x, y, index }) =>
        Math.floor(x) !== Math.floor(rounded[index][0]) || Math.floor(y) !== Math.floor(rounded[index][1]);
      fc.pre(!fragments.some(crosses) && cull(positions, matrix, options).length === fragments.length);
      seen += fragments.length;

      const indices = (test) => Uint32Array.from(fragments.filter(test), ({ index }) => index);
      const circle = { x: 30.3, y: 20.1, radius: 14.2 };
      const inCircle = ({ x, y }) => Math.hypot(x - circle.x, y - circle.y) <= circle.radius;
      const polygon = [3.1, 2.7, 70.2, 40.3, 60.9, -4.4, 10.6, 44.1];
      const nearestOf = (list) =>
        list.reduce((best, each) => (each.depth < best.depth ? each : best), { depth: Infinity, index: -1 });
      const cellOf = ({ x, y }, cell) => Math.floor((y - top) / cell) * width + Math.floor((x - left) / cell);
      const nearestIn = (cell) =>
        fragments.reduce(
          (all, each) => all.set(cellOf(each, cell), nearestOf([all.get(cellOf(each, cell)) ?? each, each])),
          new Map(),
        );
      const tolerance = nearestOf(fragments).depth / 7 || 0;
      const [cells, pixels] = [nearestIn(4), nearestIn(1)];
      const map = Array.from({ length: width * height }, (_, i) => pixels.get(i) ?? nearestOf([]));

      const mesh = createMesh(positions);
      const ask = (run, more) => {
        const answer = run(positions, matrix, { ...options, ...more });
        expectSame(mesh[run.name](matrix, { ...options, ...more }), answer);
        return answer;
      };
      expectSame(
        ask(select, { rect: { x: 10, y: 8, width: 30, height: 99 } }),
        indices(({ x, y }) => x >= 10 && x <= 40 && y >= 8),
      );
      expectSame(ask(select, { circle }), indices(inCircle));
      expectSame(
        ask(select, { polygon }),
        indices(({ x, y }) => inPolygon(polygon, x, y)),
      );
      expectSame(
        ask(select, { circle, occlusion: { cell: 4, tolerance } }),
        indices((each) => inCircle(each) && each.depth - cells.get(cellOf(each, 4)).depth <= tolerance),
      );
      expect(ask(pick, circle)).toBe(nearestOf(fragments.filter(inCircle)).index);

      const { depth, index } = ask(depthMap);
      const finite = (values) => values.map((value) => (value === Infinity ? -1 : value));
      expectClose(
        finite(depth),
        finite(map.map((each) => each.depth)),
        (i) => 1e-6 + 1e-6 * Math.abs(finite([map[i].depth])[0]),
      );
      expectSame(
        index,
        Int32Array.from(map, (each) => each.index),
      );

      const edges = ['min', 'max'].flatMap((end) =>
        ['x', 'y'].map((axis) => Math[end](...fragments.map((each) => each[axis]))),
      );
      expectClose(Object.values(ask(screenBounds) ?? {}), fragments.length ? edges : [], 2e-3);
      mesh.dispose();
    },
    300,
  );
  expect(seen).toBeGreaterThan(20_000);
});

describe('polygons', () => {
  const round = (corners, radius) =>
    Array.from({ length: corners }, (_, i) => i).flatMap((i) => {
      const [angle, reach] = [(2 * Math.PI * i) / corners, radius(i)];
      return [650 + reach * Math.cos(angle), 400 + reach * Math.sin(angle)];
    });
  const SHAPES = {
    smooth: (corners) => round(corners, (i) => 420 + 90 * Math.sin((i * 40) / corners)),
    spiky: (corners, random) => round(corners, () => random(20, 700)),
    'self-crossing': (corners, random) => Array.from({ length: corners * 2 }, () => random(-200, 1200)),
    'mostly off screen': (corners, random) => Array.from({ length: corners * 2 }, () => random(-1e5, 1e5)),
    'narrower than a pixel': (corners, random) =>
      Array.from({ length: corners * 2 }, (_, i) => (i % 2 ? random(0, 1000) : random(500, 500.9))),
  };

  describe.each(Object.keys(SHAPES))('%s', (shape) => {
    test.each([
      [3, 70_000],
      [7, 300],
      [200, 70_000],
      [10_000, 9000],
    ])('with %d corners, over %d vertices, agree with the plain test', (corners, count) => {
      const positions = cloud(count, corners);
      const polygon = SHAPES[shape](corners, randomOf(corners));
      const pixels = project(positions, CAMERA, { viewport, format: 'xy' });
      const expected = cull(positions, CAMERA).filter((i) => inPolygon(polygon, pixels[2 * i], pixels[2 * i + 1]));
      expectSame(select(positions, CAMERA, { viewport, polygon }), expected);
    });
  });

  test('agree with the plain test for vertices exactly on their edges and corners', () => {
    const side = 16;
    const matrix = orthographic({ left: 0, right: side, bottom: side, top: 0, near: -1, far: 1 });
    const lattice = Array.from({ length: 33 * 33 }, (_, i) => [(i % 33) / 2, Math.floor(i / 33) / 2, 0]);
    const corner = fc.tuple(fc.integer({ min: -2, max: 18 }), fc.integer({ min: -2, max: 18 }));
    forAll(
      { corners: fc.array(corner, { minLength: 3, maxLength: 12 }) },
      ({ corners }) => {
        const polygon = corners.flat();
        const expected = Uint32Array.from(lattice.keys()).filter((i) => inPolygon(polygon, ...lattice[i]));
        expectSame(select(lattice, matrix, { viewport: { width: side, height: side }, polygon }), expected);
      },
      1000,
    );
  });
});

const circle = { x: 1, y: 1, radius: 1 };

test.each([
  [/polygon.length is 7/, select, { polygon: [0, 0, 1, 1, 2, 0, 5] }],
  [/polygon\[3\] is NaN/, select, { polygon: [0, 0, 1, Number.NaN, 2, 0] }],
  [
    /polygon\[1\] is an Array of length 3/,
    select,
    {
      polygon: [
        [0, 0],
        [1, 1, 1],
        [2, 0],
      ],
    },
  ],
  [/circle.radius is -1/, select, { circle: { ...circle, radius: -1 } }],
  [/rect.width is undefined/, select, { rect: { x: 1, y: 1 } }],
  [/0 shapes/, select, {}],
  [/2 shapes/, select, { circle, polygon: [0, 0, 1, 1, 2, 0] }],
  [/occlusion.cell is 0/, select, { circle, occlusion: { cell: 0, tolerance: 1 } }],
  [/occlusion.tolerance is -1/, select, { circle, occlusion: { cell: 1, tolerance: -1 } }],
  [
    /larger occlusion.cell/,
    select,
    { circle, occlusion: { cell: 1, tolerance: 1 }, viewport: { width: 1e4, height: 1e4 } },
  ],
  [/radius is -2/, pick, { ...circle, radius: -2 }],
  [/x is NaN/, pick, { ...circle, x: Number.NaN }],
  [/viewport is 10000 × 10000.*limit is 33554432/, depthMap, { viewport: { width: 1e4, height: 1e4 } }],
  [/viewport.width is 10.5.*whole number/, depthMap, { viewport: { width: 10.5, height: 10 } }],
  [/viewport is undefined/, screenBounds, { viewport: undefined }],
])('refuses with %s, even with no vertices', (message, run, options) => {
  expect(() => run([], CAMERA, { viewport, ...options })).toThrow(message);
});
