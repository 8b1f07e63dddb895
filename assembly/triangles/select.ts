// A surface's `select`: the tree takes most triangles whole, and the rest are clipped and tested.

import { Shape } from '../enums';
import { Cover } from '../finish/cover';
import { beginCarving, carve, carvedBytes } from '../memory/carve';
import { Surface } from '../records/surface';
import { BoxTests, Tree } from '../records/tree';
import { listMarks, markRun } from '../tree/marks';
import { walk } from '../tree/search';
import { Clipping, SurfaceWorkspace } from '../workspace/surface-workspace';
import { ScreenBoxes } from '../workspace/workspace';
import { clipTriangle, loadTriangle, pixelOf, W } from './clip';
import { sortedCorners } from './layout';
import { coverOfPolygon } from './overlap';
import { prepareTree } from './tree';
import { aimWalk } from './view';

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

/** Makes a triangle the polygon, and returns whether it is finite and faces the way that the job asks for. */
export function loadIfFacing(workspace: SurfaceWorkspace, tree: Tree, corners: usize): bool {
  const camera = workspace.surfaceJob.camera;
  if (!loadTriangle(workspace.clipping, camera, tree, corners)) return false;
  return camera.facing === 0 || windingOf(workspace.clipping) * camera.facing > 0;
}

/** @noinline */
export function isSelected(workspace: SurfaceWorkspace, tree: Tree, corners: usize): bool {
  const camera = workspace.surfaceJob.camera;
  const clipping = workspace.clipping;
  if (!loadIfFacing(workspace, tree, corners)) return false;
  const clipped = clipTriangle(clipping, camera);
  const enclosed = workspace.surfaceJob.enclosed;
  if (enclosed ? clipped >= 0 : clipped === 0) return false;

  const count = abs(clipped);
  const outline = clipping.outline;
  for (let i = 0; i < count; i++) outline[i] = pixelOf(camera, clipping.polygon[i]);
  outline[count] = outline[0];
  return coverOfPolygon(workspace, outline.start, outline.start + count * 16) >= (enclosed ? Cover.Whole : Cover.Part);
}

/** The parts of a visitor that takes boxes in any order. */
@unmanaged
export class AnyOrder {
  @inline tests(workspace: SurfaceWorkspace): BoxTests {
    return workspace.boxTests;
  }

  @inline rank(_workspace: SurfaceWorkspace, _boxes: ScreenBoxes): v128 {
    return f32x4.splat(0);
  }
}

@unmanaged
class Select extends AnyOrder {
  @inline whole(workspace: SurfaceWorkspace, tree: Tree, first: u32, count: u32): void {
    if (workspace.surfaceJob.camera.facing === 0) {
      markRun(tree, first, count);
      return;
    }
    for (let place = first; place < first + count; place++) {
      if (loadIfFacing(workspace, tree, sortedCorners(tree, place))) markRun(tree, place, 1);
    }
  }

  @inline partly(workspace: SurfaceWorkspace, tree: Tree, first: u32, count: u32): void {
    for (let place = first; place < first + count; place++) {
      if (isSelected(workspace, tree, sortedCorners(tree, place))) markRun(tree, place, 1);
    }
  }
}

/** Aims a walk at the job's window and shape. It does not look into boxes of up to `grain` triangles. */
export function aimAtShape(workspace: SurfaceWorkspace, tree: Tree, grain: u32, stray: f64): void {
  const camera = workspace.surfaceJob.camera;
  aimWalk(workspace, tree, camera, camera.least[0], camera.least[1], camera.greatest[0], camera.greatest[1], stray);
  workspace.walk.projects = workspace.job.shape !== Shape.Rect;
  workspace.walk.largestWhole = u32.MAX_VALUE;
  workspace.walk.grain = grain;
}

export function carveList(workspace: SurfaceWorkspace, count: u32): void {
  workspace.room.list = carve(workspace, (<u64>count + 4) * 4);
}

/** Divides a room for a call on so many triangles, and returns the bytes that it takes. */
export function layOutSelection(workspace: SurfaceWorkspace, room: usize, roomBytes: usize, count: u32): f64 {
  beginCarving(workspace, room, roomBytes);
  carveList(workspace, count);
  return carvedBytes(workspace);
}

/** Fills the room's list with the selected triangles, and returns how many. */
export function selectTriangles(workspace: SurfaceWorkspace, surface: Surface): u32 {
  const tree = surface.tree;
  prepareTree(workspace, surface);
  aimAtShape(workspace, tree, 0, 0);
  walk<Select, SurfaceWorkspace>(workspace, tree);
  return listMarks(tree.marks, tree.count, 0, 0, workspace.room.list);
}
