// Finds where a matrix's camera is, and decides how precisely its vertices must be computed.
// docs/accuracy.md gives the reasoning.

import { Lens } from '../../assembly/record.js';
import type { Frame } from '../matrices/convention.js';
import { cross, dot, mix, type Row, type Rows, type Vector } from '../matrices/vector.js';
import type { Packing } from './positions.js';

export interface Camera {
  /** `Centred`, `Offset`, `Affine` or `Precise`. A view may still turn a perspective `Oblique`. */
  readonly lens: Lens;
  readonly orthographic: boolean;
  /** The point to take off each position, and the matrix for what is left. */
  readonly origin: Vector;
  readonly rows: Rows;
  /** The axis that weighs most in w. */
  readonly pivot: number;
  /** How far a vertex in the frustum can be from the origin along each axis, for each unit of w. */
  readonly reach: Vector;
}

/** Float32's relative rounding error, times the roundings between a position and its x or y. */
const ROUNDING = 6 * 2 ** -24;
/** The error allowed in NDC: 0.048 px across 3840. */
const BUDGET = 2.5e-5;
/** The part of it that float32 rounding may take. */
const ROUNDING_BUDGET = 1.6e-5;

const ZERO: Vector = [0, 0, 0];

/** The most that a row's x, y and z terms can add up to within `reach`, signs aside. */
export function spread(row: Row, reach: Vector): number {
  return Math.abs(row[0]) * reach[0] + Math.abs(row[1]) * reach[1] + Math.abs(row[2]) * reach[2];
}

/** The same for what is left of a row when the multiple of w that clears its pivot is taken out. */
export function spreadBesideW(row: Row, w: Row, pivot: number, reach: Vector): number {
  return spread(mix(1, row, -row[pivot] / w[pivot], w), reach);
}

function moved(row: Row, origin: Vector): Row {
  return [row[0], row[1], row[2], dot(row, origin) + row[3]];
}

export function moveRows(rows: Rows, origin: Vector): Rows {
  return [moved(rows[0], origin), moved(rows[1], origin), moved(rows[2], origin), moved(rows[3], origin)];
}

function isOrthographic(w: Row): boolean {
  return w[0] === 0 && w[1] === 0 && w[2] === 0;
}

/** The z row that is 0 on an orthographic near plane, and w on its far plane. */
export function boxDepth(rows: Rows, { nearZ, farZ }: Frame): Row {
  return mix(1 / (farZ - nearZ), rows[2], -nearZ / (farZ - nearZ), rows[3]);
}

/**
 * The apex of the view volume (the eye, or the middle of an orthographic near plane), where x, y
 * and depth are all 0, and the volume's reach from it. Neither is finite for a singular matrix.
 */
export function locate(rows: Rows, frame: Frame): { apex: Vector; reach: Vector } {
  const x = rows[0];
  const y = rows[1];
  const depth = isOrthographic(rows[3]) ? boxDepth(rows, frame) : rows[3];
  // The columns of the inverse of the three rows' x y z part, times its determinant.
  const a = cross(y, depth);
  const b = cross(depth, x);
  const c = cross(x, y);
  const scale = 1 / dot(x, a);
  const apex = (i: number): number => -(a[i] * x[3] + b[i] * y[3] + c[i] * depth[3]) * scale;
  const reach = (i: number): number => (Math.abs(a[i]) + Math.abs(b[i]) + Math.abs(c[i])) * Math.abs(scale);
  return { apex: [apex(0), apex(1), apex(2)], reach: [reach(0), reach(1), reach(2)] };
}

/** How many times float32's rounding is magnified in a perspective's x or y. */
function magnification(row: Row, w: Row, pivot: number, reach: Vector): number {
  return spreadBesideW(row, w, pivot, reach) + (1 + Math.abs(row[pivot] / w[pivot])) * spread(w, reach);
}

function pivotOf(w: Row): number {
  const larger = Math.abs(w[0]) > Math.abs(w[1]) ? 0 : 1;
  return Math.abs(w[larger]) > Math.abs(w[2]) ? larger : 2;
}

export function readCamera(given: Rows, frame: Frame, { double, components }: Packing): Camera {
  const { apex, reach } = locate(given, frame);
  const orthographic = isOrthographic(given[3]);
  // A matrix that moves nothing, such as the identity, is exact as it stands.
  const still = orthographic && given[0][3] === 0 && given[1][3] === 0 && given[2][3] === 0;
  // The origin must be a value that the positions' own type can subtract without error.
  const origin: Vector = still
    ? ZERO
    : double
      ? apex
      : [Math.fround(apex[0]), Math.fround(apex[1]), Math.fround(apex[2])];
  const rows = moveRows(given, origin);
  const x = rows[0];
  const y = rows[1];
  const w = rows[3];
  const pivot = pivotOf(w);

  const rounding =
    ROUNDING *
    (orthographic
      ? Math.max(spread(x, reach), spread(y, reach))
      : Math.max(magnification(x, w, pivot, reach), magnification(y, w, pivot, reach)));
  const fits = rounding <= ROUNDING_BUDGET && Number.isFinite(w[3]);
  if (!fits || components === 4 || (orthographic && w[3] !== 1)) {
    return { lens: Lens.Precise, orthographic, origin: ZERO, rows: given, pivot: 2, reach };
  }
  if (orthographic) return { lens: Lens.Affine, orthographic, origin, rows, pivot, reach };

  // What rounding left between the origin and the eye matters most at the smallest w that has a
  // depth within ±1. If it is within budget even there, the kernel need not add it.
  const z = rows[2];
  const share = z[pivot] / w[pivot];
  const nearest = Math.abs(z[3] - share * w[3]) / (1 + Math.abs(share) + spreadBesideW(z, w, pivot, reach));
  const offset = Math.max(Math.abs(x[3]), Math.abs(y[3])) + Math.abs(w[3]);
  const lens = offset <= (BUDGET - rounding) * nearest ? Lens.Centred : Lens.Offset;
  return { lens, orthographic, origin, rows, pivot, reach };
}
