// The raster of `depthMap` and of occlusion: the nearest depth in each cell, and its vertex.

import { into, partOf, Region, startOf } from '../memory/region';
import { clampLanes, toInteger } from '../simd/integers';
import { Workspace } from '../workspace/workspace';

/** The bytes of the raster's depths, and so those from a cell's depth to its index. */
export function planeBytes(workspace: Workspace): usize {
  return workspace.job.raster.columns * workspace.job.raster.rows * 4;
}

export function depthsOf(workspace: Workspace): Region {
  return partOf(workspace.tables.raster, startOf(workspace.tables.raster), planeBytes(workspace));
}

export function indicesOf(workspace: Workspace): Region {
  const bytes = planeBytes(workspace);
  return partOf(workspace.tables.raster, startOf(workspace.tables.raster) + bytes, bytes);
}

/** A column or row. It is clamped, so that no rounding can leave the raster. */
function place(pixel: v128, start: v128, cellSize: v128, last: v128): v128 {
  return toInteger(f32x4.floor(clampLanes(f32x4.div(f32x4.sub(pixel, start), cellSize), last)));
}

/** Gives each fragment the address of its cell's depth, which keeps the scalar loops short. */
export function findCells(workspace: Workspace, count: u32): void {
  const raster = workspace.job.raster;
  const fragments = workspace.fragments;
  const depths = i32x4.splat(startOf(depthsOf(workspace)));
  const columns = i32x4.splat(raster.columns);
  const left = f32x4.splat(<f32>raster.x);
  const top = f32x4.splat(<f32>raster.y);
  const cellSize = f32x4.splat(raster.cellSize);
  const lastColumn = f32x4.splat(<f32>(raster.columns - 1));
  const lastRow = f32x4.splat(<f32>(raster.rows - 1));
  for (let i: u32 = 0; i < count; i += 4) {
    const column = inline.always(place(fragments.x.vector(i), left, cellSize, lastColumn));
    const row = inline.always(place(fragments.y.vector(i), top, cellSize, lastRow));
    fragments.cell.setVector(i, i32x4.add(depths, i32x4.shl(i32x4.add(i32x4.mul(row, columns), column), 2)));
  }
}

/** Fetches the depth that each fragment's cell holds. `findCells` has given the last group's spare lanes a cell too. */
export function readCells(workspace: Workspace, count: u32): void {
  const fragments = workspace.fragments;
  for (let i: u32 = 0; i < count; i += 4) {
    const cells = fragments.cell.start + i * 4;
    let depths = v128.load32_zero(load<u32>(cells));
    depths = v128.load32_lane(load<u32>(cells, 4), depths, 1);
    depths = v128.load32_lane(load<u32>(cells, 8), depths, 2);
    fragments.depthInCell.setVector(i, v128.load32_lane(load<u32>(cells, 12), depths, 3));
  }
}

/** Sets the index of each fragment that is too far behind its cell's nearest to -1. */
export function dropOccluded(workspace: Workspace, count: u32): void {
  const fragments = workspace.fragments;
  const tolerance = f32x4.splat(workspace.job.selection.tolerance);
  findCells(workspace, count);
  readCells(workspace, count);
  for (let i: u32 = 0; i < count; i += 4) {
    const hidden = f32x4.gt(f32x4.sub(fragments.depth.vector(i), fragments.depthInCell.vector(i)), tolerance);
    fragments.index.setVector(i, v128.or(fragments.index.vector(i), hidden));
  }
}

/**
 * Empties the raster: every depth is Infinity, and every index -1.
 * @noinline
 */
export function clearRaster(workspace: Workspace): void {
  const raster = workspace.tables.raster;
  const indices = indicesOf(workspace);
  // The last vector may run on past the depths.
  for (let at = startOf(raster); at < startOf(indices); at += 16) v128.store(into(raster, at), f32x4.splat(Infinity));
  memory.fill(into(indices, startOf(indices)), 0xff, planeBytes(workspace));
}

/** For cells `first` to `end`, keeps the nearer of the raster's and that of another at `other`, and the lower index in a tie. */
export function mergeRaster(workspace: Workspace, other: usize, first: u32, end: u32): void {
  const bytes = (end - first) * 4;
  const depths = partOf(depthsOf(workspace), startOf(depthsOf(workspace)) + first * 4, bytes);
  const indices = partOf(indicesOf(workspace), startOf(indicesOf(workspace)) + first * 4, bytes);
  const otherDepths = other + first * 4;
  const otherIndices = otherDepths + planeBytes(workspace);
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) {
    const depth = v128.load(startOf(depths) + at);
    const index = v128.load(startOf(indices) + at);
    const otherDepth = v128.load(otherDepths + at);
    const otherIndex = v128.load(otherIndices + at);
    const tie = v128.and(f32x4.eq(otherDepth, depth), i32x4.lt_s(otherIndex, index));
    const wins = v128.or(f32x4.lt(otherDepth, depth), tie);
    v128.store(into(depths, startOf(depths) + at), f32x4.pmin(depth, otherDepth));
    v128.store(into(indices, startOf(indices) + at), v128.bitselect(otherIndex, index, wins));
  }
  for (; at < bytes; at += 4) {
    const depth = load<f32>(startOf(depths) + at);
    const otherDepth = load<f32>(otherDepths + at);
    const otherIndex = load<i32>(otherIndices + at);
    if (otherDepth < depth || (otherDepth === depth && otherIndex < load<i32>(startOf(indices) + at))) {
      store<f32>(into(depths, startOf(depths) + at), otherDepth);
      store<i32>(into(indices, startOf(indices) + at), otherIndex);
    }
  }
}
