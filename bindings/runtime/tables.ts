// A job's tables lie together: the polygon table, then a raster for each thread that draws.

import type { Region } from '../../build/records.js';
import type { NumberArray } from '../arguments/arrays.js';
import type { Job } from '../jobs/job.js';

/** Rounds up to whole cache lines, or whole units of another size. */
export function align(bytes: number, unit = 64): number {
  return Math.ceil(bytes / unit) * unit;
}

/** A depth and an index a cell, and a vector to spare. */
function rasterBytes({ cells }: Job): number {
  return cells > 0 ? cells * 8 + 16 : 0;
}

export function rasterOf(job: Job, tables: number, layer: number): Region {
  return { address: tables + tableBytes(job, layer), bytes: rasterBytes(job) };
}

export function tableBytes(job: Job, layers: number): number {
  return align(job.polygonBytes) + layers * align(rasterBytes(job));
}

/** A raster's depths and indices. */
export function rasterArrays(job: Job, buffer: ArrayBufferLike, tables: number, layer = 0): NumberArray[] {
  const { address } = rasterOf(job, tables, layer);
  return [new Float32Array(buffer, address, job.cells), new Int32Array(buffer, address + job.cells * 4, job.cells)];
}
