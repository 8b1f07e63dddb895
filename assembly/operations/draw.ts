// `depthMap`, and the first pass of occlusion.

import { depthsOf, findCells, indicesOf, planeBytes, readCells } from '../finish/raster';
import { into, startOf } from '../memory/region';
import { keptCount, orderOf } from '../simd/compact';
import { findFragments, KeepFragments } from '../sinks/fragments';
import { PointWorkspace } from '../workspace/point-workspace';

/** Closes up the fragments that are as near as their cell, with no branch, and returns how many. */
function keepNearer(workspace: PointWorkspace, count: u32): u32 {
  const fragments = workspace.fragments;
  readCells(workspace, count);
  // The last group may be short. Its other lanes may hold any depth, and only a NaN fails against all of them.
  fragments.depthInCell.setVector(count, f32x4.splat(NaN));
  let kept: u32 = 0;
  for (let i: u32 = 0; i < count; i += 4) {
    const mask = i32x4.bitmask(f32x4.le(fragments.depth.vector(i), fragments.depthInCell.vector(i)));
    const order = orderOf(mask);
    fragments.depth.setVector(kept, i8x16.swizzle(fragments.depth.vector(i), order));
    fragments.index.setVector(kept, i8x16.swizzle(fragments.index.vector(i), order));
    fragments.cell.setVector(kept, i8x16.swizzle(fragments.cell.vector(i), order));
    kept += keptCount(mask);
  }
  return kept;
}

/**
 * Keeps fragment `i` in the cell whose depth is at `cell` if it is nearer, or as near with a lower index. Returns 1 if it
 * loses, or else 0. `toIndex` is the raster's `planeBytes`.
 */
function plot(workspace: PointWorkspace, cell: usize, toIndex: usize, i: u32): u32 {
  // Depths are never negative, so their bits sort as integers.
  const depth = reinterpret<u32>(workspace.fragments.depth[i]);
  const index = workspace.fragments.index[i];
  const held = load<u32>(cell);
  if (depth >= held) {
    if (depth > held) return 1;
    if (index > load<u32>(cell + toIndex)) return 1;
  }
  store<u32>(into(depthsOf(workspace), cell), depth);
  store<u32>(into(indicesOf(workspace), cell + toIndex), index);
  return 0;
}

/**
 * Plots each fragment in its own cell, and returns how many win. The loop waits for the raster to arrive from memory, and
 * the shorter it is, the more cells are on their way at once. Inlined, it would work out `toIndex` in every round.
 * @noinline
 */
function drawPixels(workspace: PointWorkspace, count: u32, toIndex: usize): u32 {
  let won = count;
  for (let i: u32 = 0; i < count; i++) won -= inline.always(plot(workspace, workspace.fragments.cell[i], toIndex, i));
  return won;
}

/** The first column or row whose centre lies in a square of `size` around a pixel. `start` is where the raster does. */
function firstCovered(pixel: f32, start: f64, size: i32): i32 {
  return <i32>floor(<f64>pixel - <f32>start - 0.5 * (size - 1));
}

/** @noinline */
function drawSquares(workspace: PointWorkspace, count: u32): void {
  const raster = workspace.job.raster;
  const fragments = workspace.fragments;
  const depths = startOf(depthsOf(workspace));
  const toIndex = planeBytes(workspace);
  const size = <i32>workspace.job.drawing.pointSize;
  const columns = <i32>raster.columns;
  for (let i: u32 = 0; i < count; i++) {
    const left = firstCovered(fragments.x[i], raster.x, size);
    const top = firstCovered(fragments.y[i], raster.y, size);
    for (let row = max(0, top); row < min(<i32>raster.rows, top + size); row++) {
      for (let column = max(0, left); column < min(columns, left + size); column++) {
        inline.always(plot(workspace, depths + (row * columns + column) * 4, toIndex, i));
      }
    }
  }
}

/**
 * Draws a block of vertices into the job's raster.
 * @noinline
 */
export function draw(workspace: PointWorkspace, input: usize, first: u32, count: u32): void {
  const found = findFragments<KeepFragments>(workspace, input, first, count);
  if (workspace.job.drawing.pointSize > 1) {
    drawSquares(workspace, found);
    return;
  }
  findCells(workspace, found);
  // Once many fragments lose, the branch in `plot` cannot be predicted, and it pays to drop them first.
  const kept = workspace.crowded ? keepNearer(workspace, found) : found;
  const won = drawPixels(workspace, kept, planeBytes(workspace));
  workspace.crowded = won * 4 < found * 3;
}
