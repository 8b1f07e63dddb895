// Whether triangles hide a spot, or a whole box. It is asked from inside a walk, so it leaves the current instance as it was.

import { InstanceOption, Role } from '../enums';
import { aim, crosses, placeRays } from '../triangles/crossing';
import { cornersOf } from '../triangles/layout';
import { valueAt } from '../triangles/placement';
import { planeCount } from '../triangles/planes';
import { aimAtPoint, deepestFor } from '../triangles/samples';
import { SceneWorkspace } from '../workspace/scene-workspace';
import { ScreenBoxes } from '../workspace/workspace';
import { currentGeometry, enter, hasOption } from './enter';
import { treeOf } from './geometry';
import { sceneOf } from './layout';
import { traceInstance, traceScene } from './ray';
import { rolesOf } from './tree';

const NONE: u32 = u32.MAX_VALUE;

/** Call it before the first `isSpotHidden`. */
export function startSpots(workspace: SceneWorkspace): void {
  placeRays(workspace.ray, workspace.surfaceJob.camera, sceneOf(workspace).tree);
  workspace.sceneRay.lastOccluder = NONE;
}

/** Whether a triangle hides the workspace's spot, which is on the current instance. */
export function isSpotHidden(workspace: SceneWorkspace): bool {
  if (hasOption(workspace, InstanceOption.OnTop)) return false;
  const number = workspace.placement.instance;
  const camera = workspace.surfaceJob.camera;
  aimAtPoint(workspace, camera, workspace.spot.point.start);
  const last = workspace.sceneRay.lastOccluder;
  workspace.hit.depth = Infinity;
  const isHidden =
    (last !== NONE && traceInstance(workspace, camera, last, true)) ||
    traceScene(workspace, camera, Role.Occluder, true);
  if (isHidden) {
    workspace.sceneRay.lastOccluder = workspace.hit.instance;
    workspace.sceneRay.lastTriangle = workspace.hit.triangle;
  }
  enter(workspace, number);
  return isHidden;
}

/** Whether a triangle that is `OnTop` covers the spot, at any depth. Call it after `isSpotHidden`, which aims the ray. */
export function isSpotCoveredOnTop(workspace: SceneWorkspace): bool {
  if (hasOption(workspace, InstanceOption.OnTop) || !(rolesOf(sceneOf(workspace)) & Role.OnTop)) return false;
  const number = workspace.placement.instance;
  workspace.ray.deepest = Infinity;
  const isCovered = traceScene(workspace, workspace.surfaceJob.camera, Role.OnTop, true);
  enter(workspace, number);
  return isCovered;
}

/**
 * Whether the triangle that hid the last spot hides all of a box on screen. It is convex, so it does if it hides the four corners.
 * @noinline
 */
export function isBoxHidden(workspace: SceneWorkspace, boxes: ScreenBoxes, lane: u32): bool {
  const ray = workspace.sceneRay;
  if (ray.lastOccluder === NONE) return false;
  const camera = workspace.surfaceJob.camera;
  const number = workspace.placement.instance;
  const near = workspace.hit.point;
  const deepest = deepestFor(workspace, boxes.depth[lane], near[0], near[1], near[2]);
  const w = valueAt(camera.w, near[0], near[1], near[2]);
  let isHidden = enter(workspace, ray.lastOccluder) && planeCount(workspace) === 0;
  const tree = treeOf(currentGeometry(workspace));
  for (let corner = 0; corner < 4 && isHidden; corner++) {
    const pixel = f64x2(
      corner & 1 ? boxes.maxX[lane] : boxes.minX[lane],
      corner & 2 ? boxes.maxY[lane] : boxes.minY[lane],
    );
    aim(workspace.ray, camera, pixel, deepest, near[0], near[1], near[2], w);
    workspace.hit.depth = Infinity;
    isHidden = crosses(workspace, camera, tree, cornersOf(tree, ray.lastTriangle), ray.lastTriangle);
  }
  enter(workspace, number);
  return isHidden;
}
