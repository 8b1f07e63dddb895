// Draws a surface into a raster.

import { Field } from '../../assembly/record.js';
import type { CheckedCamera } from '../arguments/camera.js';
import type { CheckedViewport } from '../arguments/viewport.js';
import { type Job, keep } from '../jobs/job.js';
import { planCorners } from './jobs.js';
import type { SurfaceData } from './surface-data.js';

/** Triangles are clipped only past a frustum so many times as wide. */
export const GUARD = 2;
/** With the guard, this keeps corners within the ±16384 pixels that the kernel can round to its grid. */
const MAX_SIDE = 8192;

/** A part of a viewport, in whole pixels from its corner. */
export interface Pixels {
  left: number;
  top: number;
  columns: number;
  rows: number;
}

export function planDraw(
  data: SurfaceData,
  camera: CheckedCamera,
  viewport: CheckedViewport,
  pixels: Pixels,
  front: boolean,
): Job {
  const { width, height } = viewport;
  if (Math.max(width, height) > MAX_SIDE) {
    throw new RangeError(
      `viewport is ${width} × ${height}, but a surface is drawn at up to ${MAX_SIDE} pixels a side. Use a smaller one.`,
    );
  }
  // The kernel has the first pixel's centre at 0.
  const job = planCorners(
    data.type,
    camera,
    { ...viewport, x: -pixels.left - 0.5, y: -pixels.top - 0.5 },
    GUARD,
    front,
  );
  job.record[Field.Columns] = pixels.columns;
  job.record[Field.Rows] = pixels.rows;
  job.cells = pixels.columns * pixels.rows;
  return keep(job);
}

/** A raster, and the slack that drawing needs. */
export function rasterBytes({ cells }: Job): number {
  return cells * 8 + 16;
}

export function draw(data: SurfaceData, job: Job, raster: number): void {
  const { kernel } = data.workspace;
  const address = data.begin(job, raster);
  kernel.clearRaster(raster, job.cells);
  kernel.projectCorners(address, data.type.count);
  kernel.drawTriangles(address);
}
