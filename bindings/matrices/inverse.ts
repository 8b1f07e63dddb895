import type { Row, Rows } from './vector.js';

const OTHERS = [
  [1, 2, 3],
  [0, 2, 3],
  [0, 1, 3],
  [0, 1, 2],
];

/** The determinant without one row and one column; with `sign` 1, the sum of the same products. */
function minor(m: Rows, row: number, column: number, sign: number): number {
  const [a, b, c] = OTHERS[row].map((index) => m[index]);
  const [i, j, k] = OTHERS[column];
  return (
    a[i] * (b[j] * c[k] + sign * b[k] * c[j]) +
    sign * a[j] * (b[i] * c[k] + sign * b[k] * c[i]) +
    a[k] * (b[i] * c[j] + sign * b[j] * c[i])
  );
}

export function four<T>(entry: (index: number) => T): [T, T, T, T] {
  return [entry(0), entry(1), entry(2), entry(3)];
}

/** The inverse by cofactors, which keeps the zeros of an affine matrix exact. */
export function inverse(name: string, m: Rows): Rows {
  const cofactors = four((i): Row => four((j) => ((i + j) & 1 ? -1 : 1) * minor(m, i, j, -1)));
  const magnitudes = four((i): Row => four((j) => Math.abs(m[i][j])));
  let determinant = 0;
  let terms = 0;
  for (let j = 0; j < 4; j++) {
    determinant += m[3][j] * cofactors[3][j];
    terms += magnitudes[3][j] * minor(magnitudes, 3, j, 1);
  }
  // A determinant within the rounding of its own terms is noise, whatever the matrix's scale.
  if (!(Math.abs(determinant) > terms * 4 * Number.EPSILON)) {
    throw new RangeError(`${name} is singular, so it has no inverse. Check it for a scale of 0.`);
  }
  return four((i): Row => four((j) => cofactors[j][i] / determinant));
}
