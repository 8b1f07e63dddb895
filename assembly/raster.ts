// The raster of `depthMap` and of occlusion: the nearest depth in each cell, and its vertex.

import { CELL, DEPTH, Fragments, INDEX, Y } from './fragments';
import { Field } from './record';
import { sweep } from './sweep';
import { FRAGMENTS, integer, number, splat } from './workspace';

/** A column or row. It is clamped, so that no rounding can leave the raster. */
function place(pixel: v128, start: v128, cell: v128, last: v128): v128 {
  const exact = f32x4.div(f32x4.sub(pixel, start), cell);
  return i32x4.trunc_sat_f32x4_s(f32x4.pmin(f32x4.pmax(exact, f32x4.splat(0)), last));
}

/** Gives each fragment the address of its cell's depth, which keeps the scalar loops short. */
function findCells(job: usize, start: usize, end: usize): void {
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

/** Draws a block of vertices into the job's raster. */
export function draw(job: usize, input: usize, first: u32, count: u32): void {
  const start = job + FRAGMENTS;
  const end = sweep<Fragments>(job, Field.View, input, start, first, count);
  const toIndex = integer(job, Field.Columns) * integer(job, Field.Rows) * 4;
  findCells(job, start, end);
  for (let at = start; at < end; at += 4) {
    // Depths are never negative, so their bits sort as integers. Indices ascend, so a tie stays
    // with the lower one.
    const cell = load<u32>(at, CELL);
    const depth = load<u32>(at, DEPTH);
    if (depth < load<u32>(cell)) {
      store<u32>(cell, depth);
      store<u32>(cell + toIndex, load<u32>(at, INDEX));
    }
  }
}

/** Sets the index of each fragment that is too far behind its cell's nearest to -1. */
export function dropOccluded(job: usize, start: usize, end: usize): void {
  const tolerance = <f32>number(job, Field.Tolerance);
  findCells(job, start, end);
  for (let at = start; at < end; at += 4) {
    const behind = load<f32>(at, DEPTH) - load<f32>(load<u32>(at, CELL));
    store<i32>(at, load<i32>(at, INDEX) | -(<i32>(behind > tolerance)), INDEX);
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
