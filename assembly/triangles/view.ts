// Makes the job's camera ready for a pass over triangles.

import { ExactCamera, ExactRow, Surface } from '../records/surface';
import { Tree } from '../records/tree';
import { HIGH, nodeOf } from '../tree/layout';
import { Affine, RowLanes, SurfaceWorkspace } from '../workspace/surface-workspace';
import { Z } from './clip';
import { clearStamps } from './layout';
import { matrixOf, placedConstant, placedSlope } from './placement';

/** A pass clips only the triangles that leave a view so many times as wide as the viewport. */
export const GUARD: f64 = 2;
/** As for points, the frustum is this much wider all round. */
const SLACK: f64 = 1.0 / 262144;
/** A few times what float32 may round in a box's tests and in a vertex's pixel, as a part of the terms. */
export const ROUNDING: f64 = 1.0 / 524288;
/** How far drawing may move a corner, in pixels, with room to spare. */
export const SNAPPING: f64 = 1.0 / 256;

export function depthRowOf(camera: ExactCamera): ExactRow {
  return camera.orthographic ? camera.z : camera.w;
}

/** One coordinate of the eye, or of the middle of an orthographic near plane, in the type of a tree's positions. */
export function eyeOf(camera: ExactCamera, tree: Tree, axis: u32): f64 {
  return tree.double ? camera.eye[axis] : <f64>(<f32>camera.eye[axis]);
}

/**
 * One coordinate of the point that float32 measures from. Near an eye, an error is magnified most. An orthographic
 * camera has no such place, and its near plane may be far away, so there a vertex serves. It is exact in the boxes' type.
 */
export function originOf(camera: ExactCamera, tree: Tree, axis: u32): f64 {
  return camera.orthographic ? tree.anchor[axis] : eyeOf(camera, tree, axis);
}

/** Writes `row - share·w`. */
function shiftRow(to: ExactRow, row: ExactRow, share: f64, w: ExactRow): void {
  for (let axis: u32 = 0; axis < 3; axis++) to.byAxis[axis] = row.byAxis[axis] - share * w.byAxis[axis];
  to.constant = row.constant - share * w.constant;
}

function pairRows(to: RowLanes, low: ExactRow, high: ExactRow): void {
  to.byX = f64x2(low.byAxis[0], high.byAxis[0]);
  to.byY = f64x2(low.byAxis[1], high.byAxis[1]);
  to.byZ = f64x2(low.byAxis[2], high.byAxis[2]);
  to.constant = f64x2(low.constant, high.constant);
}

/**
 * Where an orthographic pass may count its depth from, so that float32 spends its digits on the triangles and not on
 * the way to them: a little in front of them all. The tree must be fitted.
 */
export function frontOf(camera: ExactCamera, tree: Tree): f64 {
  if (!camera.orthographic) return 0;
  const root = nodeOf(tree, tree.height - 1, 0);
  let front: f64 = Infinity;
  for (let lane: u32 = 0; lane < 4; lane++) {
    if (root.sides[lane] > root.sides[lane + HIGH]) continue;
    let depth = camera.z.constant;
    for (let axis: u32 = 0; axis < 3; axis++) {
      const slope = camera.z.byAxis[axis];
      const side = <f64>root.sides[lane + axis * 4 + (slope < 0 ? HIGH : 0)];
      depth += slope * (side + tree.centre[axis]) - abs(slope * side) * ROUNDING;
    }
    front = min(front, depth);
  }
  return front > 0 ? min(front, 1) : 0;
}

/** Starts a pass whose view is `guard` times as wide as the viewport. Its pixels count from (x, y), and its z from `front`. */
export function openView(workspace: SurfaceWorkspace, guard: f64, x: f64, y: f64, front: f64): void {
  const given = workspace.surfaceJob.camera;
  const view = workspace.view;
  const camera = view.camera;
  view.origin.setVector(0, f64x2(x, y));
  shiftRow(camera.x, given.x, x, given.w);
  shiftRow(camera.y, given.y, y, given.w);
  shiftRow(camera.z, given.z, front, given.w);
  shiftRow(camera.w, given.w, 0, given.w);
  for (let axis: u32 = 0; axis < 2; axis++) {
    const reach = given.half[axis] * guard * (1 + SLACK);
    camera.half[axis] = given.half[axis];
    camera.middle[axis] = given.middle[axis] - view.origin[axis];
    camera.least[axis] = camera.middle[axis] - reach;
    camera.greatest[axis] = camera.middle[axis] + reach;
  }
  camera.least[Z] = given.least[Z] - front;
  camera.greatest[Z] = given.greatest[Z] - front;
  camera.orthographic = given.orthographic;

  pairRows(view.xy, camera.x, camera.y);
  pairRows(view.zw, camera.z, camera.w);
  for (let axis: u32 = 0; axis < 3; axis++) {
    camera.eye[axis] = given.eye[axis];
    view.least[axis] = f32x4.splat(<f32>camera.least[axis]);
    view.greatest[axis] = f32x4.splat(<f32>camera.greatest[axis]);
  }
}

/** Puts a row in both lanes, for the vertices as they are stored. */
function spreadRow(to: RowLanes, row: ExactRow, matrix: Affine): void {
  to.byX = f64x2.splat(INSTANCED ? placedSlope(row, matrix, 0) : row.byAxis[0]);
  to.byY = f64x2.splat(INSTANCED ? placedSlope(row, matrix, 1) : row.byAxis[1]);
  to.byZ = f64x2.splat(INSTANCED ? placedSlope(row, matrix, 2) : row.byAxis[2]);
  to.constant = f64x2.splat(INSTANCED ? placedConstant(row, matrix) : row.constant);
}

/** Brings a surface, or the current instance's geometry, into the open view. No vertex is projected for it yet. */
export function viewSurface(workspace: SurfaceWorkspace, surface: Surface): void {
  const view = workspace.view;
  spreadRow(view.rows[0], view.camera.x, matrixOf(workspace));
  spreadRow(view.rows[1], view.camera.y, matrixOf(workspace));
  spreadRow(view.rows[2], view.camera.z, matrixOf(workspace));
  spreadRow(view.rows[3], view.camera.w, matrixOf(workspace));
  view.sorted = true;
  view.lookedUp = 0;
  view.projectedAll = false;
  if (surface.stamp === u32.MAX_VALUE) clearStamps(surface);
  surface.stamp++;
}

/** Where the open view's orthographic depths count from. */
export function frontOfView(workspace: SurfaceWorkspace): f64 {
  return workspace.surfaceJob.camera.z.constant - workspace.view.camera.z.constant;
}
