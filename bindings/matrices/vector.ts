// Vectors and matrix rows, as tuples. A row's first three numbers serve as a vector.

import { finite, wrongType } from '../checks/values.js';

/** Three numbers, or an object with `x`, `y` and `z` such as a three.js `Vector3`. */
export type VectorLike = ArrayLike<number> | { readonly x: number; readonly y: number; readonly z: number };

export type Vector = [number, number, number];
export type Row = [number, number, number, number];
/** A matrix by its rows, which give clip x, y, z and w. */
export type Rows = readonly [Row, Row, Row, Row];

export function readVector(name: string, vector: VectorLike): Vector {
  if (typeof vector === 'object' && vector !== null) {
    if ('x' in vector) {
      return [finite(`${name}.x`, vector.x), finite(`${name}.y`, vector.y), finite(`${name}.z`, vector.z)];
    }
    if (vector.length === 3) {
      return [finite(`${name}[0]`, vector[0]), finite(`${name}[1]`, vector[1]), finite(`${name}[2]`, vector[2])];
    }
  }
  throw wrongType(name, vector, '[x, y, z] or { x, y, z }');
}

export function dot(a: Vector | Row, b: Vector | Row): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector | Row, b: Vector | Row): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** By `sqrt`, which every engine rounds alike; `Math.hypot` differs between them. */
export function norm(a: Vector | Row): number {
  return Math.sqrt(dot(a, a));
}

export function normalize(a: Vector): Vector {
  const length = norm(a);
  return [a[0] / length, a[1] / length, a[2] / length];
}

/** The row `p·a + q·b`. */
export function mix(p: number, a: Row, q: number, b: Row): Row {
  return [p * a[0] + q * b[0], p * a[1] + q * b[1], p * a[2] + q * b[2], p * a[3] + q * b[3]];
}
