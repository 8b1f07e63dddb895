// `depthMap`, and the first pass of occlusion.

import { findCells, readCells } from '../finish/raster';
import { Field } from '../record';
import { keptBytes, orderOf } from '../simd/compact';
import { CELL, DEPTH, Fragments, findFragments, INDEX } from '../sinks/fragments';
import { AnyLayout } from '../transform/variants';
import { CROWDED, FRAGMENTS, integer } from '../workspace';

/** Closes up the fragments that are nearer than their cell, with no branch, and returns their end. */
function keepNearer(start: usize, end: usize): usize {
  readCells(start, end);
  // The last group may be short.
  v128.store(end, f32x4.splat(-Infinity));
  let kept = start;
  for (let at = start; at < end; at += 16) {
    const mask = i32x4.bitmask(f32x4.lt(v128.load(at, DEPTH), v128.load(at)));
    const order = orderOf(mask);
    v128.store(kept, i8x16.swizzle(v128.load(at, DEPTH), order), DEPTH);
    v128.store(kept, i8x16.swizzle(v128.load(at, INDEX), order), INDEX);
    v128.store(kept, i8x16.swizzle(v128.load(at, CELL), order), CELL);
    kept += keptBytes(mask);
  }
  return kept;
}

/** Draws a block of vertices into the job's raster. */
export function drawBlock(job: usize, input: usize, first: u32, count: u32): void {
  const start = job + FRAGMENTS;
  const end = findFragments<Fragments, AnyLayout>(job, input, first, count);
  const toIndex = integer(job, Field.Columns) * integer(job, Field.Rows) * 4;
  findCells(job, start, end);
  // Once many fragments lose, the branch below cannot be predicted, and it pays to drop them first.
  const last = load<bool>(job + CROWDED) ? keepNearer(start, end) : end;
  let won: usize = 0;
  for (let at = start; at < last; at += 4) {
    // Depths are never negative, so their bits sort as integers. Indices ascend, so a tie stays
    // with the lower one.
    const cell = load<u32>(at, CELL);
    const depth = load<u32>(at, DEPTH);
    if (depth < load<u32>(cell)) {
      store<u32>(cell, depth);
      store<u32>(cell + toIndex, load<u32>(at, INDEX));
      won += 4;
    }
  }
  store<bool>(job + CROWDED, won * 4 < (end - start) * 3);
}
