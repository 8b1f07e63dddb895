// `snap`: of the vertices in the circle that are not hidden, the one closest to its centre.
//
// Points have no area, so what hides one is a surface that others sample. A first pass has drawn
// them all into a raster. A vertex is hidden if much nearer ones surround it there. On a slope or
// beside an edge, however steep, the nearer ones are all to one side.

import { inCircle } from '../finish/circle';
import { findCells } from '../finish/raster';
import { Field } from '../record';
import { CELL, DEPTH, findFragments, INDEX, RareFragments, Y } from '../sinks/fragments';
import { Packed } from '../transform/variants';
import { FRAGMENTS, integer, number, setNumber } from '../workspace';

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

function isHidden(job: usize, fragment: usize): bool {
  const depth = load<f32>(fragment, DEPTH);
  const own = load<u32>(fragment, CELL);
  const width = <f32>(number(job, Field.CellWidth) + number(job, Field.CellSpread) * depth);
  if (depth - load<f32>(own) > ALONE * width) return true;

  const columns = <i32>integer(job, Field.Columns);
  const rows = <i32>integer(job, Field.Rows);
  const cell = <i32>((own - integer(job, Field.Raster)) >> 2);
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

/** The job's summary is the distance, depth, index, x and y of the best vertex so far. */
export function snapBlock(job: usize, input: usize, first: u32, count: u32): void {
  const end = findFragments<RareFragments, Packed>(job, input, first, count);
  findCells(job, job + FRAGMENTS, end);
  for (let at = job + FRAGMENTS; at < end; at += 4) {
    const x = <f64>load<f32>(at);
    const y = <f64>load<f32>(at, Y);
    const dx = x - <f32>number(job, Field.CircleX);
    const dy = y - <f32>number(job, Field.CircleY);
    const distance = nearest(sqrt(dx * dx + dy * dy) * STEPS) / STEPS;
    const depth = <f64>load<f32>(at, DEPTH);
    const index = <f64>load<u32>(at, INDEX);
    let lead = distance - number(job, Field.Summary);
    if (lead === 0) lead = depth - number(job, Field.Summary + 1);
    if (lead === 0) lead = index - number(job, Field.Summary + 2);
    if (
      lead >= 0 ||
      !v128.any_true(inCircle(job, v128.load32_splat(at), v128.load32_splat(at, Y))) ||
      isHidden(job, at)
    )
      continue;
    setNumber(job, Field.Summary, distance);
    setNumber(job, Field.Summary + 1, depth);
    setNumber(job, Field.Summary + 2, index);
    setNumber(job, Field.Summary + 3, x);
    setNumber(job, Field.Summary + 4, y);
  }
}
