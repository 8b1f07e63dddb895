// Passes a surface's triangles over the grid, from the front to the back, and strikes off the samples that they hide.
//
// Each triangle tests the samples near it, four at a time, in float32. For a sample at (x, y) from corner a, the weights
// of b and c, times the triangle's area, are linear in x and y. From them follows the triangle's lead: how much nearer
// than the sample's limit it is there, times the area. Both come with a bound on their error, and wherever that leaves
// any doubt, the exact test in crossing.ts decides.

import { into } from '../memory/region';
import { Surface } from '../records/surface';
import { Tree } from '../records/tree';
import { within } from '../sinks/frustum';
import { SurfaceWorkspace } from '../workspace/surface-workspace';
import { cross, greatest3, handRun, least3 } from './corners';
import { crosses, halfSizeOf, WIDEST } from './crossing';
import { isEdgeOn } from './edge-on';
import { TrianglePass } from './front-to-back';
import { sortedCorners, surfaceOf, triangleAt } from './layout';
import { facingOf, isWorldDouble, worldVertex } from './placement';
import { cellsOf, HIDDEN, leastLimitIn, startOfCell } from './sample-grid';
import { aimAtPoint, findPoint, isAtCorner, isCentroidOf } from './samples';
import { isBehindTiles } from './tiles';

/** The most that a projected coordinate or nearness is off, as a part of its size, with room to spare. */
const ROUNDING: f32 = 1.0 / 1048576;
/** A triangle whose box has more columns and rows than this finds its own columns in each row. */
const WIDE: u32 = 3;

/** @noinline */
function hidesExactly(workspace: SurfaceWorkspace, tree: Tree, place: u32, index: u32): bool {
  if (isCentroidOf(workspace, index, triangleAt(tree, place))) return false;
  findPoint(workspace, tree, index);
  if (isAtCorner(workspace, tree, sortedCorners(tree, place))) return false;
  aimAtPoint(workspace, workspace.view.camera, workspace.samples.point.start);
  workspace.hit.depth = Infinity;
  return crosses(workspace, workspace.view.camera, tree, sortedCorners(tree, place), triangleAt(tree, place));
}

function isSeenEdgeOn(workspace: SurfaceWorkspace, tree: Tree, corners: usize): bool {
  const a = worldVertex(workspace, tree, corners, 0);
  const b = worldVertex(workspace, tree, corners, 1);
  return isEdgeOn(workspace.view.camera, isWorldDouble(tree), a, b, worldVertex(workspace, tree, corners, 2));
}

/**
 * Settles the four samples at `at`, of which the hider in `lane` may hide those in a mask. Returns false if it
 * turns out that it can hide none at all.
 * @noinline
 */
// biome-ignore format: the parameters fit on a line
function settle(workspace: SurfaceWorkspace, tree: Tree, place: u32, lane: u32, at: usize, lanes: u32): bool {
  const grid = workspace.grid;
  const hiders = workspace.hiders;
  // The weights of a thin triangle are in doubt all along its line.
  lanes &= i32x4.bitmask(within(v128.load(at), hiders.minX[lane], hiders.maxX[lane]));
  lanes &= i32x4.bitmask(within(v128.load(at + grid.columnBytes), hiders.minY[lane], hiders.maxY[lane]));
  lanes &= i32x4.bitmask(f32x4.le(v128.load(at + 2 * grid.columnBytes), f32x4.splat(hiders.highest[lane])));
  const mayBeEdgeOn = lanes !== 0 && hiders.leadError[lane] === Infinity;
  if (mayBeEdgeOn && isSeenEdgeOn(workspace, tree, sortedCorners(tree, place))) return false;
  for (; lanes !== 0; lanes &= lanes - 1) {
    const limit = at + 2 * grid.columnBytes + ctz(lanes) * 4;
    if (!hidesExactly(workspace, tree, place, load<u32>(limit + grid.columnBytes))) continue;
    store<f32>(into(grid.sorted, limit), HIDDEN);
  }
  return true;
}

/**
 * Finds the columns that the hider in a lane reaches in four rows, from `row` on.
 * @noinline
 */
