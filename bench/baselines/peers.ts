// The loops that people write today with other libraries, none of which allocates.

import { vec3 as glVec3 } from 'gl-matrix';
import { Camera, Matrix4, Vector3 } from 'three';
import { vec3 as wgpuVec3 } from 'wgpu-matrix';
import { type Floats, VIEWPORT } from '../scenes/cloud.js';
import { inPolygon } from './lasso.js';

/** A point and the matrix as plain arrays of floats, on which both libraries run fastest. */
function plainArrays(matrix: Float64Array): [number[], number[]] {
  return [[0.5, 0.5, 0.5], Array.from(matrix)];
}

export function glMatrixLoop(positions: Float32Array, matrix: Float64Array, out: Float32Array): Float32Array {
  const [point, m] = plainArrays(matrix);
  for (let i = 0; i < positions.length; i += 3) {
    glVec3.transformMat4(point, glVec3.set(point, positions[i], positions[i + 1], positions[i + 2]), m);
    out[i] = point[0];
    out[i + 1] = point[1];
    out[i + 2] = point[2];
  }
  return out;
}

export function wgpuMatrixLoop(positions: Float32Array, matrix: Float64Array, out: Float32Array): Float32Array {
  const [point, m] = plainArrays(matrix);
  for (let i = 0; i < positions.length; i += 3) {
    wgpuVec3.transformMat4(wgpuVec3.set(positions[i], positions[i + 1], positions[i + 2], point), m, point);
    out[i] = point[0];
    out[i + 1] = point[1];
    out[i + 2] = point[2];
  }
  return out;
}

export function threeLoop(positions: Float32Array, matrix: Float64Array, out: Float32Array): Float32Array {
  const point = new Vector3();
  const m = new Matrix4().fromArray(matrix);
  for (let i = 0; i < positions.length; i += 3) point.fromArray(positions, i).applyMatrix4(m).toArray(out, i);
  return out;
}

/** `Vector3.project`, then a point-in-polygon test. */
export function threeLasso(
  positions: Floats,
  matrix: Float64Array,
  polygon: Float64Array,
  out: Uint32Array,
): Uint32Array {
  const point = new Vector3();
  const camera = new Camera();
  camera.projectionMatrix.fromArray(matrix);
  let found = 0;
  for (let i = 0; i < positions.length; i += 3) {
    const { x, y, z } = point.fromArray(positions, i).project(camera);
    if (Math.abs(z) <= 1 && inPolygon(polygon, ((x + 1) * VIEWPORT.width) / 2, ((1 - y) * VIEWPORT.height) / 2))
      out[found++] = i / 3;
  }
  return out.subarray(0, found);
}
