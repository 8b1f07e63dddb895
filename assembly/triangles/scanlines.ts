// Draws triangles of any size, as a span for each row.
//
// Pixel centres are whole numbers here, and corners are rounded to 1/256 of a pixel, so that where an
// edge crosses a row can be found exactly. A centre on an edge belongs to the triangle on its right,
// or, if the edge is level, to the one below.

import { planeBytes } from '../finish/raster';
import { into, startOf } from '../memory/region';
import { pairToInteger } from '../simd/integers';
import { SurfaceWorkspace } from '../workspace/surface-workspace';
import { facingOf } from './placement';
import { probeSpans } from './probe';
import { cutSpan, layPlanesOnScreen } from './span-planes';
import { depthFromNearness } from './vertices';

const LANES = memory.data<u32>([0, 1, 2, 3], 16);

/** Adding 1.5 × 2¹⁵ leaves float32 no bits for less than 1/256. */
export function snapToGrid(coordinates: v128): v128 {
  const shift = f32x4.splat(49152);
  return f32x4.sub(f32x4.add(coordinates, shift), shift);
}

/**
 * Draws so many spans, four pixels at a time. It is one loop with no branch, since a loop for each span
 * would mispredict its end, and wait for memory alone. A vector may reach past a span, and past the
 * depths or the indices, and writes back what it found there.
 * @noinline
 */
export function fillSpans(workspace: SurfaceWorkspace, count: u32): void {
  if (INSTANCED && workspace.rasteriser.probes) {
    probeSpans(workspace, count);
    return;
  }
  const spans = workspace.rasteriser.spans;
  const orthographic = workspace.view.camera.orthographic;
  const raster = workspace.tables.raster;
  const toIndex = planeBytes(workspace);
  const instances = workspace.rasteriser.instances;
  const toInstance = startOf(instances) - startOf(raster);
  const lanes = v128.load(LANES);
  // Wasm has no prefetch. A tight loop of loads has many more cache misses under way than the next one could.
  let touched: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const first = spans[i].first;
    const last = first + spans[i].cells * 4 - 4;
    touched ^= load<u32>(first) ^ load<u32>(last) ^ load<u32>(first + toIndex) ^ load<u32>(last + toIndex);
    if (INSTANCED) touched ^= load<u32>(first + toInstance) ^ load<u32>(last + toInstance);
  }
  workspace.touched = touched;
  for (let i: u32 = 0, done: usize = 0; i < count; ) {
    const span = spans[i];
    const first = span.first;
    const at = (first & ~15) + done;
    const steps = i32x4.add(i32x4.splat(<i32>(at - first) >> 2), lanes);
    const rise = f32x4.mul(f32x4.convert_i32x4_s(steps), f32x4.splat(span.slope));
    const along = f32x4.add(f32x4.splat(span.nearness), rise);
    const nearness = f32x4.pmin(f32x4.splat(span.highest), f32x4.pmax(f32x4.splat(span.lowest), along));
    const inSpan = v128.andnot(i32x4.lt_s(steps, i32x4.splat(span.cells)), i32x4.shr_s(steps, 31));
    const depth = inline.always(depthFromNearness(orthographic, nearness));
    const index = i32x4.splat(span.triangle);
    const oldDepth = v128.load(at);
    const oldIndex = v128.load(at + toIndex);
    const instance = i32x4.splat(span.instance);
    const oldInstance = INSTANCED ? v128.load(at + toInstance) : instance;
    // Depths sort as integers, and adding a comparison's -1 lets the lower instance, and then the lower index, win a tie.
    let isLower = i32x4.lt_s(index, oldIndex);
    if (INSTANCED) isLower = i32x4.lt_s(i32x4.add(instance, isLower), oldInstance);
    const wins = v128.and(i32x4.lt_s(i32x4.add(depth, isLower), oldDepth), inSpan);
    if (INSTANCED) v128.store(into(instances, at + toInstance), v128.bitselect(instance, oldInstance, wins));
    v128.store(into(raster, at), v128.bitselect(depth, oldDepth, wins));
    v128.store(into(raster, at + toIndex), v128.bitselect(index, oldIndex, wins));

    // The next round waits for this, so it does not go by way of `at`.
    done += 16;
    const goesOn = <u32>(<i32>(done - ((first & 15) + span.cells * 4)) >> 31);
    done &= goesOn;
    i += 1 + goesOn;
  }
}

function pointOf(corner: usize): v128 {
  return f64x2.promote_low_f32x4(snapToGrid(v128.load(corner)));
}

/** @noinline */
export function drawScanlines(workspace: SurfaceWorkspace, triangle: u32, a: usize, b: usize, c: usize): void {
  // From the top down. Each swap reverses the winding.
  let winding = facingOf(workspace);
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
  const highest = max(max(aq, load<f32>(b, 8)), load<f32>(c, 8));
  const slope = <f32>perColumn;
  const spans = workspace.rasteriser.spans;
  let count = workspace.rasteriser.spanCount;
  const columns = workspace.job.raster.columns;
  const width = f64x2.splat(columns);
  const isCut = INSTANCED && workspace.clipping.isFanCut;
  if (isCut) layPlanesOnScreen(workspace, a, b, c, pointOf(a), pointOf(b), pointOf(c));

  // The long edge is in one lane, and in the other the upper short one, and then the lower.
  for (let half = 0; half < 2; half++) {
    const topX = f64x2(ax, half ? bx : ax);
    const topY = f64x2(ay, half ? by : ay);
    const run = f64x2.sub(f64x2(cx, half ? cx : bx), topX);
    const rise = f64x2.sub(f64x2(cy, half ? cy : by), topY);
    const end = min(<i32>ceil(half ? cy : by), <i32>workspace.job.raster.rows);
    let row = max(<i32>ceil(half ? by : ay), 0);
    let crossing = f64x2.add(f64x2.mul(topX, rise), f64x2.mul(f64x2.sub(f64x2.splat(row), topY), run));
    let line = startOf(workspace.tables.raster) + row * columns * 4;
    for (; row < end; row++, line += columns * 4, crossing = f64x2.add(crossing, run)) {
      const ends = f64x2.pmin(f64x2.pmax(f64x2.ceil(f64x2.div(crossing, rise)), f64x2.splat(0)), width);
      const whole = pairToInteger(ends);
      const left = min(i32x4.extract_lane(whole, 0), i32x4.extract_lane(whole, 2));
      const right = max(i32x4.extract_lane(whole, 0), i32x4.extract_lane(whole, 2));
      const span = spans[count];
      span.first = line + left * 4;
      span.cells = right - left;
      span.nearness = <f32>(aq + perRow * (row - ay) + perColumn * (left - ax));
      span.slope = slope;
      span.lowest = lowest;
      span.highest = highest;
      span.triangle = triangle;
      if (INSTANCED) span.instance = workspace.placement.instance;
      count += isCut ? cutSpan(workspace, count, row, left) : <u32>(right > left);
      // A span that is cut may become two.
      if (count < spans.length - 1) continue;
      fillSpans(workspace, count);
      count = 0;
    }
  }
  workspace.rasteriser.spanCount = count;
}
