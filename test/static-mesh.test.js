import fc from 'fast-check';
import * as nearplane from 'nearplane';
import { expect, test } from 'vitest';
import { expectSame, forAll } from './support/assertions.js';
import * as scenes from './support/scenes.js';

const { createMesh, lookAt, orthographic, perspective, product, scaling, translation } = nearplane;
const {
  anyCameraKind,
  anyConvention,
  anySeed,
  CALLS,
  CAMERA,
  cameraOf,
  cloud,
  LAYOUTS,
  randomOf,
  VIEWPORT: viewport,
} = scenes;

/** Enough for a tree. */
const COUNT = 17_001;

/** Queries small and large, so that some search the tree and some do not. */
function randomQueries(random) {
  const [x, y, radius] = [random(300, 700), random(300, 700), 10 ** random(0, 2.6)];
  const polygon = Array.from(
    { length: 24 },
    (_, i) => (i & 1 ? y : x) + radius * random(0.6, 1) * Math[i & 1 ? 'sin' : 'cos']((i >> 1) * 0.52),
  );
  return [
    ['cull', {}],
    ['select', { viewport, polygon }],
    ['select', { viewport, circle: { x, y, radius } }],
    ['select', { viewport, rect: { x, y, width: radius, height: -radius } }],
    ['select', { viewport, polygon, occlusion: { cell: 9, tolerance: 0.01 } }],
    ['pick', { viewport, x, y, radius }],
    ['snap', { viewport, x, y, radius: radius / 4 }],
    ['depthMap', { viewport: { width: 37, height: 23 } }],
    ['screenBounds', { viewport }],
  ];
}

function expectAlike(fixed, ordinary, matrix, calls, convention) {
  let found = 0;
  for (const [name, options] of calls) {
    const expected = ordinary[name](matrix, { ...options, convention });
    expectSame(fixed[name](matrix, { ...options, convention }), expected);
    if (name === 'select') found += expected.length;
  }
  return found;
}

test('in every layout, camera and convention, a static mesh gives the bits of an ordinary one', () => {
  const layouts = Object.values(LAYOUTS);
  let next = 0;
  forAll(
    { seed: anySeed, kind: anyCameraKind, convention: anyConvention },
    ({ seed, kind, convention }) => {
      const random = randomOf(seed);
      const { size, make } = layouts[next++ % layouts.length];
      const { positions } = make(seed % 4 ? COUNT : 7, random);
      const [fixed, ordinary] = [createMesh(positions, { static: true }), createMesh(positions)];
      const matrix = cameraOf(kind, size, convention, random);
      expectAlike(fixed, ordinary, matrix, CALLS, convention);
      expectAlike(fixed, ordinary, product(scaling([6, 6, 1]), matrix), randomQueries(random), convention);
      for (const mesh of [fixed, ordinary]) mesh.dispose();
    },
    layouts.length,
  );
});

const SHAPES = {
  cube: (random) => [random(-1, 1), random(-1, 1), random(-1, 1)],
  terrain: (random, x = random(-1, 1), y = random(-1, 1)) => [x, y, 0.1 * Math.sin(5 * x + 3 * y)],
  lattice: (random) => [0, 0, 0].map(() => Math.round(random(-4, 4)) / 4),
  clusters: (random, scale = 10 ** -Math.floor(random(0, 4))) => [
    random(-scale, scale),
    random(-scale, scale),
    random(-scale, scale),
  ],
  'one point': () => [0.01, 0.02, 0.03],
};

