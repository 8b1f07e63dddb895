// Seeded cameras, points and layouts.

import fc from 'fast-check';
import { lookAt, multiply, orthographic, perspective } from 'nearplane';

/** At the origin, looking down -z: 90°, aspect 1, near 1, far 100, on 1000 × 1000 pixels. */
export const LENS = { fovY: Math.PI / 2, aspect: 1, near: 1, far: 100 };
export const CAMERA = perspective(LENS);
export const VIEWPORT = { width: 1000, height: 1000 };

export const CONVENTIONS = ['left', 'right'].flatMap((handedness) =>
  ['zero-to-one', 'minus-one-to-one'].flatMap((depth) =>
    [false, true].flatMap((reversedZ) => [false, true].map((flipY) => ({ handedness, depth, reversedZ, flipY }))),
  ),
);

export const anyConvention = fc.constantFrom(...CONVENTIONS);
export const anySeed = fc.noBias(fc.integer({ min: 1, max: 2 ** 31 - 2 }));
/** Counts on both sides of the kernel's groups and blocks, and of the staging area. */
export const anyCount = fc.oneof(fc.integer({ min: 0, max: 13 }), fc.constantFrom(511, 512, 513, 2047, 2048, 2051));

/** A generator of numbers from `low` to `high`. */
export function randomOf(seed) {
  let state = seed;
  return (low = 0, high = 1) => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return low + ((high - low) * (Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) >>> 0)) / 2 ** 32;
  };
}

export function cloud(count, seed = 1, Type = Float32Array) {
  const random = randomOf(seed);
  return Type.from({ length: count * 3 }, (_, i) => (i % 3 === 2 ? random(-40, 4) : random(-20, 20)));
}

export function pointsOf(array, size = 3) {
  return Array.from({ length: array.length / size }, (_, i) => Array.from(array.subarray(i * size, (i + 1) * size)));
}

/** A camera at `eye` that faces a random way. `at` takes its NDC x and y, and a distance, to the world. */
export function randomCamera(random, eye, lens) {
  const direction = () => [random(-1, 1), random(-1, 1), random(-1, 1)];
  const target = direction().map((step, axis) => eye[axis] + 100 * step);
  const view = lookAt({ eye, target, up: direction(), convention: lens.convention });
  const forward = lens.convention?.handedness === 'left' ? 1 : -1;
  const at = (x, y, distance) => {
    const top = lens.fovY ? distance * Math.tan(lens.fovY / 2) : lens.height / 2;
    const local = [x * top * (lens.aspect ?? lens.width / lens.height), y * top, forward * distance];
    return eye.map((start, axis) => start + local.reduce((sum, value, row) => sum + value * view[axis * 4 + row], 0));
  };
  return { matrix: multiply((lens.fovY ? perspective : orthographic)(lens), view), at };
}

/** Cameras that between them take every path through the kernel, for points within ±`size`. */
export const CAMERA_KINDS = {
  perspective: (size) => ({ fovY: 1, aspect: 1.5, near: size, far: 2.2 * size }),
  'perspective with a close near plane': (size) => ({ fovY: 1, aspect: 1.5, near: size / 1e5, far: 2.2 * size }),
  'infinite perspective': (size) => ({ fovY: 1.4, aspect: 1, near: size, far: Infinity }),
  'oblique near plane': (size) => ({ fovY: 1, aspect: 1.5, near: size, far: 3 * size, oblique: true }),
  telescope: (size) => ({ fovY: 0.004, aspect: 1, near: 300 * size, far: 400 * size, distance: 300 }),
  orthographic: (size) => ({ width: 2 * size, height: size, near: 1.5 * size, far: 2.5 * size }),
  'deep orthographic': (size) => ({ width: 2 * size, height: size, near: 1.5 * size, far: 2000 * size }),
};
export const anyCameraKind = fc.constantFrom(...Object.keys(CAMERA_KINDS));

/** A camera of that kind that looks at the origin from a random side. */
export function cameraOf(kind, size, convention, random) {
  const { oblique, distance = 2, ...lens } = CAMERA_KINDS[kind](size);
  const side = [random(-1, 1), random(-1, 1), random(-1, 1)];
  const eye = side.map((value) => (value * distance * size) / Math.hypot(...side));
  const projection = (lens.fovY ? perspective : orthographic)({ ...lens, convention });
  if (oblique) projection[2] = 0.3;
  return multiply(projection, lookAt({ eye, target: [0, 0, 0], convention }));
}

