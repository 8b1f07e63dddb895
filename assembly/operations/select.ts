// `select`: each test that a block's fragments fail turns their index into -1, and the rest are
// kept. A rectangle needs no test, since it is the window itself.

import { Shape } from '../enums';
import { dropOutsideCircle } from '../finish/circle';
import { dropOutsidePolygon } from '../finish/polygon';
import { dropOccluded } from '../finish/raster';
import { into, Region } from '../memory/region';
import { keptBytes, orderOf } from '../simd/compact';
import { findFragments, KeepFragments } from '../sinks/fragments';
import { Workspace } from '../workspace/workspace';

/** Sets the index of each of so many fragments that is outside the job's shape to -1. They are inside its window. */
export function dropOutsideShape(workspace: Workspace, count: u32): void {
  if (workspace.job.shape === Shape.Circle) dropOutsideCircle(workspace, count);
  if (workspace.job.shape === Shape.Polygon) dropOutsidePolygon(workspace, count);
}

/** Lists the indices of those of so many fragments that pass the job's tests, and returns the list's end. */
export function listInShape(workspace: Workspace, count: u32, region: Region, output: usize): usize {
  dropOutsideShape(workspace, count);
  if (workspace.job.selection.occludes) dropOccluded(workspace, count);

  // The last group may be short.
  const column = workspace.fragments.index;
  column.setVector(count, i32x4.splat(-1));
  for (let i: u32 = 0; i < count; i += 4) {
    const indices = column.vector(i);
    const mask = i32x4.bitmask(indices) ^ 15;
    v128.store(into(region, output), i8x16.swizzle(indices, orderOf(mask)));
    output += keptBytes(mask);
  }
  return output;
}

/** @noinline */
export function select(
  workspace: Workspace,
  input: usize,
  region: Region,
  output: usize,
  first: u32,
  count: u32,
): usize {
  return listInShape(workspace, findFragments<KeepFragments>(workspace, input, first, count), region, output);
}
