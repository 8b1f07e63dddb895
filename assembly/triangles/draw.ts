// A surface's `depthMap`.
//
// Most triangles of a scan cover a pixel or two, so they are drawn four at a time, a lane each, by
// stepping through their boxes. Up to `SMALL` pixels across, their edge functions are exact in
// float32, and so agree with scanlines.ts about every pixel.

import { Field } from '../record';
import { keptBytes, keptIndices, orderOf } from '../simd/compact';
import { CELL, DEPTH, INDEX } from '../sinks/fragments';
import { BLOCK, FRAGMENTS, integer, setInteger, splat } from '../workspace';
import { cross, greatest3, handTriangles, handWhole, isOrthographic, least3 } from './corners';
import { depthFromNearness, drawScanlinesBlock, snapToGrid } from './scanlines';

const SMALL: f32 = 7;
/** The most fragments that four small triangles can leave. */
const MOST: usize = 4 * 8 * 8;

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
    const cell = load<u32>(at, CELL);
    const drawn = ((<u64>load<u32>(at, DEPTH)) << 32) | load<u32>(at, INDEX);
    const kept = min(drawn, ((<u64>load<u32>(cell)) << 32) | load<u32>(cell + toIndex));
    store<u32>(cell, <u32>(kept >> 32));
    store<u32>(cell + toIndex, <u32>kept);
  }
  setInteger(job, Field.Gathered, start);
}

/** What to take off an edge function with these steps, so that a centre on the edge fails unless it is a left or top one. */
function biasOf(perColumn: v128, perRow: v128): v128 {
  const owns = f32x4.gt(f32x4.add(f32x4.mul(perColumn, f32x4.splat(4096)), perRow), f32x4.splat(0));
  return v128.andnot(f32x4.splat(1.0 / 65536), owns);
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
    const left = f32x4.pmax(f32x4.ceil(minX), zero), top = f32x4.pmax(f32x4.ceil(minY), zero);
    let wide = f32x4.sub(f32x4.pmin(f32x4.ceil(maxX), splat(job, Field.Columns)), left);
    let high = f32x4.sub(f32x4.pmin(f32x4.ceil(maxY), splat(job, Field.Rows)), top);
    const shown = v128.and(whole, f32x4.gt(f32x4.pmin(wide, high), zero));
    const small = f32x4.le(f32x4.pmax(f32x4.sub(maxX, minX), f32x4.sub(maxY, minY)), f32x4.splat(SMALL));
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
      // The area's sign turns every edge function positive inside.
      const sign = v128.and(area, f32x4.splat(-0.0));
      const aRight = v128.xor(f32x4.sub(by, cy), sign), aDown = v128.xor(f32x4.sub(cx, bx), sign);
      const bRight = v128.xor(f32x4.sub(cy, ay), sign), bDown = v128.xor(f32x4.sub(ax, cx), sign);
      const cRight = v128.xor(f32x4.sub(ay, by), sign), cDown = v128.xor(f32x4.sub(bx, ax), sign);
      const bBias = inline.always(biasOf(bRight, bDown)), cBias = inline.always(biasOf(cRight, cDown));
      aRow = f32x4.sub(v128.xor(aRow, sign), inline.always(biasOf(aRight, aDown)));
      bRow = f32x4.sub(v128.xor(bRow, sign), bBias);
      cRow = f32x4.sub(v128.xor(cRow, sign), cBias);
      const perArea = f32x4.div(one, v128.xor(area, sign));
      const perB = f32x4.mul(f32x4.sub(bq, aq), perArea), perC = f32x4.mul(f32x4.sub(cq, aq), perArea);
      const base = f32x4.add(aq, f32x4.add(f32x4.mul(bBias, perB), f32x4.mul(cBias, perC)));

      wide = v128.and(toInteger(wide), drawn);
      high = v128.and(toInteger(high), drawn);
      const rowBytes = i32x4.splat(integer(job, Field.Columns) * 4);
      let line = i32x4.add(i32x4.add(i32x4.mul(toInteger(top), rowBytes), i32x4.shl(toInteger(left), 2)), i32x4.splat(integer(job, Field.Raster)));
      const triangles = i32x4.splat(first);
      const columns = greatestLane(wide);
      let to = integer(job, Field.Gathered);
      for (let row = 0, rows = greatestLane(high); row < rows; row++) {
        let a = aRow, b = bRow, c = cRow, cell = line;
        const end = i32x4.add(line, v128.and(i32x4.shl(wide, 2), i32x4.gt_s(high, i32x4.splat(row))));
        for (let column = 0; column < columns; column++) {
          const mask = i32x4.bitmask(v128.and(f32x4.ge(least3(a, b, c), zero), i32x4.sub(cell, end)));
          const order = orderOf(mask);
          v128.store(to, i8x16.swizzle(f32x4.add(base, f32x4.add(f32x4.mul(b, perB), f32x4.mul(c, perC))), order), DEPTH);
          v128.store(to, keptIndices(order, triangles), INDEX);
          v128.store(to, i8x16.swizzle(cell, order), CELL);
          to += keptBytes(mask);
          a = f32x4.add(a, aRight); b = f32x4.add(b, bRight); c = f32x4.add(c, cRight);
          cell = i32x4.add(cell, i32x4.splat(4));
        }
        aRow = f32x4.add(aRow, aDown); bRow = f32x4.add(bRow, bDown); cRow = f32x4.add(cRow, cDown);
        line = i32x4.add(line, rowBytes);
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
  handTriangles<Draw>(job);
  flushBlock(job);
}
