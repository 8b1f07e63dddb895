// The kernel's exports. It allocates nothing and keeps no state: every address is the caller's.

export { indexPolygon } from './finish/polygon';
export { clearRaster, mergeRaster } from './finish/raster';
export { clearZ, gather, interleave, separate } from './load/gather';
export { run } from './run';

/** Moves bytes within the memory. On shared memory this is far quicker than `copyWithin`. */
export function move(to: usize, from: usize, bytes: usize): void {
  memory.copy(to, from, bytes);
}
export { packFlags } from './finish/indices';
export { search, searchedShare } from './tree/point-search';
export { buildTree, refitTree } from './tree/point-tree';
