// Tiles of a raster or of a grid, by which a whole box is found to be hidden.
//
// A tile's depth may be out of date, but is then too great, which is safe. It is brought up to date only when it
// keeps a box from being skipped, so drawing pays nothing for it.

import { carve } from '../memory/carve';
import { into, startOf } from '../memory/region';
import { membersOf } from '../transform/variants';
import { SurfaceWorkspace, Tiles } from '../workspace/surface-workspace';

/** Cells along a tile's side. */
export const TILE: u32 = 8;

export function carveTiles(workspace: SurfaceWorkspace, tiles: Tiles, count: u64): void {
  tiles.depths = carve(workspace, (count + 4) * 4);
}

/** Lays tiles over so many cells, with nothing known of any. */
export function clearTiles(tiles: Tiles, columns: u32, rows: u32): void {
  const depths = tiles.depths;
  tiles.columns = (columns + TILE - 1) / TILE;
  const end = startOf(depths) + tiles.columns * ((rows + TILE - 1) / TILE) * 4;
  for (let at = startOf(depths); at < end; at += 16) v128.store(into(depths, at), f32x4.splat(Infinity));
}

/** Whether a depth is behind every tile over a box of cells, edges included. `Pass` has a member `depthOfTile`. */
// biome-ignore format: the parameters fit on a line
export function isBehindTiles<Pass>(workspace: SurfaceWorkspace, tiles: Tiles, left: u32, top: u32, right: u32, bottom: u32, depth: f32): bool {
  const depths = tiles.depths;
  const last = right / TILE;
  for (let row = top / TILE; row <= bottom / TILE; row++) {
    const line = startOf(depths) + row * tiles.columns * 4;
    for (let column = left / TILE; column <= last; ) {
      const behind = i32x4.bitmask(f32x4.lt(v128.load(line + column * 4), f32x4.splat(depth)));
      column += ctz(~behind);
      if (behind === 15 || column > last) continue;
      const current = membersOf<Pass>().depthOfTile(workspace, column, row);
      store<f32>(into(depths, line + column * 4), current);
      if (!(current < depth)) return false;
      column++;
    }
  }
  return true;
}
