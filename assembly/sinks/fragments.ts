// The first half of every screen query: project a block, and keep the vertices that are inside
// both the frustum and the job's window. What is kept, a fragment, never leaves the L1 cache.

import { Form } from '../enums';
import { resolveFragments } from '../finish/indices';
import { noRegion, Region } from '../memory/region';
import { Job } from '../records/job';
import { Transform } from '../records/transform';
import { keptCount, keptIndices, orderOf } from '../simd/compact';
import { clampLanes } from '../simd/integers';
import { isFlat } from '../transform/forms';
import { sweep } from '../transform/sweep';
import { Workspace } from '../workspace/workspace';
import { within } from './frustum';

/** All ones in the lanes between the near and far planes. `z` is divided by w. */
function withinDepth(transform: Transform, form: Form, z: v128, w: v128): v128 {
  const byW = inline.always(within(w, transform.minW, transform.maxW));
  if (isFlat(form)) return byW;
  const byZ = inline.always(within(z, transform.minZ, transform.maxZ));
  return form === Form.Affine ? byZ : v128.and(byW, byZ);
}

/** All ones in the lanes that a query sees. x and y are in pixels, and z is divided by w. */
export function visible(job: Job, form: Form, x: v128, y: v128, z: v128, w: v128): v128 {
  const inX = inline.always(within(x, job.window.minX, job.window.maxX));
  const inY = inline.always(within(y, job.window.minY, job.window.maxY));
  return v128.and(v128.and(inX, inY), inline.always(withinDepth(job.transform, form, z, w)));
}

/** Its cursor counts the fragments. */
@unmanaged
export class KeepFragments {
  @inline divides(_workspace: Workspace): bool {
    return true;
  }

  // biome-ignore format: the sinks' parameters
  @inline take(
    workspace: Workspace, form: Form, _transform: Transform,
    x: v128, y: v128, z: v128, w: v128, index: v128, _region: Region, kept: usize,
  ): usize {
    // A vertex on the near or far plane may have been rounded a little past it.
    let depth = w;
    if (!isFlat(form) && workspace.job.transform.orthographic) depth = clampLanes(z, f32x4.splat(1));
    const mask = i32x4.bitmask(inline.always(visible(workspace.job, form, x, y, z, w)));
    const order = orderOf(mask);
    const fragments = workspace.fragments;
    fragments.x.setVector(kept, i8x16.swizzle(x, order));
    fragments.y.setVector(kept, i8x16.swizzle(y, order));
    fragments.depth.setVector(kept, i8x16.swizzle(depth, order));
    fragments.index.setVector(kept, keptIndices(mask, index));
    return kept + keptCount(mask);
  }
}

/** For a window so narrow that most groups of four miss it by x alone. */
@unmanaged
export class KeepRareFragments extends KeepFragments {
  @inline skips(workspace: Workspace, x: v128): bool {
    return i32x4.bitmask(inline.always(within(x, workspace.job.window.minX, workspace.job.window.maxX))) === 0;
  }
}

/** Fills the workspace's fragments from a block's shown vertices, and returns how many there are. */
export function findFragments<Sink>(workspace: Workspace, input: usize, first: u32, count: u32): u32 {
  const kept = sweep<Sink>(workspace, workspace.job.transform, input, noRegion(), 0, first, count);
  return resolveFragments(workspace, kept);
}
