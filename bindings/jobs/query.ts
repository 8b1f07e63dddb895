// What the questions asked of a screen have in common: a window, and perhaps a raster.

import { Field, Opcode } from '../../assembly/record.js';
import { type CheckedCamera, requireViewport } from '../arguments/camera.js';
import type { VertexType } from '../arguments/positions.js';
import type { CheckedViewport, ViewportLike } from '../arguments/viewport.js';
import type { ConventionOptions } from '../matrices/convention.js';
import { analyse, type Frustum } from './frustum.js';
import { type Job, type Output, startJob } from './job.js';
import { SLACK, writeFrustum } from './transform.js';

/** Options of `screenBounds`, which the other screen queries extend. */
export interface ScreenOptions extends ConventionOptions {
  /** Required, unless the camera has one. */
  viewport?: ViewportLike;
}

export interface Query {
  readonly job: Job;
  readonly frustum: Frustum;
  readonly viewport: CheckedViewport;
}

/** Holds 7680 × 4320, in 268 MB. */
const MAX_CELLS = 2 ** 25;
/** The kernel counts columns and rows in float32. */
const MAX_SIDE = 2 ** 23;

/** Starts a query whose window is the whole frustum. */
export function startQuery(opcode: Opcode, output: Output, vertices: VertexType, camera: CheckedCamera): Query {
  const viewport = requireViewport(camera);
  const { x, y, width, height } = viewport;
  const frustum = analyse(camera, vertices);
  const job = startJob(opcode, output, vertices);
  const { record } = job;
  writeFrustum(record, Field.Transform, frustum, viewport);
  record[Field.MinX] = x - (width * SLACK) / 2;
  record[Field.MinY] = y - (height * SLACK) / 2;
  record[Field.MaxX] = x + width * (1 + SLACK / 2);
  record[Field.MaxY] = y + height * (1 + SLACK / 2);
  return { job, frustum, viewport };
}

export function narrowWindow(record: Float64Array, minX: number, minY: number, maxX: number, maxY: number): void {
  // Rounded as the kernel compares them, so the polygon's grid has one origin in both precisions.
  record[Field.MinX] = Math.fround(Math.max(record[Field.MinX], minX));
  record[Field.MinY] = Math.fround(Math.max(record[Field.MinY], minY));
  record[Field.MaxX] = Math.fround(Math.min(record[Field.MaxX], maxX));
  record[Field.MaxY] = Math.fround(Math.min(record[Field.MaxY], maxY));
}

/** Lays a raster over the viewport. `mend` says what to use in place of one that is too large. */
export function writeRaster({ job, viewport }: Query, cell: number, columns: number, rows: number, mend: string): void {
  if (columns * rows > MAX_CELLS || Math.max(columns, rows) > MAX_SIDE) {
    throw new RangeError(
      `viewport is ${viewport.width} × ${viewport.height}, which makes ${columns} × ${rows} cells, but the limit is ${MAX_CELLS} in all and ${MAX_SIDE} a side. Use ${mend}.`,
    );
  }
  job.cells = columns * rows;
  job.record[Field.RasterX] = viewport.x;
  job.record[Field.RasterY] = viewport.y;
  job.record[Field.Cell] = cell;
  job.record[Field.Columns] = columns;
  job.record[Field.Rows] = rows;
}

/** All jobs share it, as they do their first record. */
let scratch: Float64Array | undefined;

/** Has the job's raster drawn first, by the record as it is now, and returns that pass's record. */
export function addOccluders(job: Job): Float64Array {
  scratch ??= new Float64Array(Field.Count);
  scratch.set(job.record);
  job.occluders = scratch;
  job.occluders[Field.Opcode] = Opcode.Draw;
  return job.occluders;
}
