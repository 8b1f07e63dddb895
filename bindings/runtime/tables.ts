// A job's tables lie together: the polygon table, then a raster for each thread that draws.

import type { NumberArray } from '../arguments/arrays.js';
import type { Job } from '../jobs/job.js';

/** Rounds up to whole cache lines, or whole units of another size. */
export function align(bytes: number, unit = 64): number {
  return Math.ceil(bytes / unit) * unit;
}

export function rasterAddress(job: Job, tables: number, layer: number): number {
  return tables + align(job.polygonBytes) + layer * align(job.cells * 8);
}

export function tableBytes(job: Job, layers: number): number {
  return rasterAddress(job, 0, layers);
}

/** A raster's depths and indices. */
export function rasterArrays(job: Job, buffer: ArrayBufferLike, tables: number, layer = 0): NumberArray[] {
  const address = rasterAddress(job, tables, layer);
  return [new Float32Array(buffer, address, job.cells), new Int32Array(buffer, address + job.cells * 4, job.cells)];
}
