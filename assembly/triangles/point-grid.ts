// Which of many points a surface hides. They are sorted into a grid on screen, and each triangle tests
// those under its box, four at a time. Where float32 leaves doubt, a ray settles it.
//
// The grid is where each cell's points start, and then the points by cell, in four columns: x, y, the
// nearness from which a triangle hides them, which is NaN once one has, and their place in the list.

import { carve } from '../memory/carve';
import { into, startOf } from '../memory/region';
import { Surface } from '../records/surface';
import { Tree } from '../records/tree';
import { clampLanes, toInteger } from '../simd/integers';
import { PointGrid, SurfaceWorkspace } from '../workspace/surface-workspace';
import { BLOCK } from '../workspace/workspace';
import { pixelOf } from './clip';
import { cross, greatest3, handTriangles, handWhole, least3, nearnessOf } from './corners';
import { cornersOf } from './layout';
import { crosses } from './ray';
import { aimAtPoint, takePoint } from './sight';

/** How far float32 may put a point from where it is on a triangle, where the frustum is 2 wide. */
const STRAY: f32 = 3e-5;

/** Room for a grid of up to so many points, which has at most as many cells. */
export function carveGrid(workspace: SurfaceWorkspace, count: u32): void {
  const grid = workspace.grid;
  const columnBytes = (<u64>count * 4 + 16 + 63) & ~63;
  grid.unsorted = carve(workspace, <u64>count * 16);
  grid.starts = carve(workspace, (<u64>count + 2) * 4);
  grid.columns = carve(workspace, 4 * columnBytes);
  grid.columnBytes = <usize>columnBytes;
}

/** The columns of four x, or the rows of four y. */
function cellOf(grid: PointGrid, axis: u32, at: v128): v128 {
  return toInteger(clampLanes(f32x4.mul(f32x4.sub(at, grid.corner[axis]), grid.scale[axis]), grid.last));
}

/** Where the address of a cell's first point is kept. */
function startAt(grid: PointGrid, cell: u32): usize {
  return startOf(grid.starts) + cell * 4;
}

/**
 * Projects some of the list to `unsorted`, as x, y, nearness and room for a cell, and widens the grid to hold them.
 * @noinline
 */
function placePoints(workspace: SurfaceWorkspace, first: u32, end: u32): void {
  const camera = workspace.surfaceJob.hiding.camera;
  const grid = workspace.grid;
  let low = grid.low;
  let high = grid.high;
  for (let place = first; place < end; place++) {
    const nearness = nearnessOf(camera, takePoint(workspace, load<u32>(startOf(workspace.room.pointList) + place * 4)));
    const pixel = pixelOf(camera, workspace.clipping.point);
    const placed = f32x4.replace_lane(f32x4.demote_f64x2_zero(pixel), 2, nearness);
    v128.store(into(grid.unsorted, startOf(grid.unsorted) + place * 16), placed);
    low = f64x2.pmin(low, pixel);
    high = f64x2.pmax(high, pixel);
  }
  grid.low = low;
  grid.high = high;
}

function layAxis(grid: PointGrid, axis: u32, low: f64, high: f64): void {
  grid.corner[axis] = f32x4.splat(<f32>low);
  grid.scale[axis] = f32x4.splat(<f32>((grid.size - 1) / max(1e-6, high - low)));
}

/** @noinline */
function fillGrid(workspace: SurfaceWorkspace, count: u32): void {
  const grid = workspace.grid;
  const size = <u32>sqrt(<f64>count);
  grid.size = size;
  grid.last = f32x4.splat(<f32>(size - 1));
  grid.low = f64x2.splat(Infinity);
  grid.high = f64x2.splat(-Infinity);
  for (let done: u32 = 0; done < count; done += BLOCK) placePoints(workspace, done, min(count, done + BLOCK));
  layAxis(grid, 0, f64x2.extract_lane(grid.low, 0), f64x2.extract_lane(grid.high, 0));
  layAxis(grid, 1, f64x2.extract_lane(grid.low, 1), f64x2.extract_lane(grid.high, 1));

  // A counting sort. The counts are kept two cells on, so that moving the points leaves each cell's start.
  const starts = grid.starts;
  const unsorted = grid.unsorted;
  const columns = grid.columns;
  const column = grid.columnBytes;
  const end = startAt(grid, size * size + 2);
  memory.fill(into(starts, startOf(starts)), 0, end - startOf(starts));
  for (let at = startOf(unsorted); at < startOf(unsorted) + count * 16; at += 16) {
    const cell =
      i32x4.extract_lane(inline.always(cellOf(grid, 1, v128.load(at))), 1) * size +
      i32x4.extract_lane(inline.always(cellOf(grid, 0, v128.load(at))), 0);
    store<u32>(into(unsorted, at), cell, 12);
    store<u32>(into(starts, startAt(grid, cell + 2)), load<u32>(startAt(grid, cell + 2)) + 4);
  }
  for (let at = startOf(starts), start = startOf(columns); at < end; at += 4) {
    start += load<u32>(at);
    store<u32>(into(starts, at), start);
  }
  for (let place: u32 = 0, from = startOf(unsorted); place < count; place++, from += 16) {
    const cursor = startAt(grid, load<u32>(from, 12) + 1);
    const to = load<u32>(cursor);
    store<u32>(into(starts, cursor), to + 4);
    store<u32>(into(columns, to), load<u32>(from));
    store<u32>(into(columns, to + column), load<u32>(from, 4));
    store<u32>(into(columns, to + 2 * column), load<u32>(from, 8));
    store<u32>(into(columns, to + 3 * column), startOf(workspace.room.pointList) + place * 4);
  }
  v128.store(into(columns, startOf(columns) + count * 4 + 2 * column), f32x4.splat(NaN));
}

