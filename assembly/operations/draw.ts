// `depthMap`, and the first pass of occlusion.

import { depthsOf, findCells, indicesOf, readCells } from '../finish/raster';
import { into, Region, startOf } from '../memory/region';
import { keptCount, orderOf } from '../simd/compact';
import { findFragments, KeepFragments } from '../sinks/fragments';
import { PointWorkspace } from '../workspace/point-workspace';
import { Fragments } from '../workspace/workspace';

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

/** Keeps fragment `i` in the cell whose depth is at `cell` if it is nearer, or as near with a lower index. Returns 1 if so, or 0. */
function plot(depths: Region, indices: Region, cell: usize, fragments: Fragments, i: u32): u32 {
  // Depths are never negative, so their bits sort as integers.
  const depth = reinterpret<u32>(fragments.depth[i]);
  if (depth > load<u32>(cell)) return 0;
  const index = fragments.index[i];
  const cellIndex = cell + (startOf(indices) - startOf(depths));
  if (depth === load<u32>(cell)) {
    if (index > load<u32>(cellIndex)) return 0;
  }
  store<u32>(into(depths, cell), depth);
  store<u32>(into(indices, cellIndex), index);
  return 1;
}

/** The first column or row whose centre lies in a square of `size` around a pixel. `start` is where the raster does. */
function firstCovered(pixel: f32, start: f64, size: i32): i32 {
  return <i32>floor(<f64>pixel - <f32>start - 0.5 * (size - 1));
}

/** @noinline */
function drawSquares(workspace: PointWorkspace, count: u32): void {
  const raster = workspace.job.raster;
  const fragments = workspace.fragments;
  const depths = depthsOf(workspace);
  const indices = indicesOf(workspace);
  const size = <i32>workspace.job.drawing.pointSize;
  const columns = <i32>raster.columns;
  for (let i: u32 = 0; i < count; i++) {
    const left = firstCovered(fragments.x[i], raster.x, size);
    const top = firstCovered(fragments.y[i], raster.y, size);
    for (let row = max(0, top); row < min(<i32>raster.rows, top + size); row++) {
      for (let column = max(0, left); column < min(columns, left + size); column++) {
        inline.always(plot(depths, indices, startOf(depths) + (row * columns + column) * 4, fragments, i));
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
  const fragments = workspace.fragments;
  const depths = depthsOf(workspace);
  const indices = indicesOf(workspace);
  findCells(workspace, found);
  // Once many fragments lose, the branch below cannot be predicted, and it pays to drop them first.
  const kept = workspace.crowded ? keepNearer(workspace, found) : found;
  let won: u32 = 0;
  for (let i: u32 = 0; i < kept; i++) {
    won += inline.always(plot(depths, indices, fragments.cell[i], fragments, i));
  }
  workspace.crowded = won * 4 < found * 3;
}