function findColumns(workspace: SurfaceWorkspace, lane: u32, row: u32): void {
  const grid = workspace.grid;
  const hiders = workspace.hiders;
  // A row reaches half a cell from its centre, and a little more for the rounding of that.
  const centres = f32x4.add(f32x4.splat(<f32>row), f32x4(0, 1, 2, 3));
  const reach = f32x4.add(f32x4.splat(0.5), f32x4.mul(grid.y.lastCell, f32x4.splat(ROUNDING)));
  const fromA = f32x4.sub(grid.y.least, f32x4.splat(hiders.ay[lane]));
  const blur = f32x4.mul(f32x4.abs(fromA), f32x4.splat(ROUNDING));
  const top = f32x4.add(f32x4.div(f32x4.sub(centres, reach), grid.y.cellsPerPixel), f32x4.sub(fromA, blur));
  const bottom = f32x4.add(f32x4.div(f32x4.add(centres, reach), grid.y.cellsPerPixel), f32x4.add(fromA, blur));

  const slack = hiders.weightError[lane] * 4;
  let left = f32x4.splat(-Infinity);
  let right = f32x4.splat(Infinity);
  for (let corner = 0; corner < 3; corner++) {
    const byX =
      corner === 0 ? hiders.bByX[lane] : corner === 1 ? hiders.cByX[lane] : -hiders.bByX[lane] - hiders.cByX[lane];
    const byY =
      corner === 0 ? hiders.bByY[lane] : corner === 1 ? hiders.cByY[lane] : -hiders.bByY[lane] - hiders.cByY[lane];
    if (byX === 0) continue;
    // Where this corner's weight is least negative within a row, it passes 0 at `edge`.
    const constant = corner === 2 ? hiders.area[lane] + slack : slack;
    const most = f32x4.add(f32x4.mul(f32x4.splat(byY), byY > 0 ? bottom : top), f32x4.splat(constant));
    const edge = f32x4.div(most, f32x4.splat(-byX));
    if (byX > 0) left = f32x4.pmax(left, edge);
    else right = f32x4.pmin(right, edge);
  }
  const ax = f32x4.splat(hiders.ax[lane]);
  const first = i32x4.max_s(inline.always(cellsOf(grid.x, f32x4.add(left, ax))), i32x4.splat(hiders.firstColumn[lane]));
  const last = i32x4.min_s(inline.always(cellsOf(grid.x, f32x4.add(right, ax))), i32x4.splat(hiders.lastColumn[lane]));
  hiders.rowStarts.setVector(0, first);
  hiders.rowEnds.setVector(0, last);
}

/**
 * Strikes off the samples that the hiders in some lanes hide. Lane 0 has the triangle at `place`.
 * @noinline
 */
function strikeOff(workspace: SurfaceWorkspace, tree: Tree, place: u32, lanes: u32): void {
  const grid = workspace.grid;
  const hiders = workspace.hiders;
  const column = grid.columnBytes;
  for (; lanes !== 0; lanes &= lanes - 1) {
    const lane = ctz(lanes);
    let left = hiders.firstColumn[lane];
    let right = hiders.lastColumn[lane];
    const top = hiders.firstRow[lane];
    const bottom = hiders.lastRow[lane];
    const isWide = min(right - left, bottom - top) >= WIDE;
    for (let row = top; row <= bottom; row++) {
      if (isWide) {
        if ((row - top) % 4 === 0) findColumns(workspace, lane, row);
        left = hiders.rowStarts[(row - top) % 4];
        right = hiders.rowEnds[(row - top) % 4];
      }
      // Reading on into the next cell does no harm.
      const end = startOfCell(grid, row * grid.columns + right + 1);
      for (let at = startOfCell(grid, row * grid.columns + left); at < end; at += 16) {
        const x = f32x4.sub(v128.load(at), f32x4.splat(hiders.ax[lane]));
        const y = f32x4.sub(v128.load(at + column), f32x4.splat(hiders.ay[lane]));
        const limit = v128.load(at + 2 * column);
        const area = f32x4.splat(hiders.area[lane]);
        const byB = f32x4.add(
          f32x4.mul(x, f32x4.splat(hiders.bByX[lane])),
          f32x4.mul(y, f32x4.splat(hiders.bByY[lane])),
        );
        const byC = f32x4.add(
          f32x4.mul(x, f32x4.splat(hiders.cByX[lane])),
          f32x4.mul(y, f32x4.splat(hiders.cByY[lane])),
        );
        const weight = least3(byB, byC, f32x4.sub(f32x4.sub(area, byB), byC));
        const rise = f32x4.add(
          f32x4.mul(byB, f32x4.splat(hiders.toB[lane])),
          f32x4.mul(byC, f32x4.splat(hiders.toC[lane])),
        );
        const lead = f32x4.add(f32x4.mul(f32x4.sub(f32x4.splat(hiders.nearness[lane]), limit), area), rise);
        const weightError = f32x4.splat(hiders.weightError[lane]);
        const leadError = f32x4.splat(hiders.leadError[lane]);
        const near = f32x4.ge(f32x4.add(weight, f32x4.add(weightError, weightError)), f32x4.splat(0));
        const maybe = i32x4.bitmask(v128.and(near, f32x4.gt(f32x4.add(lead, leadError), f32x4.splat(0))));
        if (maybe === 0) continue;

        const sure = v128.and(f32x4.ge(weight, weightError), f32x4.gt(lead, leadError));
        const struck = i32x4.bitmask(sure);
        v128.store(into(grid.sorted, at + 2 * column), v128.bitselect(f32x4.splat(HIDDEN), limit, sure));
        if (maybe === struck || settle(workspace, tree, place + lane, lane, at, maybe & ~struck)) continue;
        row = bottom;
        break;
      }
    }
  }
}

