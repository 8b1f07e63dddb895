// The line of sight through a point on screen, and the triangles that it crosses.
//
// The line is where two planes meet. A vertex's distances from them place it round the line, in
// float64, and each edge's test is the exact negative of its neighbour's. So no ray slips between
// two triangles. Boxes are tested four at a time, in float32, with room for its rounding.

import { ExactCamera, ExactRow, Surface } from '../records/surface';
import { Tree } from '../records/tree';
import { HIGH, Node, nodeOf } from '../tree/layout';
import { Ray, SurfaceWorkspace, WaitingBox } from '../workspace/surface-workspace';
import { coordinate, cornersOf, vertexOf } from './layout';
import { prepareTree, sortedCorners, triangleAt } from './tree';

/** Terms 0 to 2 are by axis, and 3 is the constant. */
function planeTerm(ray: Ray, plane: u32, term: u32): f64 {
  return ray.planes[term * 2 + plane];
}

/** Shortens the line to the inside of a plane. */
function keepInside(ray: Ray, plane: ExactRow): void {
  let atStart = plane.constant;
  let perDepth: f64 = 0;
  for (let axis: u32 = 0; axis < 3; axis++) {
    atStart += plane.byAxis[axis] * ray.start[axis];
    perDepth += plane.byAxis[axis] * ray.step[axis];
  }
  if (perDepth > 0) ray.near = max(ray.near, -atStart / perDepth);
  else if (perDepth < 0) ray.far = min(ray.far, -atStart / perDepth);
  else if (atStart < 0) ray.near = Infinity;
}

/** Makes the line the one through a pixel, from the near plane to the far one or `deepest`. */
export function aim(ray: Ray, camera: ExactCamera, x: f64, y: f64, deepest: f64): void {
  for (let axis: u32 = 0; axis < 3; axis++) {
    const w = camera.w.byAxis[axis];
    ray.planes.setVector(axis * 2, f64x2(camera.x.byAxis[axis] - x * w, camera.y.byAxis[axis] - y * w));
  }
  ray.planes.setVector(6, f64x2(camera.x.constant - x * camera.w.constant, camera.y.constant - y * camera.w.constant));

  // Cramer's rule, for the two planes and the depth.
  const depth = camera.depth.byAxis;
  let determinant: f64 = 0;
  for (let i: u32 = 0, j: u32 = 1, k: u32 = 2; i < 3; j = k, k = i++) {
    const byDepth = planeTerm(ray, 0, j) * planeTerm(ray, 1, k) - planeTerm(ray, 0, k) * planeTerm(ray, 1, j);
    const byFirst = planeTerm(ray, 1, j) * depth[k] - planeTerm(ray, 1, k) * depth[j];
    const bySecond = depth[j] * planeTerm(ray, 0, k) - depth[k] * planeTerm(ray, 0, j);
    determinant += byDepth * depth[i];
    ray.start[i] = -byFirst * planeTerm(ray, 0, 3) - bySecond * planeTerm(ray, 1, 3) - byDepth * camera.depth.constant;
    ray.step[i] = byDepth;
  }
  for (let axis: u32 = 0; axis < 3; axis++) {
    const scaled = f64x2.div(f64x2(ray.start[axis], ray.step[axis]), f64x2.splat(determinant));
    ray.start[axis] = f64x2.extract_lane(scaled, 0);
    ray.step[axis] = f64x2.extract_lane(scaled, 1);
  }

  ray.near = -Infinity;
  ray.far = deepest;
  inline.always(keepInside(ray, camera.near));
  inline.always(keepInside(ray, camera.far));
}

function fromEye(camera: ExactCamera, double: bool, vertex: usize, axis: u32): f64 {
  return coordinate(double, vertex, axis) - camera.eye[axis];
}

/** A vertex's distances from the two planes. */
function distancesOf(ray: Ray, camera: ExactCamera, double: bool, vertex: usize): v128 {
  const x = f64x2.mul(f64x2.splat(fromEye(camera, double, vertex, 0)), ray.planes.vector(0));
  const y = f64x2.mul(f64x2.splat(fromEye(camera, double, vertex, 1)), ray.planes.vector(2));
  const z = f64x2.mul(f64x2.splat(fromEye(camera, double, vertex, 2)), ray.planes.vector(4));
  return f64x2.add(f64x2.add(x, y), f64x2.add(z, ray.planes.vector(6)));
}

