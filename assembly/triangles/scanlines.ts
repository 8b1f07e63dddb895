// Draws triangles of any size, as a span for each row.
//
// Pixel centres are whole numbers here, and corners are rounded to 1/256 of a pixel, so that where an
// edge crosses a row can be found exactly. A centre on an edge belongs to the triangle on its right,
// or, if the edge is level, to the one below.

import { Field } from '../record';
import { COLUMN, integer, number, STAGE, setInteger } from '../workspace';
import { isOrthographic } from './corners';

export const LANES = memory.data<u32>([0, 1, 2, 3, 4, 4, 4, 4], 16);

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

/** Spans wait in the stage. Each is its first cell's address, its length, the nearness there, its slope and its least, and a triangle. */
export const SPANS: usize = STAGE;
const SPANS_BYTES: usize = 4 * COLUMN;
const SPAN: usize = 32;
const LENGTH: usize = 4;
const NEARNESS: usize = 8;
const UNUSED: usize = 12;
const SLOPE: usize = 16;
const LOWEST: usize = 20;
const TRIANGLE: usize = 24;

/**
 * Draws the spans up to `end`, four pixels at a time, and returns where the next may go. It is one
 * loop with no branch, since a loop for each span would mispredict its end, and wait for memory alone.
 */
export function fillSpansBlock(job: usize, end: usize): usize {
  const orthographic = isOrthographic(job);
  const toIndex = integer(job, Field.Columns) * integer(job, Field.Rows) * 4;
  const lanes = v128.load(LANES);
  // Wasm has no prefetch. A tight loop of loads has many more cache misses under way than the next one could.
  for (let span = job + SPANS; span < end; span += SPAN) {
    const first = load<u32>(span);
    const last = first + load<u32>(span, LENGTH) * 4 - 4;
    store<u32>(
      span,
      load<u32>(first) ^ load<u32>(last) ^ load<u32>(first + toIndex) ^ load<u32>(last + toIndex),
      UNUSED,
    );
  }
  for (let span = job + SPANS, done: usize = 0; span < end; ) {
    const first = load<u32>(span);
    const at = (first & ~15) + done;
    const steps = i32x4.add(i32x4.splat(<i32>(at - first) >> 2), lanes);
    const rise = f32x4.mul(f32x4.convert_i32x4_s(steps), v128.load32_splat(span, SLOPE));
    const nearness = f32x4.pmax(v128.load32_splat(span, LOWEST), f32x4.add(v128.load32_splat(span, NEARNESS), rise));
    const inSpan = i32x4.lt_u(steps, v128.load32_splat(span, LENGTH));
    const depth = inline.always(depthFromNearness(orthographic, nearness));
    const index = v128.load32_splat(span, TRIANGLE);
    const oldDepth = v128.load(at);
    const oldIndex = v128.load(at + toIndex);
    // Depths sort as integers, and adding the comparison's -1 lets the lower index win a tie.
    const wins = v128.and(i32x4.lt_s(i32x4.add(depth, i32x4.lt_s(index, oldIndex)), oldDepth), inSpan);
    v128.store(at, v128.bitselect(depth, oldDepth, wins));
    v128.store(at + toIndex, v128.bitselect(index, oldIndex, wins));

    const goesOn = <u32>(<i32>(at + 16 - first - load<u32>(span, LENGTH) * 4) >> 31);
    done = (done + 16) & goesOn;
    span += SPAN & ~goesOn;
  }
  return job + SPANS;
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
  const lowest = min(min(aq, load<f32>(b, 8)), load<f32>(c, 8));
  const shared = f32x4(<f32>perColumn, lowest, reinterpret<f32>(triangle), 0);
  let span = integer(job, Field.Spans);
  const columns = integer(job, Field.Columns);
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
      store<u32>(span, line + left * 4);
      store<u32>(span, right - left, LENGTH);
      store<f32>(span, <f32>(aq + perRow * (row - ay) + perColumn * (left - ax)), NEARNESS);
      v128.store(span, shared, SLOPE);
      span += right > left ? SPAN : 0;
      if (span === job + SPANS + SPANS_BYTES) span = fillSpansBlock(job, span);
    }
  }
  setInteger(job, Field.Spans, span);
}
