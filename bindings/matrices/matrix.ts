// Matrices as users hold them: sixteen numbers, column by column.

import { finite, wrongType } from '../arguments.js';
import type { Row, Rows } from './vector.js';

/** Sixteen numbers in column-major order, or an object with such `elements` (three.js). */
export type MatrixLike = ArrayLike<number> | { readonly elements: ArrayLike<number> };

interface Numbers {
  readonly length: number;
  [index: number]: number;
}

/** Where a builder may write its matrix: sixteen numbers, or an object with such `elements`. */
export type MatrixOut = Numbers | { readonly elements: Numbers };

function elementsOf(name: string, matrix: MatrixLike): Numbers {
  if (typeof matrix === 'object' && matrix !== null) {
    const elements = 'elements' in matrix ? matrix.elements : matrix;
    if (elements?.length === 16) return elements;
  }
  throw wrongType(name, matrix, '16 numbers, or an object with 16 elements');
}

function rowOf(m: Numbers, row: number): Row {
  return [m[row], m[row + 4], m[row + 8], m[row + 12]];
}

export function readMatrix(name: string, matrix: MatrixLike): Rows {
  const m = elementsOf(name, matrix);
  for (let i = 0; i < 16; i++) if (!Number.isFinite(m[i])) finite(`${name}[${i}]`, m[i]);
  return [rowOf(m, 0), rowOf(m, 1), rowOf(m, 2), rowOf(m, 3)];
}

export function writeMatrix<T extends MatrixOut>(rows: Rows, out: T | undefined): T {
  const result = out === undefined ? new Float64Array(16) : out;
  const m = elementsOf('out', result);
  if (ArrayBuffer.isView(m) && !/Float(32|64)/.test(Object.prototype.toString.call(m))) {
    throw wrongType('out', m, 'a Float64Array, a Float32Array or a plain array');
  }
  if (!rows.every((row) => row.every(Number.isFinite))) {
    throw new RangeError('The matrix overflows: its arguments are too large, or too close together.');
  }
  // Adding 0 turns -0 into 0.
  for (let i = 0; i < 16; i++) m[i] = rows[i & 3][i >> 2] + 0;
  return result as T;
}
