import {
  DIRECT3D,
  fromRows,
  multiply,
  orthographic,
  perspective,
  perspectiveFromPlanes,
  scaling,
  translation,
} from 'nearplane/matrices';
import { describe, expect, test } from 'vitest';
import { expectClose } from '../support/assertions.js';
import { depthEnds, projectPoint, transform } from '../support/reference.js';
import { CONVENTIONS } from '../support/scenes.js';

const [l, r, b, t, n, f] = [-1, 3, -2, 0.5, 2, 50];
const SIDES = { left: l, right: r, bottom: b, top: t };
const VOLUME = { ...SIDES, near: n, far: f };

/** Each corner of the near plane's rectangle, with where it should land. */
const CORNERS = [
  [l, b, -1, -1],
  [l, t, -1, 1],
  [r, b, 1, -1],
  [r, t, 1, 1],
];

describe.each(CONVENTIONS)('$handedness, $depth, reversedZ $reversedZ, flipY $flipY', (convention) => {
  const forward = convention.handedness === 'left' ? 1 : -1;
  const up = convention.flipY ? -1 : 1;
  const [nearZ, farZ] = depthEnds(convention);

  test("an asymmetric frustum's corners land on the canonical volume's", () => {
    const m = perspective({ ...VOLUME, convention });
    for (const [x, y, toX, toY] of CORNERS) {
      expectClose(projectPoint(m, [x, y, forward * n], { format: 'xyzw' }), [toX, up * toY, nearZ, n]);
      expectClose(projectPoint(m, [(x * f) / n, (y * f) / n, forward * f], { format: 'xyzw' }), [
        toX,
        up * toY,
        farZ,
        f,
      ]);
    }
  });

  test('an infinite far plane holds the directions of the corners', () => {
    const m = perspective({ ...VOLUME, far: Infinity, convention });
    for (const [x, y, toX, toY] of CORNERS) {
      expectClose(projectPoint(m, [x, y, forward * n]), [toX, up * toY, nearZ]);
      expectClose(projectPoint(m, [x, y, forward * n, 0]), [toX, up * toY, farZ]);
    }
  });

  test("an asymmetric box's corners land on the canonical volume's", () => {
    const m = orthographic({ ...VOLUME, near: -n, convention });
    for (const [x, y, toX, toY] of CORNERS) {
      expectClose(transform(m, [x, y, forward * -n]), [toX, up * toY, nearZ, 1]);
      expectClose(transform(m, [x, y, forward * f]), [toX, up * toY, farZ, 1]);
    }
  });

  test('the centred forms are the off-centre one', () => {
    const depths = { near: n, far: f, convention };
    const edges = { left: -3, right: 3, bottom: -2, top: 2, ...depths };
    expectClose(perspective({ width: 6, height: 4, ...depths }), perspective(edges));
    expectClose(perspective({ fovY: Math.PI / 2, aspect: 1.5, ...depths }), perspective(edges));
    expectClose(orthographic({ width: 6, height: 4, ...depths }), orthographic(edges));
  });
});

// biome-ignore format: rows
const perspectiveRows = (third) => [
  (2 * n) / (r - l), 0, (l + r) / (l - r), 0,
  0, (2 * n) / (t - b), (b + t) / (b - t), 0,
  ...third,
  0, 0, 1, 0,
];

test("DIRECT3D gives Direct3D's matrices", () => {
  const convention = DIRECT3D;
  expectClose(
    perspective({ ...VOLUME, convention }),
    fromRows(perspectiveRows([0, 0, f / (f - n), (n * f) / (n - f)])),
  );
  expectClose(
    orthographic({ width: 4, height: 6, near: n, far: f, convention }),
    multiply(scaling([2 / 4, 2 / 6, 1 / (f - n)]), translation([0, 0, -n])),
  );
});

describe('perspectiveFromPlanes', () => {
  test('is the textbook matrix for positive planes', () => {
    const rows = perspectiveRows([0, 0, (f + n) / (n - f), (2 * f * n) / (f - n)]);
    expectClose(perspectiveFromPlanes({ ...SIDES, nearZ: n, farZ: f }), fromRows(rows));
  });

  test('maps negative planes to +1 and -1, with w positive', () => {
    const m = perspectiveFromPlanes({ ...SIDES, nearZ: -n, farZ: -f });
    for (const [x, y, toX, toY] of CORNERS) {
      expectClose(projectPoint(m, [x, y, -n], { format: 'xyzw' }), [toX, toY, 1, n]);
      expectClose(projectPoint(m, [(x * f) / n, (y * f) / n, -f], { format: 'xyzw' }), [toX, toY, -1, f]);
    }
  });
});

const FOV = { fovY: 1, aspect: 1, near: 1, far: 10 };

test.each([
  [() => perspective({ ...FOV, fovY: 60 }), RangeError, /fovY is 60.*radians.*60 \* Math.PI \/ 180/],
  [() => perspective({ ...FOV, fovY: 0 }), RangeError, /fovY is 0.*radians/],
  [() => perspective({ ...FOV, near: 0 }), RangeError, /near is 0.*above 0/],
  [() => perspective({ ...FOV, far: -5 }), RangeError, /far is -5/],
  [() => perspective({ ...FOV, far: 1 }), RangeError, /near and far are both 1/],
  [() => perspective({ ...FOV, aspect: undefined }), TypeError, /aspect is undefined/],
  [() => perspective({ ...FOV, aspect: Number.NaN }), RangeError, /aspect is NaN/],
  [() => perspective({ ...FOV, width: 2 }), TypeError, /just one of/],
  [() => perspective({ fov: 1, near: 1, far: 2 }), TypeError, /has \{ fov, near, far \}.*fovY/],
  [() => perspective(1, 1, 1, 10), TypeError, /options is 1.*fovY/],
  [() => perspective({ ...FOV, convention: 'webgpu' }), TypeError, /convention is 'webgpu'.*WEBGPU/],
  [
    () => perspective({ ...FOV, convention: { handedness: 'up', depth: 'zero-to-one' } }),
    RangeError,
    /'left' or 'right'/,
  ],
  [() => perspective({ ...VOLUME, right: l }), RangeError, /left and right are both -1/],
  [() => perspective({ width: 1e-320, height: 1, near: 1, far: 2 }), RangeError, /overflows/],
  [() => orthographic({ ...VOLUME, far: Infinity }), RangeError, /far is Infinity/],
  [() => orthographic(FOV), TypeError, /just one of \{ width/],
  [() => perspectiveFromPlanes({ ...SIDES, nearZ: -1, farZ: 10 }), RangeError, /farZ is 10.*same side/],
  [() => perspectiveFromPlanes({ ...SIDES, nearZ: 0, farZ: 10 }), RangeError, /nearZ is 0/],
])('refuses %s', (call, type, message) => {
  expect(call).toThrow(type);
  expect(call).toThrow(message);
});
