import { Field, Opcode } from '../../assembly/record.js';
import { optionKeys, readCamera } from '../arguments/camera.js';
import { offerTree } from '../jobs/box-rows.js';
import type { Operation, Output } from '../jobs/job.js';
import { addOccluders, narrowWindow, type Query, startQuery } from '../jobs/query.js';
import { writeCircle } from '../jobs/shapes.js';
import { depthRow } from '../jobs/transform.js';
import { cross, norm } from '../matrices/vector.js';
import type { PickOptions } from './pick.js';

/** The vertex that `snap` found. */
export interface Snapped {
  index: number;
  /** Where it is, in pixels. */
  x: number;
  y: number;
  /** In the units of `depthMap`. */
  depth: number;
}

const KEYS = /* @__PURE__ */ optionKeys('viewport', 'x', 'y', 'radius');
const OUTPUT: Output = { name: 'snap', kind: 'summary', elements: [], width: 0 };

/** What may hide a vertex is looked for this many pixels past the circle, and at least this far from its centre. */
const MARGIN = 2;
const LEAST_REACH = 6;
/** The raster's cells are this many pixels wide, unless it would then have more than so many a side. */
const CELL = 0.5;
const MAX_SIDE = 1024;

/** Lays a raster over the window, on the viewport's own pixels, and says how wide a cell is in units of depth. */
function writeWindowRaster({ job, frustum, viewport }: Query): void {
  const { record } = job;
  const cell = Math.max(
    CELL,
    (record[Field.MaxX] - record[Field.MinX]) / MAX_SIDE,
    (record[Field.MaxY] - record[Field.MinY]) / MAX_SIDE,
  );
  for (let axis = 0; axis < 2; axis++) {
    const corner = axis === 0 ? viewport.x : viewport.y;
    const start = corner + Math.floor(record[Field.MinX + axis] - corner);
    record[Field.RasterX + axis] = start;
    record[Field.Columns + axis] = Math.max(1, Math.floor((record[Field.MaxX + axis] - start) / cell) + 1);
  }
  record[Field.Cell] = cell;
  job.cells = record[Field.Columns] * record[Field.Rows];

  // Only the part of the y row that is across the view moves a point on screen.
  const depth = frustum.orthographic ? depthRow(frustum) : frustum.rows[3];
  const pixel = (2 * norm(depth) ** 2) / (norm(cross(frustum.rows[1], depth)) * viewport.height);
  record[frustum.orthographic ? Field.CellWidth : Field.CellSpread] = cell * pixel;
}

export const SNAP: Operation<PickOptions, Snapped | null> = {
  plan(vertices, camera, options) {
    const query = startQuery(Opcode.Snap, OUTPUT, vertices, readCamera(camera, options, KEYS));
    const { job } = query;
    const { x, y, radius } = options;
    const reach = Math.max(LEAST_REACH, radius + MARGIN);
    narrowWindow(job.record, x - reach, y - reach, x + reach, y + reach);
    writeWindowRaster(query);
    addOccluders(job);
    writeCircle(job.record, options, '');
    job.record[Field.Summary] = Infinity;
    offerTree(job, vertices, query.frustum, query.viewport, Infinity);
    return job;
  },
  join(summaries) {
    const [distance, depth, index, x, y] = summaries.reduce((a, b) =>
      (b[0] - a[0] || b[1] - a[1] || b[2] - a[2]) < 0 ? b : a,
    );
    return distance === Infinity ? null : { index, x, y, depth };
  },
};
