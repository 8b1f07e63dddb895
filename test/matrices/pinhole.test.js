import { Clip, classify, pinhole, project } from 'nearplane';
import { expect, test } from 'vitest';
import { expectClose } from '../support/assertions.js';
import { CONVENTIONS } from '../support/scenes.js';

const viewport = { width: 1200, height: 400 };
const IMAGE = { ...viewport, near: 0.5, far: 80 };
const INTRINSICS = { fx: 700, fy: 720, cx: 610, cy: 180 };

test.each(CONVENTIONS)("gives OpenCV's pixels under %o", (convention) => {
  const matrix = pinhole({ ...INTRINSICS, ...IMAGE, convention });
  const [u, v, , w] = project([2, -1, 10], matrix, { viewport, convention, format: 'xyzw' });
  expectClose([u, v, w], [(700 * 2) / 10 + 610, (720 * -1) / 10 + 180, 10], 1e-3);
  expect([...classify([0, 0, 0.4, 0, 0, 81, 0, -9, 10], matrix, { convention })]).toEqual([
    Clip.NEAR,
    Clip.FAR,
    Clip.TOP,
  ]);
});

test.each([1, 0.01])('takes a camera matrix with a translation, at scale %d', (scale) => {
  const cameraMatrix = [700, 0, 610, 45, 0, 720, 180, -0.3, 0, 0, 1, 0.005].map((value) => value * scale);
  const [u, v, , w] = project([2, -1, 10], pinhole({ cameraMatrix, ...IMAGE }), { viewport, format: 'xyzw' });
  expectClose([u, v, w], [(1400 + 6100 + 45) / 10.005, (-720 + 1800 - 0.3) / 10.005, 10.005], 1e-3);
});

test('refuses a 3×3 camera matrix, a missing focal length and a near plane at 0', () => {
  expect(() => pinhole({ cameraMatrix: new Array(9).fill(1), ...IMAGE })).toThrow(/length 9.*12 numbers/);
  expect(() => pinhole({ ...INTRINSICS, ...IMAGE, fy: undefined })).toThrow(/fy is undefined/);
  expect(() => pinhole({ ...INTRINSICS, ...IMAGE, near: 0 })).toThrow(/near is 0/);
});
