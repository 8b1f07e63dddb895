// A surface's `depthMap`.
//
// Most triangles of a scan cover a pixel or two, so they are drawn four at a time, a lane each, by
// stepping through their boxes. Up to `SMALL` pixels across, their edge functions are exact in
// float32, and so agree with scanlines.ts about every pixel.

import { Field } from '../record';
import { keptBytes, orderOf } from '../simd/compact';
import { CELL, DEPTH, INDEX } from '../sinks/fragments';
import { BLOCK, FRAGMENTS, integer, setInteger, splat } from '../workspace';
import { cross, greatest3, handTriangles, handWhole, isOrthographic, least3 } from './corners';
import { depthFromNearness, drawScanlinesBlock, fillSpansBlock, LANES, SPANS, snapToGrid } from './scanlines';

const SMALL: f32 = 7;
/** The most fragments that four small triangles can leave. */
const MOST: usize = 4 * 7 * 7;

/** Draws the fragments that have gathered. */
function flushBlock(job: usize): void {
  const start = job + FRAGMENTS;
  const end = integer(job, Field.Gathered);
  const toIndex = integer(job, Field.Columns) * integer(job, Field.Rows) * 4;
  for (let at = start; at < end; at += 16) {
    v128.store(at, inline.always(depthFromNearness(isOrthographic(job), v128.load(at, DEPTH))), DEPTH);
  }
  for (let at = start; at < end; at += 4) {
    // Depth and index sort as one number. Which wins cannot be predicted, so there is no branch.
    const cell = load<u32>(at, CELL) & ~3;
    const drawn = ((<u64>load<u32>(at, DEPTH)) << 32) | (load<u32>(at, INDEX) + (load<u32>(at, CELL) & 3));
    const kept = min(drawn, ((<u64>load<u32>(cell)) << 32) | load<u32>(cell + toIndex));
    store<u32>(cell, <u32>(kept >> 32));
    store<u32>(cell + toIndex, <u32>kept);
  }
  setInteger(job, Field.Gathered, start);
}

/** What to add to an edge function with these steps, so that a centre on the edge fails unless it is a left or top one. It also turns -0 into 0. */
function biasOf(perColumn: v128, perRow: v128): v128 {
  const owns = f32x4.gt(f32x4.add(f32x4.mul(perColumn, f32x4.splat(4096)), perRow), f32x4.splat(0));
  return v128.andnot(f32x4.splat(-1.0 / 65536), owns);
}

/** Whole numbers below 2²³, as integers. */
function toInteger(whole: v128): v128 {
  const shift = f32x4.splat(8388608);
  return i32x4.sub(f32x4.add(whole, shift), shift);
}

function greatestLane(lanes: v128): i32 {
  lanes = i32x4.max_s(lanes, v128.shuffle<i32>(lanes, lanes, 2, 3, 0, 1));
  return i32x4.extract_lane(i32x4.max_s(lanes, v128.shuffle<i32>(lanes, lanes, 1, 0, 3, 2)), 0);
}

