// Which of many points a surface hides. They are sorted into a grid on screen, and each triangle tests
// those under its box, four at a time. Where float32 leaves doubt, a ray settles it.
//
// The grid is where each cell's points start, and then the points by cell, in four columns: x, y, the
// nearness from which a triangle hides them, which is NaN once one has, and their place in the list.

import { Field } from '../record';
import { BLOCK, integer, number, openRecord, setNumber, splat } from '../workspace';
import { cornersOf, pixelOf } from './clip';
import { cross, greatest3, handTriangles, handWhole, least3, nearnessOf } from './corners';
import { crosses } from './ray';
import { aimAt, POINT, takePoint } from './visible';

/** How far float32 may put a point from where it is on a triangle, where the frustum is 2 wide. */
const STRAY: f32 = 3e-5;

/** The cell of x and y in the lanes that hold them, as integers. */
function cellOf(job: usize, axis: u32, at: v128): v128 {
  const cell = f32x4.mul(f32x4.sub(at, splat(job, Field.RasterX + axis)), splat(job, Field.GridScaleX + axis));
  const shift = f32x4.splat(8388608);
  const last = f32x4.sub(splat(job, Field.GridSize), f32x4.splat(1));
  return i32x4.sub(f32x4.add(f32x4.pmin(f32x4.pmax(f32x4.splat(0), cell), last), shift), shift);
}

function startOf(job: usize, cell: u32): usize {
  return integer(job, Field.Raster) + cell * 4;
}

function firstPoint(job: usize): usize {
  return startOf(job, integer(job, Field.GridSize) * integer(job, Field.GridSize) + 2);
}

/** Projects some of the list to `spare`, as x, y, nearness and a free word, and widens the summary to hold them. */
function placeBlock(job: usize, at: usize, end: usize, spare: usize): void {
  let low = v128.load(job + Field.Summary * 8);
  let high = v128.load(job + Field.Summary * 8, 16);
  for (; at < end; at += 4, spare += 16) {
    const nearness = nearnessOf(job, takePoint(job, load<u32>(at)));
    const pixel = pixelOf(job, job + POINT);
    v128.store(spare, f32x4.replace_lane(f32x4.demote_f64x2_zero(pixel), 2, nearness));
    low = f64x2.pmin(low, pixel);
    high = f64x2.pmax(high, pixel);
  }
  v128.store(job + Field.Summary * 8, low);
  v128.store(job + Field.Summary * 8, high, 16);
}

function fillGrid(job: usize, list: usize, count: u32, spare: usize): void {
  const size = integer(job, Field.GridSize);
  const column = integer(job, Field.OutputGap);
  for (let side: u32 = 0; side < 4; side++) setNumber(job, Field.Summary + side, side < 2 ? Infinity : -Infinity);
  for (let done: u32 = 0; done < count; done += BLOCK) {
    placeBlock(job, list + done * 4, list + min(count, done + BLOCK) * 4, spare + done * 16);
  }
  for (let axis: u32 = 0; axis < 2; axis++) {
    const low = number(job, Field.Summary + axis);
    setNumber(job, Field.RasterX + axis, low);
    setNumber(job, Field.GridScaleX + axis, (size - 1) / max(1e-6, number(job, Field.Summary + 2 + axis) - low));
  }
  openRecord(job);

  // A counting sort. The counts are kept two cells on, so that moving the points leaves each cell's start.
  memory.fill(startOf(job, 0), 0, firstPoint(job) - startOf(job, 0));
  for (let at = spare; at < spare + count * 16; at += 16) {
    const cell =
      i32x4.extract_lane(inline.always(cellOf(job, 1, v128.load(at))), 1) * size +
      i32x4.extract_lane(inline.always(cellOf(job, 0, v128.load(at))), 0);
    store<u32>(at, startOf(job, cell + 1), 12);
    store<u32>(startOf(job, cell + 2), load<u32>(startOf(job, cell + 2)) + 4);
  }
  for (let at = startOf(job, 0), start = firstPoint(job); at < firstPoint(job); at += 4) {
    start += load<u32>(at);
    store<u32>(at, start);
  }
  for (let place: u32 = 0; place < count; place++, spare += 16) {
    const cursor = load<u32>(spare, 12);
    const to = load<u32>(cursor);
    store<u32>(cursor, to + 4);
    store<u32>(to, load<u32>(spare));
    store<u32>(to + column, load<u32>(spare, 4));
    store<u32>(to + 2 * column, load<u32>(spare, 8));
    store<u32>(to + 3 * column, list + place * 4);
  }
  v128.store(firstPoint(job) + count * 4 + 2 * column, f32x4.splat(NaN));
}

function confirmBlock(job: usize, triangle: u32, point: u32): bool {
  const tree = integer(job, Field.Tree);
  aimAt(job, point);
  setNumber(job, Field.Summary, Infinity);
  return crosses(job, tree, cornersOf(tree, triangle), triangle);
}

