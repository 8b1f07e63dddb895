// `select`: narrows a block's fragments by shape and by occlusion. A rectangle is the window itself.

import { inCircle } from './circle';
import { keptBytes, orderOf } from './compact';
import { DEPTH, Fragments, INDEX, Y } from './fragments';
import { inPolygon, statesOf } from './polygon';
import { depthAddresses } from './raster';
import { Field, Shape } from './record';
import { sweep } from './sweep';
import { FRAGMENTS, integer, splat } from './workspace';

/** A bit for each of four fragments that is within the tolerance of its cell's nearest depth. */
function unoccluded(job: usize, at: usize, raster: u32, columns: u32): u32 {
  const cells = inline.always(
    depthAddresses(job, v128.load(at), v128.load(at, Y), i32x4.splat(raster), i32x4.splat(columns)),
  );
  let nearest = v128.load32_zero(i32x4.extract_lane(cells, 0));
  nearest = v128.load32_lane(i32x4.extract_lane(cells, 1), nearest, 1);
  nearest = v128.load32_lane(i32x4.extract_lane(cells, 2), nearest, 2);
  nearest = v128.load32_lane(i32x4.extract_lane(cells, 3), nearest, 3);
  const behind = f32x4.sub(v128.load(at, DEPTH), nearest);
  return i32x4.bitmask(f32x4.le(behind, splat(job, Field.Tolerance)));
}

export function select(job: usize, input: usize, output: usize, first: u32, count: u32): usize {
  const end = sweep<Fragments>(job, Field.View, input, job + FRAGMENTS, first, count);
  const shape = <Shape>integer(job, Field.Shape);
  const size = integer(job, Field.GridSize);
  const states = statesOf(job);
  const raster = integer(job, Field.Raster);
  const columns = integer(job, Field.Columns);

  for (let at = job + FRAGMENTS; at < end; at += 16) {
    // The last group may be short.
    let mask: u32 = end - at < 16 ? (1 << (<u32>(end - at) >> 2)) - 1 : 15;
    if (shape === Shape.Polygon) mask &= inline.always(inPolygon(job, states, size, at, at + Y));
    else if (shape === Shape.Circle) mask &= inline.always(inCircle(job, v128.load(at), v128.load(at, Y)));
    if (columns !== 0) mask &= inline.always(unoccluded(job, at, raster, columns));
    v128.store(output, i8x16.swizzle(v128.load(at, INDEX), orderOf(mask)));
    output += keptBytes(mask);
  }
  return output;
}