function strided(
  Type,
  largest,
  { stride = 3, offset = 0, normalized = false, homogeneous = false, Bytes = ArrayBuffer } = {},
) {
  const size = homogeneous ? 4 : 3;
  const signed = !Type.name.startsWith('U');
  return {
    size: normalized ? 1 : largest,
    make(count, random) {
      // The view starts off the buffer's start, and its last record is short.
      const length = count === 0 ? 0 : offset + (count - 1) * stride + size;
      const array = new Type(new Bytes((length + 1) * Type.BYTES_PER_ELEMENT), Type.BYTES_PER_ELEMENT, length);
      for (let i = 0; i < length; i++) array[i] = random(signed ? -largest - 1 : 0, largest + 1);
      const points = Array.from({ length: count }, (_, i) => {
        const start = offset + i * stride;
        if (homogeneous) array[start + 3] = random(1, 3);
        return Array.from(array.subarray(start, start + size), (value) =>
          normalized ? Math.max(value / largest, -1) : value,
        );
      });
      return { positions: { array, stride, offset, normalized, homogeneous }, points };
    },
  };
}

function rearranged(Type, arrange) {
  return {
    size: 10,
    make(count, random) {
      const packed = Type.from({ length: count * 3 }, () => random(-10, 10));
      return { positions: arrange(packed), points: pointsOf(packed) };
    },
  };
}

const separate = (types) => (packed) =>
  Object.fromEntries([...'xyz'].map((name, axis) => [name, types[axis].from(packed.filter((_, i) => i % 3 === axis))]));

/** `make` gives random positions in that layout, within ±`size`, and the points that they stand for. */
export const LAYOUTS = {
  float32: rearranged(Float32Array, (packed) => packed),
  float64: rearranged(Float64Array, (packed) => packed),
  numbers: rearranged(Float64Array, (packed) => [...packed]),
  triples: rearranged(Float64Array, pointsOf),
  'separate float32': rearranged(Float32Array, separate([Float32Array, Float32Array, Float32Array])),
  'separate float64': rearranged(Float64Array, separate([Float64Array, Float64Array, Float64Array])),
  'separate, mixed': rearranged(Float32Array, separate([Float32Array, Float64Array, Float32Array])),
  'float32 after a header': strided(Float32Array, 10, { offset: 2 }),
  'float32, stride 8': strided(Float32Array, 10, { stride: 8, offset: 3 }),
  'float32, stride 41': strided(Float32Array, 10, { stride: 41, offset: 7 }),
  'float32, shared': strided(Float32Array, 10, { stride: 4, Bytes: SharedArrayBuffer }),
  'float64, stride 5': strided(Float64Array, 10, { stride: 5, offset: 1 }),
  'float32 x y z w': strided(Float32Array, 10, { stride: 4, homogeneous: true }),
  'float64 x y z w, stride 6': strided(Float64Array, 10, { stride: 6, homogeneous: true }),
  'int16 x y z w': strided(Int16Array, 32767, { stride: 4, homogeneous: true }),
};
for (const [Type, largest] of [
  [Int8Array, 127],
  [Uint8Array, 255],
  [Uint8ClampedArray, 255],
  [Int16Array, 32767],
  [Uint16Array, 65535],
  [Int32Array, 2 ** 31 - 1],
  [Uint32Array, 2 ** 32 - 1],
]) {
  LAYOUTS[Type.name] = strided(Type, largest);
  LAYOUTS[`normalized ${Type.name}`] = strided(Type, largest, { stride: 4, offset: 1, normalized: true });
}
export const anyLayout = fc.constantFrom(...Object.keys(LAYOUTS));

const STAR = Array.from({ length: 50 }, (_, i) => i).flatMap((i) => {
  const radius = i % 2 ? 200 : 560;
  return [500 + radius * Math.cos((i * Math.PI) / 25), 500 + radius * Math.sin((i * Math.PI) / 25)];
});

/** One call of each operation that a mesh has, as its name and options. */
export const CALLS = [
  ['project', {}],
  ['project', { format: 'xy', viewport: VIEWPORT, mask: 'behind' }],
  ['project', { format: 'xyzw', mask: 'outside' }],
  ['project', { format: 'clip' }],
  ['project', { mask: 'outside' }],
  ['project', { layout: 'separate' }],
  ['classify', {}],
  ['cull', {}],
  ['select', { viewport: VIEWPORT, rect: { x: 100, y: 200, width: 500, height: 400 } }],
  ['select', { viewport: VIEWPORT, polygon: STAR }],
  ['select', { viewport: VIEWPORT, polygon: STAR, occlusion: { cell: 20, tolerance: 0.5 } }],
  ['select', { viewport: VIEWPORT, circle: { x: 500, y: 500, radius: 300 }, occlusion: { cell: 1, tolerance: 0 } }],
  ['pick', { viewport: VIEWPORT, x: 480, y: 510, radius: 90 }],
  ['depthMap', { viewport: { width: 101, height: 75 } }],
  ['depthMap', { viewport: { width: 60, height: 50 }, pointSize: 2 }],
  ['snap', { viewport: VIEWPORT, x: 480, y: 510, radius: 60 }],
  ['screenBounds', { viewport: VIEWPORT }],
];
