// A job's tables lie in one region: the polygon table, then a raster for each thread that draws.

import type { Job } from '../jobs/job.js';
import type { DepthMap } from '../jobs/queries.js';
import type { Kernel } from './kernel.js';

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

export function rasterView(job: Job, buffer: ArrayBufferLike, tables: number, layer = 0): DepthMap {
  const address = rasterAddress(job, tables, layer);
  return {
    depth: new Float32Array(buffer, address, job.cells),
    index: new Int32Array(buffer, address + job.cells * 4, job.cells),
  };
}

/** Merges cells `first` to `end` of a layer into layer 0. */
export function mergeLayer(kernel: Kernel, job: Job, tables: number, layer: number, first: number, end: number): void {
  const into = rasterAddress(job, tables, 0) + first * 4;
  const from = rasterAddress(job, tables, layer) + first * 4;
  kernel.mergeRaster(into, into + job.cells * 4, from, from + job.cells * 4, end - first);
}
