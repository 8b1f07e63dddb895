import fc from 'fast-check';
import {
  Clip,
  classify,
  createMesh,
  cull,
  identity,
  perspective,
  project,
  rotation,
  scaling,
  unproject,
  WEBGPU,
} from 'nearplane';
import { describe, expect, test } from 'vitest';
import { expectClose, expectSame, forAll } from '../support/assertions.js';
import { classifyPoint, doubtfulBits, projectPoint, transform } from '../support/reference.js';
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
  LENS,
  pointsOf,
  randomOf,
  VIEWPORT,
} from '../support/scenes.js';

const viewport = VIEWPORT;
const FRONT_AND_BACK = new Float32Array([1, 1, -5, -1, -1, 5]);

describe('a vertex and its mirror image behind the camera', () => {
  test('land on the same pixel', () => {
    expect([...project(FRONT_AND_BACK, CAMERA, { viewport, format: 'xy' })]).toEqual([600, 400, 600, 400]);
  });

  test('are told apart by w, classify, cull and mask', () => {
    const withW = project(FRONT_AND_BACK, CAMERA, { viewport, format: 'xyzw' });
    expect([withW[3], withW[7]]).toEqual([5, -5]);
    const bits = classify(FRONT_AND_BACK, CAMERA);
    expect([bits[0], bits[1] & Clip.BEHIND]).toEqual([0, Clip.BEHIND]);
    expect([...cull(FRONT_AND_BACK, CAMERA)]).toEqual([0]);
    const masked = project(FRONT_AND_BACK, CAMERA, { viewport, format: 'xy', mask: 'behind' });
    expect([...masked]).toEqual([600, 400, Number.NaN, Number.NaN]);
  });
});

test('under WEBGPU, a vertex three quarters of the way to the near plane is NEAR', () => {
  const convention = WEBGPU;
  expect([...classify([0, 0, -0.75], perspective({ ...LENS, convention }), { convention })]).toEqual([Clip.NEAR]);
});

test('w = 0 divides as IEEE does, and counts as behind', () => {
  const [x, y] = project([1, 0, 0], CAMERA);
  expect([Math.abs(x), y]).toEqual([Infinity, Number.NaN]);
  expect(classify([1, 0, 0], CAMERA)[0] & Clip.BEHIND).toBe(Clip.BEHIND);
});

test('the identity changes no bit', () => {
  const positions = cloud(100).map((value, i) => value * 10 ** -(i % 9));
  expectSame(project(positions, identity()), positions);
});

test('a matrix that flattens the scene still projects, but cannot be undone', () => {
  expect([...project([1, 2, 3], scaling([2, 2, 0]))]).toEqual([2, 4, 0]);
  expect(() => unproject([1, 2, 3], scaling([2, 2, 0]))).toThrow(/matrix is singular/);
});

test('a model matrix transforms points far outside any view volume', () => {
  expectClose(project([1000, 0, 7], rotation([0, 0, 1], Math.PI / 2)), [0, 1000, 7], 1e-4);
});

const SCENE = { layout: anyLayout, kind: anyCameraKind, convention: anyConvention, count: anyCount, seed: anySeed };

function build({ layout, kind, convention, count, seed }) {
  const random = randomOf(seed);
  const { size, make } = LAYOUTS[layout];
  return { ...make(count, random), size, matrix: cameraOf(kind, size, convention, random) };
}

const anyViewport = fc.constantFrom(undefined, viewport, {
  x: 30,
  y: -20,
  width: 640,
  height: 480,
  origin: 'bottom-left',
});

