// Writes the rows that a tree's boxes are tested by.

import { BoxRow, Field, Transform } from '../../assembly/record.js';
import type { VertexType } from '../arguments/positions.js';
import { type CheckedViewport, foldViewport } from '../arguments/viewport.js';
import { dot, type Row } from '../matrices/vector.js';
import type { Frustum } from './frustum.js';
import type { Job } from './job.js';
import { depthRow } from './transform.js';

/** A few times what the loops' rounding can come to, as a part of the terms that they add up. */
const MARGIN = 2 ** -14;

function size(row: Row): number {
  return Math.max(Math.abs(row[0]), Math.abs(row[1]), Math.abs(row[2]));
}

/**
 * Writes the planes of a record's window and depth range, and the rows that take a point to the
 * screen. They are for positions from the eye. Without a viewport, the window is the whole frustum.
 */
export function writeBoxRows(record: Float64Array, frustum: Frustum, viewport?: CheckedViewport): void {
  const { eye, origin, clip } = frustum;
  const rows = viewport ? foldViewport(frustum.rows, viewport, clip) : frustum.rows;
  const z = depthRow(frustum);
  const w = rows[3];
  const moved = origin === eye;
  const constant = (row: Row): number => (moved ? row[3] : row[3] + dot(row, eye));
  const [sizeOfW, constantOfW] = [size(w), constant(w)];

  /** The row `sign·(row - edge·w)`. An error in `row / w` may also be a part of `span`. */
  const write = (index: number, sign: number, row: Row, edge: number, span: number): void => {
    const at = Field.BoxRows + index * 6;
    const weight = Math.abs(edge) + span;
    for (let axis = 0; axis < 3; axis++) record[at + axis] = sign * (row[axis] - edge * w[axis]);
    record[at + 3] = sign * (constant(row) - edge * constantOfW);
    record[at + 4] = MARGIN * (size(row) + weight * sizeOfW);
    record[at + 5] = MARGIN * (Math.abs(constant(row)) + weight * Math.abs(constantOfW));
  };
  for (let axis = 0; axis < 2; axis++) {
    const span = viewport ? (axis === 0 ? viewport.width : viewport.height) / 2 : 1;
    write(BoxRow.Planes + 2 * axis, 1, rows[axis], viewport ? record[Field.MinX + axis] : -1, span);
    write(BoxRow.Planes + 2 * axis + 1, -1, rows[axis], viewport ? record[Field.MaxX + axis] : 1, span);
    write(BoxRow.X + axis, 1, rows[axis], 0, span);
  }
  write(BoxRow.Planes + 4, 1, z, record[Field.Transform + Transform.MinZ], 0);
  write(BoxRow.Planes + 5, -1, z, record[Field.Transform + Transform.MaxZ], 0);
  write(BoxRow.W, 1, w, 0, 0);
  write(BoxRow.Depth, 1, frustum.orthographic ? z : w, 0, 0);
  for (let axis = 0; axis < 3; axis++) record[Field.Eye + axis] = eye[axis];
  record[Field.Length] = Field.TreeEnd;
}

/**
 * Lets a job use the mesh's tree, if it has one. A sweep is quicker than a search that would visit
 * more than `share` of the vertices. Call it once the window is final.
 */
export function offerTree(
  job: Job,
  vertices: VertexType,
  frustum: Frustum,
  viewport: CheckedViewport | undefined,
  share: number,
): void {
  // A lens bends the window's sides, and depth is a linear row only where w is 1, or is the depth itself.
  if (
    !vertices.searchable ||
    frustum.lens ||
    !Number.isFinite(dot(frustum.eye, frustum.eye)) ||
    (frustum.orthographic && frustum.rows[3][3] !== 1)
  )
    return;
  for (const record of job.occluders ? [job.record, job.occluders] : [job.record]) {
    writeBoxRows(record, frustum, viewport);
    record[Field.TreeShare] = share;
  }
}
