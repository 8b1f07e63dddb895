// The kernel's exports. It allocates nothing and keeps no state: every address is the caller's.

export { gather, interleave } from './gather';
export { indexPolygon } from './polygon';
export { clearRaster, mergeRaster } from './raster';
export { run } from './run';

/** Moves bytes within the memory. On shared memory this is far quicker than `copyWithin`. */
export function move(to: usize, from: usize, bytes: usize): void {
  memory.copy(to, from, bytes);
}