@unmanaged
class Draw {
  // biome-ignore format: a corner a line
  @inline four(
    first: u32, whole: v128,
    ax: v128, ay: v128, aq: v128,
    bx: v128, by: v128, bq: v128,
    cx: v128, cy: v128, cq: v128,
  ): void {
    const job = changetype<usize>(this);
    const zero = f32x4.splat(0);
    const one = f32x4.splat(1);
    ax = snapToGrid(ax); ay = snapToGrid(ay);
    bx = snapToGrid(bx); by = snapToGrid(by);
    cx = snapToGrid(cx); cy = snapToGrid(cy);
    const minX = least3(ax, bx, cx), maxX = greatest3(ax, bx, cx);
    const minY = least3(ay, by, cy), maxY = greatest3(ay, by, cy);
    // The box of pixel centres. One on its right or bottom side is another triangle's.
    const left = f32x4.ceil(minX), right = f32x4.ceil(maxX), top = f32x4.ceil(minY), bottom = f32x4.ceil(maxY);
    const wide = f32x4.sub(right, left), high = f32x4.sub(bottom, top);
    const pastRight = f32x4.sub(right, splat(job, Field.Columns)), pastBottom = f32x4.sub(bottom, splat(job, Field.Rows));
    const inRaster = f32x4.pmin(f32x4.pmin(right, bottom), f32x4.pmin(f32x4.sub(wide, pastRight), f32x4.sub(high, pastBottom)));
    const shown = v128.and(whole, f32x4.gt(least3(wide, high, inRaster), zero));
    // A small triangle is all inside the raster too, so its edges alone decide.
    const within = v128.and(f32x4.ge(f32x4.pmin(left, top), zero), f32x4.le(f32x4.pmax(pastRight, pastBottom), zero));
    const small = v128.and(within, f32x4.le(f32x4.pmax(wide, high), f32x4.splat(SMALL)));
    let large = i32x4.bitmask(v128.andnot(shown, small));

    // From here on, corners are measured from the box's first centre. An edge goes by the corner opposite.
    ax = f32x4.sub(ax, left); ay = f32x4.sub(ay, top);
    bx = f32x4.sub(bx, left); by = f32x4.sub(by, top);
    cx = f32x4.sub(cx, left); cy = f32x4.sub(cy, top);
    let aRow = cross(bx, by, cx, cy), bRow = cross(cx, cy, ax, ay), cRow = cross(ax, ay, bx, by);
    const area = f32x4.add(f32x4.add(aRow, bRow), cRow);
    const faces = v128.and(f32x4.ne(area, zero), f32x4.ge(f32x4.mul(area, splat(job, Field.Facing)), zero));
    const drawn = v128.and(v128.and(shown, small), faces);

    if (v128.any_true(drawn)) {
      const perArea = f32x4.div(one, area);
      const perB = f32x4.mul(f32x4.sub(bq, aq), perArea), perC = f32x4.mul(f32x4.sub(cq, aq), perArea);
      let aRight = f32x4.sub(by, cy), bRight = f32x4.sub(cy, ay), cRight = f32x4.sub(ay, by);
      let aDown = f32x4.sub(cx, bx), bDown = f32x4.sub(ax, cx), cDown = f32x4.sub(bx, ax);
      let qRow = f32x4.add(aq, f32x4.add(f32x4.mul(bRow, perB), f32x4.mul(cRow, perC)));
      const qRight = f32x4.add(f32x4.mul(bRight, perB), f32x4.mul(cRight, perC));
      const qDown = f32x4.add(f32x4.mul(bDown, perB), f32x4.mul(cDown, perC));

      // The area's sign turns every edge function positive inside. In a lane that is not drawn, one stays at -1.
      const sign = v128.and(area, f32x4.splat(-0.0));
      aRight = v128.and(v128.xor(aRight, sign), drawn); aDown = v128.and(v128.xor(aDown, sign), drawn);
      bRight = v128.xor(bRight, sign); bDown = v128.xor(bDown, sign);
      cRight = v128.xor(cRight, sign); cDown = v128.xor(cDown, sign);
      aRow = v128.bitselect(f32x4.add(v128.xor(aRow, sign), inline.always(biasOf(aRight, aDown))), f32x4.splat(-1), drawn);
      bRow = f32x4.add(v128.xor(bRow, sign), inline.always(biasOf(bRight, bDown)));
      cRow = f32x4.add(v128.xor(cRow, sign), inline.always(biasOf(cRight, cDown)));

      // A cell's address has two bits to spare, for the lane.
      const rowBytes = i32x4.splat(integer(job, Field.Columns) * 4);
      let line = i32x4.add(i32x4.mul(toInteger(top), rowBytes), i32x4.shl(toInteger(left), 2));
      line = i32x4.add(line, i32x4.add(i32x4.splat(integer(job, Field.Raster)), v128.load(LANES)));
      const triangles = i32x4.splat(first);
      const step = v128.load(LANES, 16);
      const columns = greatestLane(v128.and(toInteger(wide), drawn));
      let to = integer(job, Field.Gathered);
      for (let rows = greatestLane(v128.and(toInteger(high), drawn)); rows > 0; rows--) {
        let a = aRow, b = bRow, c = cRow, q = qRow, cell = line;
        for (let column = 0; column < columns; column++) {
          const mask = i32x4.bitmask(v128.or(v128.or(a, b), c)) ^ 15;
          const order = orderOf(mask);
          v128.store(to, i8x16.swizzle(q, order), DEPTH);
          v128.store(to, i8x16.swizzle(cell, order), CELL);
          v128.store(to, triangles, INDEX);
          to += keptBytes(mask);
          a = f32x4.add(a, aRight); b = f32x4.add(b, bRight); c = f32x4.add(c, cRight);
          q = f32x4.add(q, qRight); cell = i32x4.add(cell, step);
        }
        aRow = f32x4.add(aRow, aDown); bRow = f32x4.add(bRow, bDown); cRow = f32x4.add(cRow, cDown);
        qRow = f32x4.add(qRow, qDown); line = i32x4.add(line, rowBytes);
      }
      setInteger(job, Field.Gathered, to);
      if (to > job + FRAGMENTS + (BLOCK - MOST) * 4) flushBlock(job);
    }
    for (; large !== 0; large &= large - 1) handWhole<Draw>(job, first + ctz(large));
  }

  @inline one(triangle: u32, a: usize, b: usize, c: usize): void {
    drawScanlinesBlock(changetype<usize>(this), triangle, a, b, c);
  }
}

/** Draws the triangles into the job's raster, which needs a vector of slack. */
export function drawTriangles(job: usize): void {
  setInteger(job, Field.Gathered, job + FRAGMENTS);
  setInteger(job, Field.Spans, job + SPANS);
  handTriangles<Draw>(job);
  fillSpansBlock(job, integer(job, Field.Spans));
  flushBlock(job);
}
