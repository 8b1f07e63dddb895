// `visibleOnly`: marks the triangles that win a pixel in the shape, or whose centroid is visible there, and keeps those.

import { indicesOf } from '../finish/raster';
import { into, startOf } from '../memory/region';
import { listInShape } from '../operations/select';
import { Surface } from '../records/surface';
import { Tree } from '../records/tree';
import { clearMarks, isMarked, markList } from '../tree/marks';
import { SurfaceWorkspace } from '../workspace/surface-workspace';
import { BLOCK } from '../workspace/workspace';
import { drawTriangles } from './draw';
import { coordinate, cornersOf, vertexOf } from './layout';
import { listVisible } from './visible';

/**
 * Marks the winners of some pixels of a row. The raster's pixels are all in the window.
 * @noinline
 */
function markWinners(workspace: SurfaceWorkspace, tree: Tree, row: u32, first: u32, count: u32): void {
  const raster = workspace.job.raster;
  const fragments = workspace.fragments;
  const list = workspace.list;
  const winners = startOf(indicesOf(workspace)) + (row * raster.columns + first) * 4;
  const y = f32x4.splat(<f32>(raster.y + 0.5 + row));
  for (let i: u32 = 0; i < count; i += 4) {
    fragments.x.setVector(i, f32x4.add(f32x4.splat(<f32>(raster.x + 0.5 + first + i)), f32x4(0, 1, 2, 3)));
    fragments.y.setVector(i, y);
    // An empty pixel's -1 is that of a dropped fragment too.
    fragments.index.setVector(i, v128.load(winners + i * 4));
  }
  markList(tree, list.start, listInShape(workspace, count, list.region, list.start), 0);
}

/**
 * Makes each listed triangle's centroid a point to test, or NaN if it is marked already.
 * @noinline
 */
function findCentroids(workspace: SurfaceWorkspace, tree: Tree, first: u32, end: u32): void {
  const points = workspace.room.points;
  for (let place = first; place < end; place++) {
    const triangle = load<u32>(startOf(workspace.room.triangleList) + place * 4);
    const corners = cornersOf(tree, triangle);
    for (let axis: u32 = 0; axis < 3; axis++) {
      let sum: f64 = isMarked(tree, triangle) ? NaN : 0;
      for (let i: u32 = 0; i < 3; i++) sum += coordinate(tree.double, vertexOf(tree, corners, i), axis);
      store<f64>(into(points, startOf(points) + place * 24 + axis * 8), sum / 3);
    }
  }
}

/**
 * Closes up the room's list of so many triangles to those that are seen, and returns how many.
 * @noinline
 */
export function keepVisible(workspace: SurfaceWorkspace, surface: Surface, count: u32): u32 {
  const tree = surface.tree;
  const raster = workspace.job.raster;
  const list = workspace.room.triangleList;
  drawTriangles(workspace, surface);
  for (let row: u32 = 0; row < raster.rows; row++) {
    for (let first: u32 = 0; first < raster.columns; first += BLOCK) {
      markWinners(workspace, tree, row, first, min(BLOCK, raster.columns - first));
    }
  }

  for (let first: u32 = 0; first < count; first += BLOCK)
    findCentroids(workspace, tree, first, min(count, first + BLOCK));
  for (let i: u32 = 0, seen = listVisible(workspace, surface, count); i < seen; i++) {
    const at = startOf(list) + load<u32>(startOf(workspace.room.pointList) + i * 4) * 4;
    markList(tree, at, at + 4, 0);
  }

  let kept = startOf(list);
  for (let at = kept; at < startOf(list) + count * 4; at += 4) {
    store<u32>(into(list, kept), load<u32>(at));
    kept += isMarked(tree, load<u32>(at)) * 4;
  }
  clearMarks(tree);
  return (kept - startOf(list)) / 4;
}
