import { finite, wrongType } from '../checks/values.js';
import { four, inverse } from './inverse.js';
import { flattenRows, type MatrixLike, type MatrixOut, readMatrix, writeMatrix } from './matrix.js';
import { mix, norm, normalize, type Row, type Rows, readVector, type VectorLike } from './vector.js';

function times(left: Rows, [x, y, z, w]: Rows): Rows {
  return four((i) => mix(1, mix(left[i][0], x, left[i][1], y), 1, mix(left[i][2], z, left[i][3], w)));
}

/** The product of any number of matrices, as a new one. The last applies first: `product(projection, view, model)`. */
export function product(...matrices: MatrixLike[]): Float64Array {
  if (matrices.length === 0) return identity();
  return writeMatrix<Float64Array>(
    matrices.map((matrix, i) => readMatrix(`matrices[${i}]`, matrix)).reduce(times),
    undefined,
  );
}

/** The product `a·b` of just two matrices. A third argument is `out`, and is overwritten: for more, use `product`. */
export function multiply<T extends MatrixOut = Float64Array>(a: MatrixLike, b: MatrixLike, out?: T): T {
  return writeMatrix(times(readMatrix('a', a), readMatrix('b', b)), out);
}

/** The inverse. Throws a `RangeError` if the matrix is singular. */
export function invert<T extends MatrixOut = Float64Array>(matrix: MatrixLike, out?: T): T {
  return writeMatrix(inverse('matrix', readMatrix('matrix', matrix)), out);
}

/** The matrix that changes nothing. */
export function identity<T extends MatrixOut = Float64Array>(out?: T): T {
  return scaling([1, 1, 1], out);
}

/** Moves points by `offset`. */
export function translation<T extends MatrixOut = Float64Array>(offset: VectorLike, out?: T): T {
  const [x, y, z] = readVector('offset', offset);
  return fromRows([1, 0, 0, x, 0, 1, 0, y, 0, 0, 1, z], out);
}

/** Scales each axis by its factor. */
export function scaling<T extends MatrixOut = Float64Array>(factors: VectorLike, out?: T): T {
  const [x, y, z] = readVector('factors', factors);
  return fromRows([x, 0, 0, 0, 0, y, 0, 0, 0, 0, z, 0], out);
}

/**
 * Turns points about an axis through the origin. A positive angle about +z turns +x toward +y.
 * The axis may have any length but 0.
 */
export function rotation<T extends MatrixOut = Float64Array>(axis: VectorLike, radians: number, out?: T): T {
  const given = readVector('axis', axis);
  if (norm(given) === 0) throw new RangeError(`axis is [${given}], but it must have a direction.`);
  const [x, y, z] = normalize(given);
  const sin = Math.sin(finite('radians', radians));
  const cos = Math.cos(radians);
  const along: Row = [x, y, z, 0];
  return writeMatrix(
    [
      mix(x * (1 - cos), along, 1, [cos, -z * sin, y * sin, 0]),
      mix(y * (1 - cos), along, 1, [z * sin, cos, -x * sin, 0]),
      mix(z * (1 - cos), along, 1, [-y * sin, x * sin, cos, 0]),
      [0, 0, 0, 1],
    ],
    out,
  );
}

/** A matrix from numbers as they are printed, row by row, flat or nested: 16, or 12 with 0 0 0 1 appended. */
export function fromRows<T extends MatrixOut = Float64Array>(
  rows: ArrayLike<number> | ArrayLike<ArrayLike<number>>,
  out?: T,
): T {
  const numbers = flattenRows('numbers', rows, 4);
  if (numbers?.length !== 12 && numbers?.length !== 16) {
    throw wrongType('numbers', rows, '12 or 16 numbers, row by row');
  }
  const at = (i: number): number => (i < numbers.length ? finite(`numbers[${i}]`, numbers[i]) : Number(i === 15));
  return writeMatrix(
    four((row) => four((column) => at(row * 4 + column))),
    out,
  );
}
