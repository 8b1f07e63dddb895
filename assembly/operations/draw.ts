// `depthMap`, and the first pass of occlusion.

import { findCells, readCells } from '../finish/raster';
import { Field } from '../record';
import { keptBytes, orderOf } from '../simd/compact';
import { CELL, DEPTH, Fragments, findFragments, INDEX, Y } from '../sinks/fragments';
import { AnyLayout } from '../transform/variants';
import { CROWDED, FRAGMENTS, integer, isSet, number } from '../workspace';

/** Closes up the fragments that are as near as their cell, with no branch, and returns their end. */
function keepNearer(start: usize, end: usize): usize {
  readCells(start, end);
  // The last group may be short.
  v128.store(end, f32x4.splat(-Infinity));
  let kept = start;
  for (let at = start; at < end; at += 16) {
    const mask = i32x4.bitmask(f32x4.le(v128.load(at, DEPTH), v128.load(at)));
    const order = orderOf(mask);
    v128.store(kept, i8x16.swizzle(v128.load(at, DEPTH), order), DEPTH);
    v128.store(kept, i8x16.swizzle(v128.load(at, INDEX), order), INDEX);
    v128.store(kept, i8x16.swizzle(v128.load(at, CELL), order), CELL);
    kept += keptBytes(mask);
  }
  return kept;
}

/** Keeps a fragment if it is nearer than its cell, or as near with a lower index. */
function plot(cell: usize, toIndex: usize, depth: u32, index: u32): bool {
  // Depths are never negative, so their bits sort as integers.
  if (depth > load<u32>(cell) || (depth === load<u32>(cell) && index > load<u32>(cell + toIndex))) return false;
  store<u32>(cell, depth);
  store<u32>(cell + toIndex, index);
  return true;
}

/** The first column or row whose centre lies in a square of `size` round a fragment. */
function firstCovered(job: usize, axis: u32, fragment: usize, size: i32): i32 {
  return <i32>floor(<f64>load<f32>(fragment + axis * Y) - <f32>number(job, Field.RasterX + axis) - 0.5 * (size - 1));
}

function drawSquaresBlock(job: usize, start: usize, end: usize, toIndex: usize): void {
  const size = <i32>integer(job, Field.PointSize);
  const columns = <i32>integer(job, Field.Columns);
  for (let at = start; at < end; at += 4) {
    const left = firstCovered(job, 0, at, size);
    const top = firstCovered(job, 1, at, size);
    for (let row = max(0, top); row < min(<i32>integer(job, Field.Rows), top + size); row++) {
      for (let column = max(0, left); column < min(columns, left + size); column++) {
        const cell = integer(job, Field.Raster) + (row * columns + column) * 4;
        inline.always(plot(cell, toIndex, load<u32>(at, DEPTH), load<u32>(at, INDEX)));
      }
    }
  }
}

/** Draws a block of vertices into the job's raster. */
export function drawBlock(job: usize, input: usize, first: u32, count: u32): void {
  const start = job + FRAGMENTS;
  const end = findFragments<Fragments, AnyLayout>(job, input, first, count);
  const toIndex = integer(job, Field.Columns) * integer(job, Field.Rows) * 4;
  if (isSet(job, Field.PointSize)) {
    drawSquaresBlock(job, start, end, toIndex);
    return;
  }
  findCells(job, start, end);
  // Once many fragments lose, the branch below cannot be predicted, and it pays to drop them first.
  const last = load<bool>(job + CROWDED) ? keepNearer(start, end) : end;
  let won: usize = 0;
  for (let at = start; at < last; at += 4) {
    if (inline.always(plot(load<u32>(at, CELL), toIndex, load<u32>(at, DEPTH), load<u32>(at, INDEX)))) won += 4;
  }
  store<bool>(job + CROWDED, won * 4 < (end - start) * 3);
}
