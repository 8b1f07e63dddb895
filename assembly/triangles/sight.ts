// The line of sight to one of the points that a surface may hide.

import { startOf } from '../memory/region';
import { SurfaceWorkspace } from '../workspace/surface-workspace';
import { depthOf, pixelOf, toClipSpace } from './clip';
import { aim } from './ray';

/** A triangle hides a point only from this part of the point's depth, or less. */
const NEARER: f64 = 0.9999;

/** Takes a point in hand, as `clipping.point`, and returns the depth up to which a triangle hides it. */
export function takePoint(workspace: SurfaceWorkspace, point: u32): f64 {
  const camera = workspace.surfaceJob.hiding.camera;
  toClipSpace(camera, true, startOf(workspace.room.points) + point * 24, workspace.clipping.point);
  return depthOf(camera, workspace.clipping.point) * NEARER - workspace.surfaceJob.hidingTolerance;
}

export function aimAtPoint(workspace: SurfaceWorkspace, point: u32): void {
  const camera = workspace.surfaceJob.hiding.camera;
  const deepest = takePoint(workspace, point);
  const pixel = pixelOf(camera, workspace.clipping.point);
  aim(workspace.ray, camera, f64x2.extract_lane(pixel, 0), f64x2.extract_lane(pixel, 1), deepest);
}