/** Makes four triangles the hiders, and returns the lanes of `mask` that may hide any sample. */
// biome-ignore format: a corner a line
function takeHiders(
  workspace: SurfaceWorkspace, mask: v128,
  ax: v128, ay: v128, aq: v128,
  bx: v128, by: v128, bq: v128,
  cx: v128, cy: v128, cq: v128,
): u32 {
  const grid = workspace.grid;
  const hiders = workspace.hiders;
  const camera = workspace.view.camera;
  let minX = least3(ax, bx, cx), maxX = greatest3(ax, bx, cx);
  let minY = least3(ay, by, cy), maxY = greatest3(ay, by, cy);
  // How far a corner or a sample may be from where the exact test has it.
  const size = f32x4.pmax(f32x4.neg(f32x4.pmin(minX, minY)), f32x4.pmax(maxX, maxY));
  const error = f32x4.add(f32x4.mul(size, f32x4.splat(ROUNDING)), f32x4.splat(<f32>(2 * WIDEST * halfSizeOf(camera))));
  minX = f32x4.sub(minX, error); maxX = f32x4.add(maxX, error);
  minY = f32x4.sub(minY, error); maxY = f32x4.add(maxY, error);
  const weightError = f32x4.mul(f32x4.mul(error, f32x4.splat(3)), f32x4.add(f32x4.sub(maxX, minX), f32x4.sub(maxY, minY)));

  bx = f32x4.sub(bx, ax); by = f32x4.sub(by, ay);
  cx = f32x4.sub(cx, ax); cy = f32x4.sub(cy, ay);
  const signed = cross(bx, by, cx, cy);
  mask = v128.and(mask, f32x4.ge(f32x4.mul(signed, f32x4.splat(<f32>facingOf(workspace))), f32x4.neg(weightError)));
  mask = v128.and(mask, v128.and(f32x4.le(minX, grid.x.greatest), f32x4.ge(maxX, grid.x.least)));
  mask = v128.and(mask, v128.and(f32x4.le(minY, grid.y.greatest), f32x4.ge(maxY, grid.y.least)));
  if (!v128.any_true(mask)) return 0;

  const sign = v128.and(signed, f32x4.splat(-0.0));
  const area = f32x4.abs(signed);
  const lowest = least3(aq, bq, cq), highest = greatest3(aq, bq, cq);
  const largest = f32x4.pmax(f32x4.neg(lowest), highest);
  const nearnessError = f32x4.add(f32x4.mul(largest, f32x4.splat(ROUNDING)), f32x4.splat(workspace.samples.limitError));
  const leadError = f32x4.add(f32x4.mul(f32x4.mul(weightError, f32x4.splat(8)), f32x4.sub(highest, lowest)), f32x4.mul(area, nearnessError));
  // A triangle that is thinner than its own error has no lead to speak of, and only `highest` rules samples out.
  const isSolid = f32x4.ge(area, f32x4.mul(weightError, f32x4.splat(4)));
  hiders.ax.setVector(0, ax); hiders.ay.setVector(0, ay);
  hiders.bByX.setVector(0, v128.xor(cy, sign)); hiders.bByY.setVector(0, f32x4.neg(v128.xor(cx, sign)));
  hiders.cByX.setVector(0, f32x4.neg(v128.xor(by, sign))); hiders.cByY.setVector(0, v128.xor(bx, sign));
  hiders.area.setVector(0, area);
  hiders.weightError.setVector(0, weightError);
  hiders.nearness.setVector(0, aq);
  hiders.toB.setVector(0, f32x4.sub(bq, aq)); hiders.toC.setVector(0, f32x4.sub(cq, aq));
  hiders.highest.setVector(0, f32x4.add(highest, nearnessError));
  hiders.leadError.setVector(0, v128.bitselect(leadError, f32x4.splat(Infinity), isSolid));
  hiders.minX.setVector(0, minX); hiders.maxX.setVector(0, maxX);
  hiders.minY.setVector(0, minY); hiders.maxY.setVector(0, maxY);
  hiders.firstColumn.setVector(0, inline.always(cellsOf(grid.x, minX)));
  hiders.lastColumn.setVector(0, inline.always(cellsOf(grid.x, maxX)));
  hiders.firstRow.setVector(0, inline.always(cellsOf(grid.y, minY)));
  hiders.lastRow.setVector(0, inline.always(cellsOf(grid.y, maxY)));
  return i32x4.bitmask(mask);
}