function wedge(a: v128, b: v128): f64 {
  const products = f64x2.mul(a, v128.shuffle<f64>(b, b, 1, 0));
  return f64x2.extract_lane(products, 0) - f64x2.extract_lane(products, 1);
}

/** Whether the line crosses a triangle, and before the hit so far. If so, that becomes the hit. */
export function crosses(
  workspace: SurfaceWorkspace,
  camera: ExactCamera,
  tree: Tree,
  corners: usize,
  triangle: u32,
): bool {
  const ray = workspace.ray;
  const double = tree.double;
  const a = inline.always(distancesOf(ray, camera, double, vertexOf(tree, corners, 0)));
  const b = inline.always(distancesOf(ray, camera, double, vertexOf(tree, corners, 1)));
  const c = inline.always(distancesOf(ray, camera, double, vertexOf(tree, corners, 2)));
  const byA = wedge(b, c);
  const byB = wedge(c, a);
  const byC = wedge(a, b);
  const sum = byA + byB + byC;
  const inside =
    (<u32>(byA >= 0) & <u32>(byB >= 0) & <u32>(byC >= 0)) | (<u32>(byA <= 0) & <u32>(byB <= 0) & <u32>(byC <= 0));
  if (!inside || sum === 0 || sum * camera.facing < 0) return false;

  let depth = camera.depth.constant;
  for (let corner: u32 = 0; corner < 3; corner++) {
    const weight = (corner === 0 ? byA : corner === 1 ? byB : byC) / sum;
    for (let axis: u32 = 0; axis < 3; axis++) {
      depth += weight * camera.depth.byAxis[axis] * fromEye(camera, double, vertexOf(tree, corners, corner), axis);
    }
  }
  if (!(depth >= ray.near && depth <= ray.far)) return false;
  // Depths that a depth map could not tell apart are a tie.
  const hit = workspace.hit;
  const lead = <f32>depth - <f32>hit.depth;
  if (lead > 0 || (lead === 0 && triangle > hit.triangle)) return false;
  hit.depth = depth;
  hit.triangle = triangle;
  hit.weightA = byA / sum;
  hit.weightB = byB / sum;
  hit.weightC = byC / sum;
  return true;
}

function writeSlabs(ray: Ray, camera: ExactCamera, tree: Tree): void {
  let slack: f64 = 0;
  for (let axis: u32 = 0; axis < 3; axis++) {
    const eye = camera.eye[axis] - tree.centre[axis];
    ray.slabs[axis].eye = f32x4.splat(<f32>eye);
    slack += (abs(ray.start[axis]) + (tree.double ? abs(eye) : 0)) / 1048576;
  }
  for (let axis: u32 = 0; axis < 3; axis++) {
    const slab = ray.slabs[axis];
    const start = ray.start[axis];
    const step = ray.step[axis];
    slab.nearStart = f32x4.splat(<f32>(start + copysign(slack, step)));
    slab.farStart = f32x4.splat(<f32>(start - copysign(slack, step)));
    slab.perStep = f32x4.splat(<f32>(1 / step));
  }
}

/** Which side of a box the line meets first on an axis: 0 or `HIGH`. */
function nearSide(ray: Ray, axis: u32): u32 {
  return reinterpret<i64>(ray.step[axis]) < 0 ? HIGH : 0;
}

/** The depth at which the line reaches one side of four boxes. It is NaN for a line that lies in that side. */
function depthAt(ray: Ray, node: Node, side: u32, axis: u32, far: bool): v128 {
  const slab = ray.slabs[axis];
  const distance = f32x4.sub(node.sides.vector(side + axis * 4), slab.eye);
  return f32x4.mul(f32x4.sub(distance, far ? slab.farStart : slab.nearStart), slab.perStep);
}

function setWaiting(waiting: WaitingBox, height: u32, box: u32, depth: f32): void {
  waiting.height = height;
  waiting.box = box;
  waiting.depth = depth;
}

