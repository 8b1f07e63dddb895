// The triangle under the cursor.

import { Role } from '../enums';
import { beginCarving, carve, carvedBytes } from '../memory/carve';
import { into, startOf } from '../memory/region';
import { ExactCamera } from '../records/surface';
import { Tree } from '../records/tree';
import { aimAtPixel, trace } from '../triangles/ray';
import { deepestFor } from '../triangles/samples';
import { SceneWorkspace, wholeWorkspace } from '../workspace/scene-workspace';
import { Line, SurfaceWorkspace } from '../workspace/surface-workspace';
import { numberAt, Scene, sceneOf } from './layout';
import { isMet, traceInstance, traceScene } from './ray';
import { rolesOf } from './tree';

const HIT_BYTES: usize = 24;

/** Aims the ray for the functions below, at a pixel of a prepared scene. Returns whether that is in view. */
export function aimPick(workspace: SceneWorkspace, x: f64, y: f64): bool {
  return aimAtPixel(workspace, sceneOf(workspace).tree, x, y);
}

/** Makes an instance's nearest triangle the hit, and returns whether it has any. */
export function pickInstance(workspace: SceneWorkspace, number: u32): bool {
  workspace.hit.depth = Infinity;
  return traceInstance(workspace, workspace.surfaceJob.camera, number, false);
}

/** Makes the nearest pickable triangle the hit. Returns whether there is one, and nothing hides it. */
export function pickNearest(workspace: SceneWorkspace): bool {
  const camera = workspace.surfaceJob.camera;
  const hit = workspace.hit;
  hit.tiedDepth = NaN;
  if (!traceScene(workspace, camera, Role.PickableTriangles, false)) return false;
  if (!(rolesOf(sceneOf(workspace)) & Role.UnpickableOccluder)) return true;
  const depth = hit.depth;
  workspace.ray.deepest = deepestFor(workspace, depth, hit.point[0], hit.point[1], hit.point[2]);
  if (traceScene(workspace, camera, Role.UnpickableOccluder, true)) return false;
  hit.depth = depth;
  return true;
}

export function meetsOrdered(workspace: SceneWorkspace): bool {
  return traceScene(workspace, workspace.surfaceJob.camera, Role.Ordered, true);
}

@unmanaged
class ListHits {
  @inline reach(part: SurfaceWorkspace, _camera: ExactCamera, tree: Tree, _line: Line, place: u32, _any: bool): bool {
    const workspace = wholeWorkspace(part);
    const hits = workspace.sceneRoom.hits;
    if (isMet(workspace, place) && pickInstance(workspace, numberAt(tree, place))) {
      const at = startOf(hits) + workspace.sceneRay.hitCount * HIT_BYTES;
      v128.store(into(hits, at), f64x2(workspace.hit.instance, workspace.hit.triangle));
      store<f64>(into(hits, at), workspace.hit.depth, 16);
      workspace.sceneRay.hitCount++;
    }
    return false;
  }
}

/** Divides a room for `listHits`, and returns the bytes that it takes. */
export function layOutHits(workspace: SceneWorkspace, room: usize, roomBytes: usize, scene: Scene): f64 {
  beginCarving(workspace, room, roomBytes);
  workspace.sceneRoom.hits = carve(workspace, <u64>scene.count * HIT_BYTES);
  return carvedBytes(workspace);
}

/** Lists every instance on the ray that is pickable or occludes, with its nearest depth, and returns how many. */
export function listHits(workspace: SceneWorkspace): u32 {
  workspace.sceneRay.roles = Role.PickableTriangles | Role.Occluder;
  workspace.sceneRay.hitCount = 0;
  trace<ListHits>(workspace, workspace.surfaceJob.camera, sceneOf(workspace).tree, false);
  return workspace.sceneRay.hitCount;
}
