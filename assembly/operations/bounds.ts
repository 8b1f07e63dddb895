// `screenBounds`: each lane keeps its own extent, and the lanes are joined after a block.

import { Form } from '../enums';
import { noRegion, Region } from '../memory/region';
import { Bounds } from '../records/results';
import { Transform } from '../records/transform';
import { findFragments, KeepFragments, visible } from '../sinks/fragments';
import { sweep } from '../transform/sweep';
import { Extent, Workspace } from '../workspace/workspace';

/** pmin and pmax keep their first operand when the second is NaN. */
export function widenByBoxes(extent: Extent, minX: v128, minY: v128, maxX: v128, maxY: v128): void {
  extent.minX = f32x4.pmin(extent.minX, minX);
  extent.minY = f32x4.pmin(extent.minY, minY);
  extent.maxX = f32x4.pmax(extent.maxX, maxX);
  extent.maxY = f32x4.pmax(extent.maxY, maxY);
}

export function widen(extent: Extent, x: v128, y: v128): void {
  inline.always(widenByBoxes(extent, x, y, x, y));
}

@unmanaged
class WidenExtent {
  @inline divides(_workspace: Workspace): bool {
    return true;
  }

  // biome-ignore format: the sinks' parameters
  @inline take(
    workspace: Workspace, form: Form, _transform: Transform,
    x: v128, y: v128, z: v128, w: v128, _index: v128, _region: Region, _output: usize,
  ): usize {
    // All ones is a NaN.
    const unseen = v128.not(inline.always(visible(workspace.job, form, x, y, z, w)));
    inline.always(widen(workspace.extent, v128.or(x, unseen), v128.or(y, unseen)));
    return 0;
  }
}

export function clearBounds(bounds: Bounds): void {
  bounds.minX = Infinity;
  bounds.minY = Infinity;
  bounds.maxX = -Infinity;
  bounds.maxY = -Infinity;
}

/** Starts each lane's extent as the bounds so far. */
export function openExtent(workspace: Workspace): void {
  const bounds = workspace.results.screenBounds;
  const extent = workspace.extent;
  extent.minX = f32x4.splat(bounds.minX);
  extent.minY = f32x4.splat(bounds.minY);
  extent.maxX = f32x4.splat(bounds.maxX);
  extent.maxY = f32x4.splat(bounds.maxY);
}

function leastLane(lanes: v128): f32 {
  lanes = f32x4.pmin(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmin(lanes, v128.shuffle<f32>(lanes, lanes, 1, 0, 3, 2)), 0);
}

/** Joins the lanes' extents into the bounds. */
export function closeExtent(workspace: Workspace): void {
  const bounds = workspace.results.screenBounds;
  const extent = workspace.extent;
  bounds.minX = leastLane(extent.minX);
  bounds.minY = leastLane(extent.minY);
  bounds.maxX = -leastLane(f32x4.neg(extent.maxX));
  bounds.maxY = -leastLane(f32x4.neg(extent.maxY));
}

/**
 * Widens the bounds to hold a block's visible vertices.
 * @noinline
 */
export function widenBounds(workspace: Workspace, input: usize, first: u32, count: u32): void {
  openExtent(workspace);
  if (workspace.source.hidden) {
    const fragments = workspace.fragments;
    const kept = findFragments<KeepFragments>(workspace, input, first, count);
    // The last group may be short.
    fragments.x.setVector(kept, f32x4.splat(NaN));
    fragments.y.setVector(kept, f32x4.splat(NaN));
    for (let i: u32 = 0; i < kept; i += 4) widen(workspace.extent, fragments.x.vector(i), fragments.y.vector(i));
  } else {
    sweep<WidenExtent>(workspace, workspace.job.transform, input, noRegion(), 0, 0, count);
  }
  closeExtent(workspace);
}