@unmanaged
export class Hide extends TrianglePass {
  // biome-ignore format: a corner a line
  @inline four(
    workspace: SurfaceWorkspace, surface: Surface, place: u32, whole: v128,
    ax: v128, ay: v128, aq: v128,
    bx: v128, by: v128, bq: v128,
    cx: v128, cy: v128, cq: v128,
  ): void {
    const lanes = inline.always(takeHiders(workspace, whole, ax, ay, aq, bx, by, bq, cx, cy, cq));
    if (lanes !== 0) strikeOff(workspace, surface.tree, place, lanes);
  }

  @inline one(workspace: SurfaceWorkspace, surface: Surface, place: u32, a: usize, b: usize, c: usize): void {
    // biome-ignore format: a corner a line
    const lanes = takeHiders(
      workspace, i32x4(-1, 0, 0, 0),
      v128.load32_splat(a), v128.load32_splat(a, 4), v128.load32_splat(a, 8),
      v128.load32_splat(b), v128.load32_splat(b, 4), v128.load32_splat(b, 8),
      v128.load32_splat(c), v128.load32_splat(c, 4), v128.load32_splat(c, 8),
    );
    // Only the exact test knows of clipping planes.
    if (INSTANCED && workspace.clipping.isFanCut) workspace.hiders.leadError[0] = Infinity;
    strikeOff(workspace, surface.tree, place, lanes);
  }

  @inline run(workspace: SurfaceWorkspace, tree: Tree, first: u32, count: u32): void {
    handRun<Hide>(workspace, surfaceOf(tree), first, count);
  }

  /** The greatest depth at which a triangle can still hide a sample in a tile. */
  @inline depthOfTile(workspace: SurfaceWorkspace, column: u32, row: u32): f32 {
    const limit = leastLimitIn(workspace.grid, column, row);
    if (limit === HIDDEN) return -Infinity;
    const depth = workspace.view.camera.orthographic ? -limit : 1 / limit;
    return depth + abs(depth) * ROUNDING + workspace.samples.limitError;
  }

  @inline isBehind(workspace: SurfaceWorkspace, minX: f32, minY: f32, maxX: f32, maxY: f32, depth: f32): bool {
    const grid = workspace.grid;
    const origin = workspace.view.origin;
    const box = f32x4(
      <f32>(minX - origin[0]),
      <f32>(maxX - origin[0]),
      <f32>(minY - origin[1]),
      <f32>(maxY - origin[1]),
    );
    const columns = inline.always(cellsOf(grid.x, box));
    const rows = inline.always(cellsOf(grid.y, box));
    const left = i32x4.extract_lane(columns, 0);
    const top = i32x4.extract_lane(rows, 2);
    return isBehindTiles<Hide>(
      workspace,
      grid.tiles,
      left,
      top,
      i32x4.extract_lane(columns, 1),
      i32x4.extract_lane(rows, 3),
      depth,
    );
  }
}