describe('in any layout, convention and count', () => {
  test('project agrees with float64 in every format, one-shot and resident', () => {
    const format = fc.constantFrom('xyz', 'xy', 'xyzw', 'clip');
    forAll(
      { ...SCENE, format, viewport: anyViewport },
      (scene) => {
        const { positions, points, matrix } = build(scene);
        const options = { format: scene.format, viewport: scene.viewport, convention: scene.convention };
        const actual = project(positions, matrix, options);
        const width = scene.format === 'xy' ? 2 : scene.format === 'xyz' ? 3 : 4;
        expect(actual.length).toBe(scene.count * width);
        points.forEach((point, i) => {
          const [x, y, z, w] = transform(matrix, point);
          // Beside the camera, rounding grows with the square of the distance off screen.
          const off = Math.max(1, ...[x, y, z].map((value) => Math.abs(value / w))) ** 2;
          const scale = (at) =>
            (at < 2 && scene.viewport ? 500 : 1) * (at === 3 || scene.format === 'clip' ? Math.abs(w) : 1);
          expectClose(
            actual.subarray(i * width, (i + 1) * width),
            projectPoint(matrix, point, options),
            (at) => 2.5e-5 * off * scale(at),
          );
        });
        const mesh = createMesh(positions);
        expectSame(mesh.project(matrix, options), actual);
        mesh.dispose();
      },
      600,
    );
  });

  test('classify agrees with float64, and cull and the masks with classify', () => {
    forAll(
      { ...SCENE, format: fc.constantFrom('xyz', 'xy', 'xyzw'), viewport: anyViewport },
      (scene) => {
        const { positions, points, matrix, size } = build(scene);
        const { convention } = scene;
        const bits = classify(positions, matrix, { convention });
        points.forEach((point, i) => {
          const wrong = bits[i] ^ classifyPoint(matrix, point, convention);
          if (wrong)
            expect(
              wrong & ~doubtfulBits(matrix, point, convention, size * (scene.kind === 'telescope' ? 3e-3 : 1e-4)),
            ).toBe(0);
        });
        expect([...cull(positions, matrix, { convention })]).toEqual([...bits.keys()].filter((i) => bits[i] === 0));

        const options = { convention, format: scene.format, viewport: scene.viewport };
        const plain = project(positions, matrix, options);
        for (const [mask, hides] of [
          ['behind', Clip.BEHIND],
          ['outside', 255],
        ]) {
          const expected = plain.map((value, i) =>
            bits[Math.floor(i / scene.format.length)] & hides ? Number.NaN : value,
          );
          expectSame(project(positions, matrix, { ...options, mask }), expected);
        }
      },
      400,
    );
  });

  test('unproject undoes a float64 projection', () => {
    forAll({ ...SCENE, viewport: anyViewport }, (scene) => {
      const { points, matrix, size } = build(scene);
      const options = { viewport: scene.viewport, convention: scene.convention };
      const world = unproject(
        points.map((point) => projectPoint(matrix, point, options)),
        matrix,
        options,
      );
      expectClose(
        world,
        points.flatMap(([x, y, z, w = 1]) => [x / w, y / w, z / w]),
        size * 1e-7,
      );
    });
  });

  test('unproject reads its input as project does', () => {
    forAll(SCENE, (scene) => {
      const { positions, points, size } = build(scene);
      const expected = points.flatMap(([x, y, z, w = 1]) => [x / w / 2, y / w / 4, z / w / 8]);
      expectClose(unproject(positions, scaling([2, 4, 8])), expected, size * 1e-7);
    });
  });

  test('unproject after project returns to the vertices in the frustum', () => {
    const kind = fc.constantFrom('perspective', 'infinite perspective', 'oblique near plane', 'orthographic');
    forAll({ ...SCENE, kind, viewport: anyViewport }, (scene) => {
      const { positions, points, matrix, size } = build(scene);
      const options = { viewport: scene.viewport, convention: scene.convention };
      const world = pointsOf(unproject(project(positions, matrix, options), matrix, options));
      for (const i of cull(positions, matrix, options)) {
        const [x, y, z, w = 1] = points[i];
        expectClose(world[i], [x / w, y / w, z / w], size * 2e-5);
      }
    });
  });
});

test.each([Float32Array, Float64Array])('a vertex gives the same bits wherever it stands (%o)', (Type) => {
  forAll(
    { kind: anyCameraKind, seed: anySeed, skip: fc.integer({ min: 1, max: 2100 }) },
    ({ kind, seed, skip }) => {
      const positions = cloud(2103, seed, Type);
      const matrix = cameraOf(kind, 20, undefined, randomOf(seed));
      expectSame(project(positions.subarray(skip * 3), matrix), project(positions, matrix).subarray(skip * 3));
    },
    40,
  );
});

test("an infinite vertex lands on its axis's vanishing point or nowhere, and a NaN lands nowhere", () => {
  const bad = fc.constantFrom(Number.NaN, Infinity, -Infinity);
  forAll(
    { kind: anyCameraKind, seed: anySeed, axis: fc.nat(2), bad, Type: fc.constantFrom(Float32Array, Float64Array) },
    ({ kind, seed, axis, bad, Type }) => {
      const vertex = cloud(1, seed, Type).with(axis, bad);
      const matrix = cameraOf(kind, 20, undefined, randomOf(seed));
      expectSame(project(vertex, matrix, { format: 'xy', mask: 'outside' }), Float32Array.of(NaN, NaN));
      const ndc = project(vertex, matrix, { format: 'xy' });
      if (!ndc.every(Number.isFinite)) return;
      expect(bad).not.toBeNaN();
      const [x, y, , w] = matrix.slice(4 * axis);
      expectClose(ndc, [x / w, y / w], 1e-5 * (1 + Math.hypot(x / w, y / w)));
    },
  );
});

