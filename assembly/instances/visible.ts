// A scene's `visible`, for one batch of points, and its occluders as triangles/occlusion.ts asks about them.

import { Role } from '../enums';
import { beginCarving, carve, carvedBytes } from '../memory/carve';
import { startOf } from '../memory/region';
import { Tree } from '../records/tree';
import { listMarks } from '../tree/marks';
import { placeRays } from '../triangles/crossing';
import { Hide } from '../triangles/hide';
import { Estimate, markByRay, markVisible, startEstimate } from '../triangles/occlusion';
import { sampleAt } from '../triangles/samples';
import { carveVisibility, sampleRoom } from '../triangles/visible';
import { SceneWorkspace, wholeWorkspace } from '../workspace/scene-workspace';
import { SurfaceWorkspace } from '../workspace/surface-workspace';
import { ScreenBoxes } from '../workspace/workspace';
import { carveProjected } from './draw';
import { currentGeometry, enter } from './enter';
import { treeOf } from './geometry';
import { numberAt, Scene, sceneOf } from './layout';
import { traceScene } from './ray';
import { Outer, passOverScene, walkGeometry, walkInstances } from './walks';

/** Entering an instance costs a pass as much as so many triangles do. */
const ENTRY: f64 = 24;
/** An estimate looks into a geometry of more triangles than this. */
const LARGE: u32 = 4096;

/** The cost of a usual instance, in triangles. */
function meanCost(scene: Scene): f64 {
  return ENTRY + scene.triangles / <f64>max(1, scene.count);
}

@unmanaged
class EstimateInstances extends Outer {
  @inline rank(workspace: SceneWorkspace, _boxes: ScreenBoxes): v128 {
    return f32x4.splat(<f32>(workspace.estimate > workspace.affordable));
  }

  @inline skips(workspace: SceneWorkspace, _boxes: ScreenBoxes, level: u32, box: u32): bool {
    return !this.wants(workspace, level, box);
  }

  @inline whole(workspace: SceneWorkspace, _tree: Tree, _first: u32, count: u32): void {
    workspace.estimate += meanCost(sceneOf(workspace)) * count;
  }

  @inline partly(workspace: SceneWorkspace, tree: Tree, first: u32, count: u32): void {
    if (count > 1) {
      workspace.estimate += (meanCost(sceneOf(workspace)) * count) / 2;
    } else if (enter(workspace, numberAt(tree, first))) {
      const triangles = treeOf(currentGeometry(workspace)).count;
      workspace.estimate += ENTRY + (triangles > LARGE ? 0 : triangles);
      startEstimate(workspace, workspace.affordable);
      if (triangles > LARGE) walkGeometry<Estimate>(workspace, 0);
    }
  }
}

@unmanaged
export class SceneOccluders {
  @inline block(part: SurfaceWorkspace, _tree: Tree): bool {
    return traceScene(wholeWorkspace(part), part.view.camera, Role.Occluder, true);
  }

  @inline areAtMost(part: SurfaceWorkspace, _tree: Tree, triangles: f64): bool {
    const workspace = wholeWorkspace(part);
    const scene = sceneOf(workspace);
    const cost = meanCost(scene);
    if (triangles >= cost * scene.count) return true;
    workspace.estimate = 0;
    workspace.affordable = triangles;
    walkInstances<EstimateInstances>(workspace, Role.Occluder, u32.MAX_VALUE, <u32>(triangles / cost / 4));
    return triangles >= workspace.estimate;
  }

  @inline hide(part: SurfaceWorkspace, _tree: Tree): void {
    passOverScene<Hide>(wholeWorkspace(part), Role.Occluder);
  }
}

/** Divides a room for batches of up to so many points, and for a table of owners. Returns the bytes that it takes. */
// biome-ignore format: the parameters fit on a line
export function layOutSceneVisibility(workspace: SceneWorkspace, room: usize, roomBytes: usize, scene: Scene, count: u32, double: bool, tableLength: u32): f64 {
  beginCarving(workspace, room, roomBytes);
  carveVisibility(workspace, count, double);
  carveProjected(workspace, scene);
  workspace.sceneRoom.owners = carve(workspace, <u64>count * 4);
  workspace.sceneRoom.ownerTable = carve(workspace, <u64>tableLength * 4);
  return carvedBytes(workspace);
}

/** Has the ray pass through the instances of a point's owner. */
function skipOwner(workspace: SceneWorkspace, point: u32): void {
  const room = workspace.sceneRoom;
  const ray = workspace.sceneRay;
  const owner = load<i32>(startOf(room.owners) + point * 4);
  if (owner < 0) {
    ray.skippedCount = 0;
  } else if (room.hasOwnerTable) {
    const entry = startOf(room.ownerTable) + owner * 4;
    ray.skipped = startOf(room.ownerTable) + load<u32>(entry) * 4;
    ray.skippedCount = (load<u32>(entry, 4) - load<u32>(entry)) / 2;
  } else {
    ray.ownRun[0] = owner;
    ray.ownRun[1] = owner + 1;
    ray.skipped = ray.ownRun.start;
    ray.skippedCount = 1;
  }
}

/** Lists those of the room's `count` points that are in view and not hidden, each plus `base`, and returns how many. */
export function listVisibleInScene(workspace: SceneWorkspace, base: u32, count: u32): u32 {
  const tree = sceneOf(workspace).tree;
  sampleRoom(workspace, tree, count);
  if (workspace.sceneRoom.hasOwners) {
    // A grid strikes off samples without asking whose they are.
    placeRays(workspace.ray, workspace.view.camera, tree);
    for (let i: u32 = 0; i < workspace.samples.count; i++) {
      const point = load<u32>(sampleAt(workspace, i), 12);
      skipOwner(workspace, point);
      markByRay<SceneOccluders>(workspace, tree, point);
    }
    workspace.sceneRay.skippedCount = 0;
  } else {
    markVisible<SceneOccluders>(workspace, tree);
  }
  return listMarks(workspace.samples.seen, count, 0, base, workspace.room.list);
}
