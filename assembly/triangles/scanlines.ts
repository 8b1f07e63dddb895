// Draws one triangle of any size, a row at a time.
//
// Pixel centres are whole numbers here, and corners are rounded to 1/256 of a pixel, so that where an
// edge crosses a row can be found exactly. A centre on an edge belongs to the triangle on its right,
// or, if the edge is level, to the one below.

import { Field } from '../record';
import { integer, number } from '../workspace';
import { isOrthographic } from './corners';

/** Adding 1.5 × 2¹⁵ leaves float32 no bits for less than 1/256. */
export function snapToGrid(coordinates: v128): v128 {
  const shift = f32x4.splat(49152);
  return f32x4.sub(f32x4.add(coordinates, shift), shift);
}

/** A corner on the near or far plane may have been rounded a little past it. */
export function depthFromNearness(orthographic: bool, nearness: v128): v128 {
  if (orthographic) return f32x4.pmin(f32x4.pmax(f32x4.splat(0), f32x4.neg(nearness)), f32x4.splat(1));
  return f32x4.div(f32x4.splat(1), nearness);
}

function pointOf(corner: usize): v128 {
  return f64x2.promote_low_f32x4(snapToGrid(v128.load(corner)));
}

export function drawScanlinesBlock(job: usize, triangle: u32, a: usize, b: usize, c: usize): void {
  // From the top down. Each swap reverses the winding.
  let winding = number(job, Field.Facing);
  for (let round = 0; round < 3; round++) {
    if (round === 1 ? load<f32>(c, 4) >= load<f32>(b, 4) : load<f32>(b, 4) >= load<f32>(a, 4)) continue;
    const middle = b;
    b = round === 1 ? c : a;
    if (round === 1) c = middle;
    else a = middle;
    winding = -winding;
  }
  const ax = f64x2.extract_lane(pointOf(a), 0);
  const ay = f64x2.extract_lane(pointOf(a), 1);
  const bx = f64x2.extract_lane(pointOf(b), 0);
  const by = f64x2.extract_lane(pointOf(b), 1);
  const cx = f64x2.extract_lane(pointOf(c), 0);
  const cy = f64x2.extract_lane(pointOf(c), 1);
  const area = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
  if (area === 0 || area * winding < 0) return;

  const aq = load<f32>(a, 8);
  const toB = <f64>load<f32>(b, 8) - aq;
  const toC = <f64>load<f32>(c, 8) - aq;
  const perColumn = (toB * (cy - ay) - toC * (by - ay)) / area;
  const perRow = (toC * (bx - ax) - toB * (cx - ax)) / area;
  const lowest = f32x4.pmin(f32x4.pmin(f32x4.splat(aq), v128.load32_splat(b, 8)), v128.load32_splat(c, 8));
  const slope = f32x4.splat(<f32>perColumn);
  const firstFour = f32x4(0, 1, 2, 3);
  const four = f32x4.splat(4);
  const index = i32x4.splat(triangle);
  const orthographic = isOrthographic(job);
  const columns = integer(job, Field.Columns);
  const toIndex = columns * integer(job, Field.Rows) * 4;
  const width = f64x2.splat(columns);

  // The long edge is in one lane, and in the other the upper short one, and then the lower.
  for (let half = 0; half < 2; half++) {
    const topX = f64x2(ax, half ? bx : ax);
    const topY = f64x2(ay, half ? by : ay);
    const run = f64x2.sub(f64x2(cx, half ? cx : bx), topX);
    const rise = f64x2.sub(f64x2(cy, half ? cy : by), topY);
    const end = min(<i32>ceil(half ? cy : by), <i32>integer(job, Field.Rows));
    let row = max(<i32>ceil(half ? by : ay), 0);
    let crossing = f64x2.add(f64x2.mul(topX, rise), f64x2.mul(f64x2.sub(f64x2.splat(row), topY), run));
    let line = integer(job, Field.Raster) + row * columns * 4;
    for (; row < end; row++, line += columns * 4, crossing = f64x2.add(crossing, run)) {
      const ends = f64x2.pmin(f64x2.pmax(f64x2.ceil(f64x2.div(crossing, rise)), f64x2.splat(0)), width);
      // Adding 2⁵² leaves them in the low bits.
      const whole = f64x2.add(ends, f64x2.splat(4503599627370496));
      const left = min(i32x4.extract_lane(whole, 0), i32x4.extract_lane(whole, 2));
      const right = max(i32x4.extract_lane(whole, 0), i32x4.extract_lane(whole, 2));
      const start = f32x4.splat(<f32>(aq + perRow * (row - ay) + perColumn * (left - ax)));
      const length = f32x4.splat(<f32>(right - left));
      let steps = firstFour;
      for (let at = line + left * 4; at < line + right * 4; at += 16, steps = f32x4.add(steps, four)) {
        const nearness = f32x4.pmax(lowest, f32x4.add(start, f32x4.mul(steps, slope)));
        const depth = inline.always(depthFromNearness(orthographic, nearness));
        const oldDepth = v128.load(at);
        const oldIndex = v128.load(at + toIndex);
        // Depths sort as integers, and taking the comparison's -1 off lets the lower index win a tie.
        const wins = v128.and(
          i32x4.lt_s(i32x4.add(depth, i32x4.lt_s(index, oldIndex)), oldDepth),
          f32x4.lt(steps, length),
        );
        v128.store(at, v128.bitselect(depth, oldDepth, wins));
        v128.store(at + toIndex, v128.bitselect(index, oldIndex, wins));
      }
    }
  }
}
