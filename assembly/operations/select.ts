// `select`: each test that a block's fragments fail turns their index into -1, and the rest are
// kept. A rectangle needs no test, since it is the window itself.

import { inCircle } from '../finish/circle';
import { dropOutsidePolygon } from '../finish/polygon';
import { dropOccluded } from '../finish/raster';
import { Field, Shape } from '../record';
import { keptBytes, orderOf } from '../simd/compact';
import { Fragments, findFragments, INDEX, Y } from '../sinks/fragments';
import { AnyLayout } from '../transform/variants';
import { FRAGMENTS, integer, isSet } from '../workspace';

function dropOutsideCircle(job: usize, start: usize, end: usize): void {
  for (let at = start; at < end; at += 16) {
    const outside = v128.not(inline.always(inCircle(job, v128.load(at), v128.load(at, Y))));
    v128.store(at, v128.or(v128.load(at, INDEX), outside), INDEX);
  }
}

/** Lists the indices of the fragments up to `end` that are inside the shape, and not occluded if the job `occludes`. */
export function listInShape(job: usize, end: usize, output: usize, occludes: bool): usize {
  const start = job + FRAGMENTS;
  const shape = <Shape>integer(job, Field.Shape);
  if (shape === Shape.Circle) dropOutsideCircle(job, start, end);
  if (shape === Shape.Polygon) dropOutsidePolygon(job, start, end);
  if (occludes) dropOccluded(job, start, end);

  // The last group may be short.
  v128.store(end, i32x4.splat(-1), INDEX);
  for (let at = start; at < end; at += 16) {
    const indices = v128.load(at, INDEX);
    const mask = i32x4.bitmask(indices) ^ 15;
    v128.store(output, i8x16.swizzle(indices, orderOf(mask)));
    output += keptBytes(mask);
  }
  return output;
}

export function selectBlock(job: usize, input: usize, output: usize, first: u32, count: u32): usize {
  return listInShape(
    job,
    findFragments<Fragments, AnyLayout>(job, input, first, count),
    output,
    isSet(job, Field.Columns),
  );
}
