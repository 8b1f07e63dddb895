// A surface's `select`: the tree takes most triangles whole, and the rest are clipped and tested.

import { Shape } from '../enums';
import { Cover } from '../finish/cover';
import { beginCarving, carve, carvedBytes } from '../memory/carve';
import { Surface } from '../records/surface';
import { Tree } from '../records/tree';
import { listMarks, markRun } from '../tree/marks';
import { walk } from '../tree/search';
import { Clipping, SurfaceWorkspace } from '../workspace/surface-workspace';
import { ScreenBoxes } from '../workspace/workspace';
import { clipTriangle, loadTriangle, pixelOf, W } from './clip';
import { coverOfPolygon } from './overlap';
import { prepareTree, sortedCorners } from './tree';
import { carveVisibility } from './visible';
import { keepVisible } from './visible-only';

/** The determinant of the triangle's x, y and w, which has the sign of its area on screen wherever its corners are. */
function windingOf(clipping: Clipping): f64 {
  let sum: f64 = 0;
  for (let i: u32 = 0, j: u32 = 1, k: u32 = 2; i < 3; j = k, k = i++) {
    const next = clipping.polygon[j].clip;
    const last = clipping.polygon[k].clip;
    sum += clipping.polygon[i].clip[W] * (next[0] * last[1] - next[1] * last[0]);
  }
  return sum;
}

/** @noinline */
function isSelected(workspace: SurfaceWorkspace, tree: Tree, corners: usize): bool {
  const camera = workspace.surfaceJob.camera;
  const clipping = workspace.clipping;
  if (!loadTriangle(clipping, camera, tree, corners)) return false;
  if (camera.facing !== 0 && !(windingOf(clipping) * camera.facing > 0)) return false;
  const clipped = clipTriangle(clipping, camera);
  const enclosed = workspace.surfaceJob.enclosed;
  if (enclosed ? clipped >= 0 : clipped === 0) return false;

  const count = abs(clipped);
  const outline = clipping.outline;
  for (let i = 0; i < count; i++) outline[i] = pixelOf(camera, clipping.polygon[i]);
  outline[count] = outline[0];
  return coverOfPolygon(workspace, outline.start, outline.start + count * 16) >= (enclosed ? Cover.Whole : Cover.Part);
}

@unmanaged
class TriangleVisitor {
  @inline rank(_workspace: SurfaceWorkspace, _boxes: ScreenBoxes): v128 {
    return f32x4.splat(0);
  }

  @inline whole(_workspace: SurfaceWorkspace, tree: Tree, first: u32, count: u32): void {
    markRun(tree, first, count);
  }

  @inline partly(workspace: SurfaceWorkspace, tree: Tree, first: u32, count: u32): void {
    for (let place = first; place < first + count; place++) {
      if (isSelected(workspace, tree, sortedCorners(tree, place))) markRun(tree, place, 1);
    }
  }
}

/** Divides a room for a call on so many triangles, and returns the bytes that it takes. */
// biome-ignore format: the parameters fit on a line
export function layOutSelection(workspace: SurfaceWorkspace, room: usize, roomBytes: usize, count: u32, visibleOnly: bool): f64 {
  beginCarving(workspace, room, roomBytes);
  workspace.room.triangleList = carve(workspace, (<u64>count + 4) * 4);
  if (visibleOnly) carveVisibility(workspace, count);
  return carvedBytes(workspace);
}

/** Fills the room's list of triangles, and returns how many it holds. */
export function selectTriangles(workspace: SurfaceWorkspace, surface: Surface, visibleOnly: bool): u32 {
  prepareTree(workspace, surface);
  workspace.walk.projects = workspace.job.shape !== Shape.Rect;
  workspace.walk.takesWhole = workspace.surfaceJob.camera.facing === 0;
  workspace.walk.grain = 0;
  walk<TriangleVisitor, SurfaceWorkspace>(workspace, surface.tree);
  const count = listMarks(surface.tree, 0, 0, workspace.room.triangleList);
  return visibleOnly && count > 0 ? keepVisible(workspace, surface, count) : count;
}
