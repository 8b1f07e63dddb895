// The builders against other libraries, where they overlap.

import { mat4 as gl } from 'gl-matrix';
import * as np from 'nearplane/matrices';
import { Matrix4, PerspectiveCamera, Vector3, WebGLCoordinateSystem, WebGPUCoordinateSystem } from 'three';
import { test } from 'vitest';
import { mat4d as wgpu } from 'wgpu-matrix';
import { expectClose } from '../support/assertions.js';

const [left, right, bottom, top, near, far, fovY, aspect] = [-1, 3, -2, 0.5, 2, 50, 0.9, 1.7];
const VOLUME = { left, right, bottom, top, near, far };
const PLANES = [left, right, bottom, top, near, far];
const FOV = { fovY, aspect, near, far };
const VIEW = { eye: [1, 2, 3], target: [-4, 0.5, 1], up: [0.1, 1, 0.3] };
const A = np.multiply(np.perspective(VOLUME), np.lookAt(VIEW));
const B = np.multiply(np.rotation([1, 2, 3], 0.7), np.translation([4, 5, 6]));
const convention = np.WEBGPU;
const reversed = { ...np.WEBGPU, reversedZ: true };
const three = (method, ...rest) => new Matrix4()[method](left, right, top, bottom, near, far, ...rest).elements;

test.each([
  ['gl-matrix perspectiveNO', np.perspective(FOV), gl.perspectiveNO([], fovY, aspect, near, far)],
  ['gl-matrix perspectiveZO', np.perspective({ ...FOV, convention }), gl.perspectiveZO([], fovY, aspect, near, far)],
  [
    'gl-matrix, infinite',
    np.perspective({ ...FOV, far: Infinity }),
    gl.perspectiveNO([], fovY, aspect, near, Infinity),
  ],
  ['gl-matrix frustum', np.perspective(VOLUME), gl.frustum([], ...PLANES)],
  ['gl-matrix orthoNO', np.orthographic(VOLUME), gl.orthoNO([], ...PLANES)],
  ['gl-matrix orthoZO', np.orthographic({ ...VOLUME, convention }), gl.orthoZO([], ...PLANES)],
  ['gl-matrix lookAt', np.lookAt(VIEW), gl.lookAt([], VIEW.eye, VIEW.target, VIEW.up)],
  ['gl-matrix multiply', np.multiply(A, B), gl.multiply([], A, B)],
  ['gl-matrix invert', np.invert(A), gl.invert([], A)],
  ['gl-matrix identity', np.identity(), gl.identity([])],
  ['gl-matrix fromRotation', np.rotation([1, -2, 3], 2.1), gl.fromRotation([], 2.1, [1, -2, 3])],
  ['gl-matrix fromTranslation', np.translation([1, -2, 3]), gl.fromTranslation([], [1, -2, 3])],
  ['gl-matrix fromScaling', np.scaling([1, -2, 3]), gl.fromScaling([], [1, -2, 3])],
  [
    'three.js camera',
    np.perspective(FOV),
    new PerspectiveCamera((fovY * 180) / Math.PI, aspect, near, far).projectionMatrix.elements,
  ],
  ['three.js makePerspective', np.perspective(VOLUME), three('makePerspective', WebGLCoordinateSystem)],
  ['three.js, WebGPU', np.perspective({ ...VOLUME, convention }), three('makePerspective', WebGPUCoordinateSystem)],
  [
    'three.js, reversed',
    np.perspective({ ...VOLUME, convention: reversed }),
    three('makePerspective', WebGPUCoordinateSystem, true),
  ],
  ['three.js makeOrthographic', np.orthographic(VOLUME), three('makeOrthographic', WebGLCoordinateSystem)],
  ['three.js Vector3', np.translation(new Vector3(1, 2, 3)), new Matrix4().makeTranslation(1, 2, 3).elements],
  ['wgpu-matrix perspective', np.perspective({ ...FOV, convention }), wgpu.perspective(fovY, aspect, near, far)],
  [
    'wgpu-matrix perspectiveReverseZ',
    np.perspective({ ...FOV, far: Infinity, convention: reversed }),
    wgpu.perspectiveReverseZ(fovY, aspect, near),
  ],
  ['wgpu-matrix frustum', np.perspective({ ...VOLUME, convention }), wgpu.frustum(...PLANES)],
  ['wgpu-matrix ortho', np.orthographic({ ...VOLUME, convention }), wgpu.ortho(...PLANES)],
  ['wgpu-matrix lookAt', np.lookAt(VIEW), wgpu.lookAt(VIEW.eye, VIEW.target, VIEW.up)],
])('agrees with %s', (_name, ours, theirs) => {
  expectClose(ours, theirs);
});
