// Writes the rows that a tree's boxes are tested by.

import type { BoxRowRecord, BoxTestsRecord, WindowValues } from '../../build/records.js';
import type { VertexType } from '../arguments/positions.js';
import { type CheckedViewport, foldViewport } from '../arguments/viewport.js';
import { dot, type Row } from '../matrices/vector.js';
import type { Frustum } from './frustum.js';
import type { DepthRange } from './transform.js';

/** A few times what the loops' rounding can come to, as a part of the terms that they add up. */
const MARGIN = 2 ** -14;
/** Near an underflow, rounding is no longer a part of the terms, so none counts as less than this. */
const LEAST_TERM = 2 ** -100;

/** Without a viewport, the window is the whole frustum, in NDC. */
const WHOLE: WindowValues = { minX: -1, minY: -1, maxX: 1, maxY: 1 };

function size(row: Row): number {
  return Math.max(Math.abs(row[0]), Math.abs(row[1]), Math.abs(row[2]));
}

/** The constant that one of a frustum's rows has for positions less the eye. */
function constantFromEye({ origin, eye }: Frustum, row: Row): number {
  return origin === eye ? row[3] : row[3] + dot(row, eye);
}

/** A lens bends the window's sides, and depth is a linear row only where w is 1, or is the depth itself. */
export function canSearch({ searchable }: VertexType, { lens, eye, orthographic, rows }: Frustum): boolean {
  return searchable === true && !lens && Number.isFinite(dot(eye, eye)) && (!orthographic || rows[3][3] === 1);
}

/** Writes the planes of a window and a depth range, and the rows that take a point to the screen. */
export function writeBoxTests(
  tests: BoxTestsRecord,
  frustum: Frustum,
  { z, minZ, maxZ }: DepthRange,
  viewport?: CheckedViewport,
  window = WHOLE,
): void {
  const rows = viewport ? foldViewport(frustum.rows, viewport, frustum.clip) : frustum.rows;
  const w = rows[3];
  const sizeOfW = size(w);
  const constantOfW = constantFromEye(frustum, w);

  /** The row `sign·(row - edge·w)`. An error in `row / w` may also be a part of `span`. */
  const write = (to: BoxRowRecord, sign: number, row: Row, edge: number, span: number): void => {
    const weight = Math.abs(edge) + span + LEAST_TERM;
    const constant = constantFromEye(frustum, row);
    for (let axis = 0; axis < 3; axis++) to.byAxis[axis] = sign * (row[axis] - edge * w[axis]);
    to.constant = sign * (constant - edge * constantOfW);
    to.marginByDistance = MARGIN * (size(row) + weight * sizeOfW + LEAST_TERM);
    to.margin = MARGIN * (Math.abs(constant) + weight * Math.abs(constantOfW) + LEAST_TERM);
  };
  const { planes } = tests;
  const across = viewport ? viewport.width / 2 : 1;
  const down = viewport ? viewport.height / 2 : 1;
  write(planes[0], 1, rows[0], window.minX, across);
  write(planes[1], -1, rows[0], window.maxX, across);
  write(planes[2], 1, rows[1], window.minY, down);
  write(planes[3], -1, rows[1], window.maxY, down);
  write(planes[4], 1, z, minZ, 0);
  write(planes[5], -1, z, maxZ, 0);
  write(tests.x, 1, rows[0], 0, across);
  write(tests.y, 1, rows[1], 0, down);
  write(tests.w, 1, w, 0, 0);
  write(tests.depth, 1, frustum.orthographic ? z : w, 0, 0);
  tests.minX = window.minX;
  tests.minY = window.minY;
  tests.maxX = window.maxX;
  tests.maxY = window.maxY;
  for (let axis = 0; axis < 3; axis++) tests.eye[axis] = frustum.eye[axis];
}