test('a vertex that is not finite is INVALID, and spoils nothing else', () => {
  const bad = fc.constantFrom(Number.NaN, Infinity, -Infinity);
  forAll(
    { kind: anyCameraKind, seed: anySeed, at: fc.nat(32), bad, Type: fc.constantFrom(Float32Array, Float64Array) },
    ({ kind, seed, at, bad, Type }) => {
      const clean = cloud(11, seed, Type);
      const matrix = cameraOf(kind, 20, undefined, randomOf(seed));
      const spoilt = clean.with(at, bad);
      const vertex = Math.floor(at / 3);
      const others = (array) => array.filter((_, i) => Math.floor(i / 3) !== vertex);
      expectSame(others(project(spoilt, matrix)), others(project(clean, matrix)));
      expectSame(classify(spoilt, matrix), classify(clean, matrix).with(vertex, Clip.INVALID));
      expectSame(
        cull(spoilt, matrix),
        cull(clean, matrix).filter((i) => i !== vertex),
      );
    },
  );
});

test.each([
  [[1, 2, 3], {}, TypeError, /matrix is an Array of length 3/],
  [CAMERA.with(3, Infinity), {}, RangeError, /matrix\[3\] is Infinity/],
  [CAMERA, { format: 'xz' }, RangeError, /format is 'xz'.*'xyz' or 'xy' or 'xyzw' or 'clip'/],
  [CAMERA, { mask: true }, RangeError, /mask is true.*'behind' or 'outside'/],
  [CAMERA, { viewport: { width: 0, height: 5 } }, RangeError, /viewport.width is 0/],
  [CAMERA, { viewport: [0, 0, 5, 5] }, TypeError, /viewport is an Array.*\{ width, height \}/],
  [CAMERA, { viewport: { ...viewport, origin: 'centre' } }, RangeError, /viewport.origin is 'centre'/],
  [CAMERA, { convention: { ...WEBGPU, flipY: 1 } }, TypeError, /convention.flipY is 1/],
])('project refuses bad arguments, and writes nothing (%#)', (matrix, options, type, message) => {
  const out = new Float32Array(8).fill(7);
  const call = () => project(FRONT_AND_BACK, matrix, { ...options, out });
  expect(call).toThrow(type);
  expect(call).toThrow(message);
  expect([...new Set(out)]).toEqual([7]);
});

test('an array in place of the options is refused, not ignored', () => {
  expect(() => project(FRONT_AND_BACK, CAMERA, new Float32Array(6))).toThrow(/options is a Float32Array.*out/);
});

test('every mask, format and layout gives the unmasked bits, or NaN as classify says', () => {
  const arbitraries = {
    seed: anySeed,
    kind: anyCameraKind,
    convention: anyConvention,
    layout: anyLayout,
    count: anyCount,
  };
  forAll(
    arbitraries,
    ({ seed, kind, convention, layout, count }) => {
      const random = randomOf(seed);
      const { positions } = LAYOUTS[layout].make(count, random);
      const matrix = cameraOf(kind, LAYOUTS[layout].size / 2, convention, random);
      const bits = classify(positions, matrix, { convention });
      for (const format of ['xy', 'xyz', 'xyzw', 'clip']) {
        const options = { convention, format, viewport: seed % 2 ? viewport : undefined };
        const plain = project(positions, matrix, options);
        for (const [mask, flags] of [
          [undefined, 0],
          ['behind', Clip.BEHIND],
          ['outside', 255],
        ]) {
          const expected = plain.map((value, i) => (bits[Math.floor(i / format.length)] & flags ? NaN : value));
          expectSame(project(positions, matrix, { ...options, mask }), expected);
          const axes = [...'xyzw'.slice(0, format.length)].map((axis, at) => [
            axis,
            expected.filter((_, i) => i % format.length === at),
          ]);
          expectSame(project(positions, matrix, { ...options, mask, layout: 'separate' }), Object.fromEntries(axes));
        }
      }
    },
    80,
  );
});