/** Strikes off the points that a triangle hides. */
function hideBlock(job: usize, triangle: u32, a: usize, b: usize, c: usize): void {
  const low = least3(v128.load(a), v128.load(b), v128.load(c));
  const high = greatest3(v128.load(a), v128.load(b), v128.load(c));
  const columns = inline.always(cellOf(job, 0, v128.shuffle<f32>(low, high, 0, 4, 0, 4)));
  const rows = inline.always(cellOf(job, 1, v128.shuffle<f32>(low, high, 1, 5, 1, 5)));
  const size = integer(job, Field.GridSize);
  const column = integer(job, Field.OutputGap);
  const span = (i32x4.extract_lane(columns, 1) + 1 - i32x4.extract_lane(columns, 0)) * 4;
  const zero = f32x4.splat(0);
  const last = startOf(job, i32x4.extract_lane(rows, 1) * size + i32x4.extract_lane(columns, 0));
  for (
    let cell = startOf(job, i32x4.extract_lane(rows, 0) * size + i32x4.extract_lane(columns, 0));
    cell <= last;
    cell += size * 4
  ) {
    // Reading on into the next cell does no harm.
    for (let at = load<u32>(cell), end = load<u32>(cell + span); at < end; at += 16) {
      const x = v128.load(at);
      const y = v128.load(at + column);
      const ax = f32x4.sub(v128.load32_splat(a), x);
      const ay = f32x4.sub(v128.load32_splat(a, 4), y);
      const bx = f32x4.sub(v128.load32_splat(b), x);
      const by = f32x4.sub(v128.load32_splat(b, 4), y);
      const cx = f32x4.sub(v128.load32_splat(c), x);
      const cy = f32x4.sub(v128.load32_splat(c, 4), y);
      const byA = cross(bx, by, cx, cy);
      const byB = cross(cx, cy, ax, ay);
      const byC = cross(ax, ay, bx, by);
      const area = f32x4.add(f32x4.add(byA, byB), byC);
      const inside = v128.or(f32x4.ge(least3(byA, byB, byC), zero), f32x4.le(greatest3(byA, byB, byC), zero));
      const toB = f32x4.sub(v128.load32_splat(b, 8), v128.load32_splat(a, 8));
      const toC = f32x4.sub(v128.load32_splat(c, 8), v128.load32_splat(a, 8));
      const rise = f32x4.div(f32x4.add(f32x4.mul(byB, toB), f32x4.mul(byC, toC)), area);
      const lead = f32x4.add(rise, f32x4.sub(v128.load32_splat(a, 8), v128.load(at + 2 * column)));
      let lanes = i32x4.bitmask(v128.and(inside, f32x4.gt(lead, zero)));
      if (lanes === 0) continue;

      // The nearness changes across the triangle by no more than its range over its height.
      const extent = f32x4.sub(high, low);
      const doubt =
        STRAY * 2 * f32x4.extract_lane(extent, 2) * (f32x4.extract_lane(extent, 0) + f32x4.extract_lane(extent, 1));
      const sure = i32x4.bitmask(f32x4.gt(f32x4.mul(lead, f32x4.abs(area)), f32x4.splat(doubt)));
      lanes &= i32x4.bitmask(f32x4.ge(f32x4.mul(area, splat(job, Field.Facing)), zero));
      for (; lanes !== 0; lanes &= lanes - 1) {
        const point = at + ctz(lanes) * 4;
        const entry = load<u32>(point + 3 * column);
        if (!(sure & lanes & -lanes) && !confirmBlock(job, triangle, load<u32>(entry))) continue;
        store<f32>(point + 2 * column, NaN);
        store<i32>(entry, -1);
      }
    }
  }
}

@unmanaged
class Hide {
  // biome-ignore format: a corner a line
  @inline four(
    first: u32, whole: v128,
    _ax: v128, _ay: v128, _aq: v128,
    _bx: v128, _by: v128, _bq: v128,
    _cx: v128, _cy: v128, _cq: v128,
  ): void {
    for (let lanes = i32x4.bitmask(whole); lanes !== 0; lanes &= lanes - 1) {
      handWhole<Hide>(changetype<usize>(this), first + ctz(lanes));
    }
  }

  @inline one(triangle: u32, a: usize, b: usize, c: usize): void {
    hideBlock(changetype<usize>(this), triangle, a, b, c);
  }
}

/** Closes up a list of points to those that are not hidden, and returns how many. It needs `projectCorners`, and 16 bytes a point at `spare`. */
export function dropHiddenByGrid(job: usize, list: usize, count: u32, spare: usize): u32 {
  fillGrid(job, list, count, spare);
  handTriangles<Hide>(job);
  let kept = list;
  for (let at = list; at < list + count * 4; at += 4) {
    const point = load<i32>(at);
    store<i32>(kept, point);
    kept += point < 0 ? 0 : 4;
  }
  return (kept - list) / 4;
}
