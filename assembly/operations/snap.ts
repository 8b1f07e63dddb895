// `snap`: of the vertices in the circle that are not hidden, the one closest to its centre.
//
// Points have no area, so what hides one is a surface that others sample. A first pass has drawn
// them all into a raster. A vertex is hidden if much nearer ones surround it there. On a slope or
// beside an edge, however steep, the nearer ones are all to one side.

import { isInCircle } from '../finish/circle';
import { depthsOf, findCells } from '../finish/raster';
import { startOf } from '../memory/region';
import { Snapped } from '../records/results';
import { findFragments, KeepRareFragments } from '../sinks/fragments';
import { Workspace } from '../workspace/workspace';

/** A vertex is much nearer than another if the step in depth is so many times their distance across. */
const STEEP: f32 = 2;
/** One in the very same cell hides alone, if it is nearer by so many cells' widths. */
const ALONE: f32 = 64;
/** The search goes out so many cells, or until so many nearer vertices have failed to surround. */
const MAX_RING = 48;
const ENOUGH = 32;
/** Distances are rounded to this part of a pixel, so that of two vertices on one ray the nearer wins. */
const STEPS: f64 = 256;

function hasNearer(corner: usize, wide: i32, high: i32, columns: i32, limit: f32): bool {
  for (; high > 0; high--, corner += columns * 4) {
    for (let done = 0; done < wide; done += 4) {
      const nearer = i32x4.bitmask(f32x4.lt(v128.load(corner + done * 4), f32x4.splat(limit)));
      if (ctz(nearer) < min(4, wide - done)) return true;
    }
  }
  return false;
}

function isHidden(workspace: Workspace, fragment: u32): bool {
  const job = workspace.job;
  const depth = workspace.fragments.depth[fragment];
  const own = workspace.fragments.cell[fragment];
  const width = <f32>(job.snapping.cellWidth + job.snapping.cellWidthByDepth * depth);
  if (depth - load<f32>(own) > ALONE * width) return true;

  const columns = <i32>job.raster.columns;
  const rows = <i32>job.raster.rows;
  const cell = <i32>((own - startOf(depthsOf(workspace))) >> 2);
  const row = cell / columns;
  const column = cell % columns;
  // Most visible vertices have a whole quadrant with nothing nearer, which is quick to find.
  for (let quadrant = 0; quadrant < 4; quadrant++) {
    const wide = min(MAX_RING, quadrant & 1 ? columns - 1 - column : column);
    const high = min(MAX_RING, quadrant & 2 ? rows - 1 - row : row);
    const corner = own + ((quadrant & 2 ? 1 : -high) * columns + (quadrant & 1 ? 1 : -wide)) * 4;
    if (!hasNearer(corner, wide, high, columns, depth - STEEP * 2 * width)) return false;
  }

  let quadrants = 0;
  let nearer = 0;
  for (let ring = 1; ring <= min(MAX_RING, max(rows, columns) - 1); ring++) {
    const limit = depth - STEEP * <f32>(ring + 1) * width;
    // Cells in the vertex's own row or column may lie on either side of it, and are left out.
    for (let quadrant = 0; quadrant < 4; quadrant++) {
      const across = quadrant & 1 ? 1 : -1;
      const down = quadrant & 2 ? 1 : -1;
      const wide = min(ring, quadrant & 1 ? columns - 1 - column : column);
      const high = min(ring, quadrant & 2 ? rows - 1 - row : row);
      const before = nearer;
      for (let i = 1; high === ring && i <= wide; i++)
        nearer += <i32>(load<f32>(own + (ring * down * columns + i * across) * 4) < limit);
      for (let j = 1; wide === ring && j <= min(high, ring - 1); j++)
        nearer += <i32>(load<f32>(own + (j * down * columns + ring * across) * 4) < limit);
      quadrants |= (<i32>(nearer > before)) << quadrant;
    }
    if (nearer > ENOUGH) return false;
    if (quadrants === 15) return true;
  }
  return false;
}

/** The closer on screen wins, then the nearer, and then the lower index. */
function beats(distance: f64, depth: f32, index: u32, best: Snapped): bool {
  if (distance !== best.distance) return distance < best.distance;
  return depth !== best.depth ? depth < best.depth : index < best.index;
}

/**
 * Keeps the best vertex so far in the results.
 * @noinline
 */
export function snap(workspace: Workspace, input: usize, first: u32, count: u32): void {
  const circle = workspace.job.circle;
  const fragments = workspace.fragments;
  const best = workspace.results.snap;
  const kept = findFragments<KeepRareFragments>(workspace, input, first, count);
  findCells(workspace, kept);
  for (let i: u32 = 0; i < kept; i++) {
    const x = fragments.x[i];
    const y = fragments.y[i];
    const dx = <f64>x - <f32>circle.x;
    const dy = <f64>y - <f32>circle.y;
    const distance = nearest(sqrt(dx * dx + dy * dy) * STEPS) / STEPS;
    if (!beats(distance, fragments.depth[i], fragments.index[i], best)) continue;
    if (!isInCircle(circle, x, y) || isHidden(workspace, i)) continue;
    best.distance = distance;
    best.depth = fragments.depth[i];
    best.index = fragments.index[i];
    best.x = x;
    best.y = y;
  }
}
