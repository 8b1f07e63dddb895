// The raster of `depthMap` and of occlusion: the nearest depth in each cell, and its vertex.

import { DEPTH, Fragments, INDEX, Y } from './fragments';
import { Field } from './record';
import { sweep } from './sweep';
import { FRAGMENTS, integer, splat } from './workspace';

/** A column or row. It is clamped, so that no rounding and no NaN can leave the raster. */
function place(job: usize, pixel: v128, start: u32, cells: u32): v128 {
  const exact = f32x4.div(f32x4.sub(pixel, splat(job, start)), splat(job, Field.Cell));
  const last = f32x4.sub(splat(job, cells), f32x4.splat(1));
  return i32x4.trunc_sat_f32x4_s(f32x4.pmin(f32x4.pmax(f32x4.splat(0), exact), last));
}

/** The addresses of the depths of the cells that four points are in. */
export function depthAddresses(job: usize, x: v128, y: v128, raster: v128, columns: v128): v128 {
  const column = inline.always(place(job, x, Field.RasterX, Field.Columns));
  const row = inline.always(place(job, y, Field.RasterY, Field.Rows));
  return i32x4.add(raster, i32x4.shl(i32x4.add(i32x4.mul(row, columns), column), 2));
}

/** Draws a block of vertices into the job's raster. */
export function draw(job: usize, input: usize, first: u32, count: u32): void {
  const start = job + FRAGMENTS;
  const end = sweep<Fragments>(job, Field.View, input, start, first, count);
  const raster = i32x4.splat(integer(job, Field.Raster));
  const columns = integer(job, Field.Columns);
  const toIndex = columns * integer(job, Field.Rows) * 4;

  // Each x gives way to an address, so the scalar loop is short and many misses overlap.
  for (let at = start; at < end; at += 16) {
    v128.store(at, inline.always(depthAddresses(job, v128.load(at), v128.load(at, Y), raster, i32x4.splat(columns))));
  }
  for (let at = start; at < end; at += 4) {
    // Depths are never negative, so their bits sort as integers. Indices ascend, so a tie stays
    // with the lower one.
    const cell = load<u32>(at);
    const depth = load<u32>(at, DEPTH);
    if (depth < load<u32>(cell)) {
      store<u32>(cell, depth);
      store<u32>(cell + toIndex, load<u32>(at, INDEX));
    }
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