test('so it does inside the data, far out, among duplicates, NaN and outliers, and as vertices move and hide', () => {
  let found = 0;
  const arbitraries = {
    seed: anySeed,
    convention: anyConvention,
    shape: fc.constantFrom(...Object.keys(SHAPES)),
    Type: fc.constantFrom(Float32Array, Float64Array),
    offset: fc.constantFrom(0, 665_187.522, 6.4e6),
    flat: fc.boolean(),
  };
  forAll(
    arbitraries,
    ({ seed, convention, shape, Type, offset, flat }) => {
      const random = randomOf(seed);
      const place = (point) => point.map((value) => offset + 50 * value);
      const make = (count) => {
        const positions = new Type(count * 3);
        for (let i = 0; i < count; i++) positions.set(place(SHAPES[shape](random)), i * 3);
        for (const odd of [NaN, Infinity, 5e7, -5e7, 1e38]) positions[Math.floor(random(0, count * 3))] = odd;
        return positions;
      };
      const positions = make(COUNT);
      const meshes = [createMesh(positions, { static: true }), createMesh(positions)];
      const changes = [
        (mesh) => mesh.prepare(),
        (mesh) => mesh.update(more, 4321),
        (mesh) => mesh.hide(flags),
        (mesh) => mesh.update(positions.toReversed().subarray(0, seed % 2 ? 3000 : undefined)),
      ];
      const [more, flags] = [make(9), new Uint8Array(COUNT).map(() => random(0, 2))];
      for (const change of changes) {
        for (const mesh of meshes) change(mesh);
        const size = 10 ** random(0.5, 2.2);
        const depths = { near: 10 ** random(-3, 1), far: 10 ** random(1.5, 4), convention };
        const projection = flat
          ? orthographic({ width: size, height: size, ...depths })
          : perspective({ fovY: size / 80, aspect: 1, ...depths });
        const eye = place(SHAPES.cube(random).map((value) => value * random(0, 2)));
        const matrix = product(projection, lookAt({ eye, target: place([0, 0, 0]), up: [0.1, 0.2, 1], convention }));
        found += expectAlike(...meshes, matrix, randomQueries(random), convention);
      }
      for (const mesh of meshes) mesh.dispose();
    },
    120,
  );
  expect(found).toBeGreaterThan(1e5);
});

test('vertices on the planes of a box are kept or dropped as a sweep would', () => {
  const positions = Float32Array.from(
    { length: 3 * 27_000 },
    (_, i) => Math.floor(Math.floor(i / 3) / 30 ** (i % 3)) % 30,
  );
  const [fixed, ordinary] = [createMesh(positions, { static: true }), createMesh(positions)];
  for (const shift of [0, 1e-6, -1e-6, 4e-6, 1e-4]) {
    const matrix = product(
      orthographic({ left: 4, right: 12, bottom: 4, top: 12, near: -12, far: -4 }),
      translation([shift, shift, shift]),
    );
    expect(expectAlike(fixed, ordinary, matrix, [['cull', {}], ...CALLS.slice(8)])).toBeGreaterThan(0);
  }
});

test('a static mesh has no positions, fills out, and may be made by map', () => {
  const mesh = createMesh(cloud(COUNT), { static: true });
  const options = { viewport, circle: { x: 500, y: 500, radius: 40 } };
  const out = new Uint32Array(COUNT);
  expect(mesh.positions).toBeUndefined();
  expect(mesh.select(CAMERA, { ...options, out }).buffer).toBe(out.buffer);
  expectSame(mesh.select(CAMERA, { ...options, out }), nearplane.select(cloud(COUNT), CAMERA, options));
  expect([cloud(2), cloud(3)].map(createMesh).map(({ positions }) => positions.length)).toEqual([6, 9]);
  expect(() => createMesh(1, { static: 'yes' })).toThrow(/static is 'yes'/);
});

test.each([false, true])('hidden vertices take no part in queries, and hide nothing (static: %s)', (isStatic) => {
  const mesh = createMesh([0, 0, -3, 0, 0, -8], { static: isStatic });
  const middle = { viewport, x: 500, y: 500, radius: 5 };
  const flags = Uint8Array.of(1, 0);
  mesh.hide(flags);
  flags.fill(0);
  expect([mesh.pick(CAMERA, middle), mesh.snap(CAMERA, middle).index, ...mesh.cull(CAMERA)]).toEqual([1, 1, 1]);
  expect(() => mesh.hide([1])).toThrow(/flags.length is 1.*2/);
  expect(() => mesh.hide(Uint32Array.of(0, 1))).toThrow(/flags is a Uint32Array/);
  mesh.hide(null);
  expect(mesh.pick(CAMERA, middle)).toBe(0);
});

test('hiding a vertex is the same as making it NaN, even where the tables lie in another memory', () => {
  const [positions, random] = [cloud(COUNT), randomOf(2)];
  const flags = new Uint8Array(COUNT).map(() => random(0, 2) * 100 * Math.round(random()));
  const gone = positions.map((value, i) => (flags[Math.floor(i / 3)] ? NaN : value));
  const large = ['depthMap', { viewport: { width: 4000, height: 2000 } }];
  for (const mesh of [createMesh(positions), createMesh(positions, { static: true })]) {
    mesh.hide(flags);
    for (const [name, options] of [...CALLS, large]) {
      const source = ['project', 'classify'].includes(name) ? positions : gone;
      expectSame(mesh[name](CAMERA, options), nearplane[name](source, CAMERA, options));
    }
  }
});