/** @noinline */
function confirm(workspace: SurfaceWorkspace, tree: Tree, triangle: u32, point: u32): bool {
  aimAtPoint(workspace, point);
  workspace.hit.depth = Infinity;
  return crosses(workspace, workspace.surfaceJob.hiding.camera, tree, cornersOf(tree, triangle), triangle);
}

/**
 * Strikes off the points that a triangle hides.
 * @noinline
 */
function strikeOff(workspace: SurfaceWorkspace, tree: Tree, triangle: u32, a: usize, b: usize, c: usize): void {
  const grid = workspace.grid;
  const low = least3(v128.load(a), v128.load(b), v128.load(c));
  const high = greatest3(v128.load(a), v128.load(b), v128.load(c));
  const columns = inline.always(cellOf(grid, 0, v128.shuffle<f32>(low, high, 0, 4, 0, 4)));
  const rows = inline.always(cellOf(grid, 1, v128.shuffle<f32>(low, high, 1, 5, 1, 5)));
  const size = grid.size;
  const column = grid.columnBytes;
  const span = (i32x4.extract_lane(columns, 1) + 1 - i32x4.extract_lane(columns, 0)) * 4;
  const zero = f32x4.splat(0);
  const last = startAt(grid, i32x4.extract_lane(rows, 1) * size + i32x4.extract_lane(columns, 0));
  for (
    let cell = startAt(grid, i32x4.extract_lane(rows, 0) * size + i32x4.extract_lane(columns, 0));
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
      lanes &= i32x4.bitmask(
        f32x4.ge(f32x4.mul(area, f32x4.splat(<f32>workspace.surfaceJob.hiding.camera.facing)), zero),
      );
      for (; lanes !== 0; lanes &= lanes - 1) {
        const point = at + ctz(lanes) * 4;
        const entry = load<u32>(point + 3 * column);
        if (!(sure & lanes & -lanes) && !confirm(workspace, tree, triangle, load<u32>(entry))) continue;
        store<f32>(into(grid.columns, point + 2 * column), NaN);
        store<i32>(into(workspace.room.pointList, entry), -1);
      }
    }
  }
}

@unmanaged
class Hide {
  // biome-ignore format: a corner a line
  @inline four(
    workspace: SurfaceWorkspace, surface: Surface, first: u32, whole: v128,
    _ax: v128, _ay: v128, _aq: v128,
    _bx: v128, _by: v128, _bq: v128,
    _cx: v128, _cy: v128, _cq: v128,
  ): void {
    for (let lanes = i32x4.bitmask(whole); lanes !== 0; lanes &= lanes - 1) {
      handWhole<Hide>(workspace, surface, first + ctz(lanes));
    }
  }

  @inline one(workspace: SurfaceWorkspace, surface: Surface, triangle: u32, a: usize, b: usize, c: usize): void {
    strikeOff(workspace, surface.tree, triangle, a, b, c);
  }
}

/** Closes up the room's list of so many points to those that are not hidden, and returns how many. */
export function dropHiddenByGrid(workspace: SurfaceWorkspace, surface: Surface, count: u32): u32 {
  const list = workspace.room.pointList;
  fillGrid(workspace, count);
  handTriangles<Hide>(workspace, surface, workspace.surfaceJob.hiding);
  let kept = startOf(list);
  for (let at = kept; at < startOf(list) + count * 4; at += 4) {
    const point = load<i32>(at);
    store<i32>(into(list, kept), point);
    kept += point < 0 ? 0 : 4;
  }
  return (kept - startOf(list)) / 4;
}
