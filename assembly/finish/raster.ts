// The raster of `depthMap` and of occlusion: the nearest depth in each cell, and its vertex.

import { Field } from '../record';
import { CELL, DEPTH, INDEX, Y } from '../sinks/fragments';
import { integer, number, splat } from '../workspace';

/** A column or row. It is clamped, so that no rounding can leave the raster. */
function place(pixel: v128, start: v128, cell: v128, last: v128): v128 {
  const exact = f32x4.div(f32x4.sub(pixel, start), cell);
  const whole = f32x4.floor(f32x4.pmin(f32x4.pmax(exact, f32x4.splat(0)), last));
  // Adding 2²³ leaves it in the low bits, with none of a conversion's range checks.
  const shift = f32x4.splat(8388608);
  return i32x4.sub(f32x4.add(whole, shift), shift);
}

/** Gives each fragment the address of its cell's depth, which keeps the scalar loops short. */
export function findCells(job: usize, start: usize, end: usize): void {
  const raster = i32x4.splat(integer(job, Field.Raster));
  const columns = i32x4.splat(integer(job, Field.Columns));
  const left = splat(job, Field.RasterX);
  const top = splat(job, Field.RasterY);
  const cell = splat(job, Field.Cell);
  const lastColumn = f32x4.splat(<f32>(number(job, Field.Columns) - 1));
  const lastRow = f32x4.splat(<f32>(number(job, Field.Rows) - 1));
  for (let at = start; at < end; at += 16) {
    const column = inline.always(place(v128.load(at), left, cell, lastColumn));
    const row = inline.always(place(v128.load(at, Y), top, cell, lastRow));
    v128.store(at, i32x4.add(raster, i32x4.shl(i32x4.add(i32x4.mul(row, columns), column), 2)), CELL);
  }
}

/** Puts the depth that each fragment's cell holds in place of its x. */
export function readCells(start: usize, end: usize): void {
  for (let at = start; at < end; at += 4) store<u32>(at, load<u32>(load<u32>(at, CELL)));
}

/** Sets the index of each fragment that is too far behind its cell's nearest to -1. */
export function dropOccluded(job: usize, start: usize, end: usize): void {
  findCells(job, start, end);
  readCells(start, end);
  for (let at = start; at < end; at += 16) {
    const hidden = f32x4.gt(f32x4.sub(v128.load(at, DEPTH), v128.load(at)), splat(job, Field.Tolerance));
    v128.store(at, v128.or(v128.load(at, INDEX), hidden), INDEX);
  }
}

/** Empties a raster: every depth is Infinity, and every index -1. */
export function clearRaster(raster: usize, cells: u32): void {
  const indices = raster + cells * 4;
  for (let at = raster; at < indices; at += 16) v128.store(at, f32x4.splat(Infinity));
  memory.fill(indices, 0xff, cells * 4);
}

/** Keeps the nearer of two rasters' cells in the first, and the lower index in a tie. */
export function mergeRaster(depths: usize, indices: usize, otherDepths: usize, otherIndices: usize, cells: u32): void {
  let at: usize = 0;
  for (; at + 16 <= cells * 4; at += 16) {
    const depth = v128.load(depths + at);
    const index = v128.load(indices + at);
    const otherDepth = v128.load(otherDepths + at);
    const otherIndex = v128.load(otherIndices + at);
    const tie = v128.and(f32x4.eq(otherDepth, depth), i32x4.lt_s(otherIndex, index));
    const wins = v128.or(f32x4.lt(otherDepth, depth), tie);
    v128.store(depths + at, f32x4.pmin(depth, otherDepth));
    v128.store(indices + at, v128.bitselect(otherIndex, index, wins));
  }
  for (; at < cells * 4; at += 4) {
    const depth = load<f32>(depths + at);
    const otherDepth = load<f32>(otherDepths + at);
    const otherIndex = load<i32>(otherIndices + at);
    if (otherDepth < depth || (otherDepth === depth && otherIndex < load<i32>(indices + at))) {
      store<f32>(depths + at, otherDepth);
      store<i32>(indices + at, otherIndex);
    }
  }
}