/**
 * Finds the nearest triangle on the line, as `crosses` reports it, or for `any` the first that is found.
 * @noinline
 */
export function trace(workspace: SurfaceWorkspace, camera: ExactCamera, tree: Tree, any: bool): bool {
  const ray = workspace.ray;
  const stack = ray.stack;
  const leafSize = tree.leafSize;
  workspace.hit.depth = Infinity;
  writeSlabs(ray, camera, tree);
  const near = f32x4.splat(<f32>max(0, ray.near));
  let far = <f32>ray.far;
  let found = false;
  const sideX = nearSide(ray, 0);
  const sideY = nearSide(ray, 1);
  const sideZ = nearSide(ray, 2);

  setWaiting(stack[0], tree.height, 0, 0);
  for (let top = 0; top >= 0; top--) {
    const height = stack[top].height;
    const box = stack[top].box;
    if (stack[top].depth > far) continue;
    if (height === 0) {
      for (let place = box * leafSize, end = min(tree.count, place + leafSize); place < end; place++) {
        if (!inline.always(crosses(workspace, camera, tree, sortedCorners(tree, place), triangleAt(tree, place))))
          continue;
        if (any) return true;
        found = true;
        far = <f32>workspace.hit.depth;
      }
      continue;
    }
    const node = nodeOf(tree, height - 1, box * 4);
    let enters = f32x4.pmax(near, inline.always(depthAt(ray, node, sideX, 0, false)));
    let leaves = f32x4.pmin(f32x4.splat(far), inline.always(depthAt(ray, node, HIGH - sideX, 0, true)));
    enters = f32x4.pmax(enters, inline.always(depthAt(ray, node, sideY, 1, false)));
    leaves = f32x4.pmin(leaves, inline.always(depthAt(ray, node, HIGH - sideY, 1, true)));
    enters = f32x4.pmax(enters, inline.always(depthAt(ray, node, sideZ, 2, false)));
    leaves = f32x4.pmin(leaves, inline.always(depthAt(ray, node, HIGH - sideZ, 2, true)));
    enters = f32x4.mul(enters, f32x4.splat(0.99999));
    ray.entries.setVector(0, enters);
    // An empty box has nothing under it, and a line that has overflowed to NaN would pass its sides.
    const passed = v128.and(f32x4.le(enters, leaves), f32x4.le(node.sides.vector(0), node.sides.vector(HIGH)));
    // The boxes that it passes take this one's place, with the nearest on top.
    const bottom = top;
    for (let lanes = i32x4.bitmask(passed); lanes !== 0; lanes &= lanes - 1, top++) {
      const depth = ray.entries[ctz(lanes)];
      let to = top;
      for (; !any && to > bottom && stack[to - 1].depth < depth; to--) {
        inline.always(setWaiting(stack[to], height - 1, stack[to - 1].box, stack[to - 1].depth));
      }
      inline.always(setWaiting(stack[to], height - 1, box * 4 + ctz(lanes), depth));
    }
  }
  return found;
}

/** A surface's `pick`. Returns whether there is a hit. */
export function pickTriangle(workspace: SurfaceWorkspace, surface: Surface, x: f64, y: f64): bool {
  const camera = workspace.surfaceJob.camera;
  const tree = surface.tree;
  if (x < camera.least[0] || x > camera.greatest[0] || y < camera.least[1] || y > camera.greatest[1]) return false;
  prepareTree(workspace, surface);
  aim(workspace.ray, camera, x, y, Infinity);
  if (!trace(workspace, camera, tree, false)) return false;

  const hit = workspace.hit;
  const corners = cornersOf(tree, hit.triangle);
  for (let axis: u32 = 0; axis < 3; axis++) {
    const a = coordinate(tree.double, vertexOf(tree, corners, 0), axis);
    const toB = coordinate(tree.double, vertexOf(tree, corners, 1), axis) - a;
    const toC = coordinate(tree.double, vertexOf(tree, corners, 2), axis) - a;
    hit.point[axis] = a + hit.weightB * toB + hit.weightC * toC;
  }
  return true;
}
