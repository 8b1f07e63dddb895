// Follows a line of sight through a surface's tree. Boxes are tested four at a time, in float32, with room for its rounding.

import { ExactCamera, Surface } from '../records/surface';
import { Tree } from '../records/tree';
import { HIGH, Node, nodeOf } from '../tree/layout';
import { Ray, SurfaceWorkspace, WaitingBox } from '../workspace/surface-workspace';
import { Z } from './clip';
import { aim, crosses, halfSizeOf, placeRays, WIDEST } from './crossing';
import { LEAF, sortedCorners, triangleAt } from './layout';
import { baseDepthOf, solve } from './line';
import { prepareTree } from './tree';
import { valueAt } from './view';

/** A few times what float32 may round, as a part of a length or of a number of steps. */
const ROUNDING: f32 = 1.0 / 1048576;

/** A crossing may be `slack` from the line along any axis. */
function writeSlabs(ray: Ray, tree: Tree, slack: f64): void {
  for (let axis: u32 = 0; axis < 3; axis++) {
    const origin = ray.origin[axis] - tree.centre[axis];
    ray.slabs[axis].origin = f32x4.splat(<f32>origin);
    slack += (abs(ray.start[axis]) + (tree.double ? abs(origin) : 0)) * ROUNDING;
  }
  for (let axis: u32 = 0; axis < 3; axis++) {
    const slab = ray.slabs[axis];
    const start = ray.start[axis];
    const step = ray.step[axis];
    slab.nearStart = f32x4.splat(<f32>(start + copysign(slack, step)));
    slab.farStart = f32x4.splat(<f32>(start - copysign(slack, step)));
    slab.perStep = f32x4.div(f32x4.splat(1), f32x4.splat(<f32>step));
  }
}

/** Which side of a box the line meets first on an axis: 0 or `HIGH`. */
function nearSide(ray: Ray, axis: u32): u32 {
  return reinterpret<i64>(ray.step[axis]) < 0 ? HIGH : 0;
}

/** The steps after which the line reaches one side of four boxes. It is NaN for a line that lies in that side. */
function stepsTo(ray: Ray, node: Node, side: u32, axis: u32, far: bool): v128 {
  const slab = ray.slabs[axis];
  const distance = f32x4.sub(node.sides.vector(side + axis * 4), slab.origin);
  return f32x4.mul(f32x4.sub(distance, far ? slab.farStart : slab.nearStart), slab.perStep);
}

function setWaiting(waiting: WaitingBox, height: u32, box: u32, entry: f32): void {
  waiting.height = height;
  waiting.box = box;
  waiting.entry = entry;
}

/**
 * Finds the nearest triangle on the line, as `crosses` reports it, or for `any` the first that is found. `w` is the
 * greatest that a crossing can have, or a usual one.
 * @noinline
 */
export function trace(workspace: SurfaceWorkspace, camera: ExactCamera, tree: Tree, w: f64, any: bool): bool {
  const ray = workspace.ray;
  const stack = ray.stack;
  workspace.hit.depth = Infinity;
  writeSlabs(ray, tree, solve(ray, camera) * WIDEST * halfSizeOf(camera) * w);
  const base = baseDepthOf(ray, camera);
  const near = f32x4.splat(<f32>((camera.orthographic ? camera.least[Z] : 0) - base));
  let far = <f32>(ray.deepest - base);
  let found = false;
  const sideX = nearSide(ray, 0);
  const sideY = nearSide(ray, 1);
  const sideZ = nearSide(ray, 2);

  setWaiting(stack[0], tree.height, 0, -Infinity);
  for (let top = 0; top >= 0; top--) {
    const height = stack[top].height;
    const box = stack[top].box;
    if (stack[top].entry > far) continue;
    if (height === 0) {
      for (let place = box * LEAF, end = place + LEAF; place < end; place++) {
        if (!inline.always(crosses(workspace, camera, tree, sortedCorners(tree, place), triangleAt(tree, place))))
          continue;
        if (any) return true;
        found = true;
        // A triangle a hair behind the hit may tie with it.
        far = <f32>(workspace.hit.depth * (1 + ROUNDING) - base);
      }
      continue;
    }
    const node = nodeOf(tree, height - 1, box * 4);
    let enters = f32x4.pmax(near, inline.always(stepsTo(ray, node, sideX, 0, false)));
    let leaves = f32x4.pmin(f32x4.splat(far), inline.always(stepsTo(ray, node, HIGH - sideX, 0, true)));
    enters = f32x4.pmax(enters, inline.always(stepsTo(ray, node, sideY, 1, false)));
    leaves = f32x4.pmin(leaves, inline.always(stepsTo(ray, node, HIGH - sideY, 1, true)));
    enters = f32x4.pmax(enters, inline.always(stepsTo(ray, node, sideZ, 2, false)));
    leaves = f32x4.pmin(leaves, inline.always(stepsTo(ray, node, HIGH - sideZ, 2, true)));
    enters = f32x4.sub(enters, f32x4.mul(f32x4.abs(enters), f32x4.splat(ROUNDING)));
    ray.entries.setVector(0, enters);
    // An empty box has nothing under it, and a line that has overflowed to NaN would pass its sides.
    const passed = v128.and(f32x4.le(enters, leaves), f32x4.le(node.sides.vector(0), node.sides.vector(HIGH)));
    // The boxes that it passes take this one's place, with the nearest on top.
    const bottom = top;
    for (let lanes = i32x4.bitmask(passed); lanes !== 0; lanes &= lanes - 1, top++) {
      const entry = ray.entries[ctz(lanes)];
      let to = top;
      for (; !any && to > bottom && stack[to - 1].entry < entry; to--) {
        inline.always(setWaiting(stack[to], height - 1, stack[to - 1].box, stack[to - 1].entry));
      }
      inline.always(setWaiting(stack[to], height - 1, box * 4 + ctz(lanes), entry));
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
  const anchor = tree.anchor;
  placeRays(workspace.ray, camera, tree);
  aim(workspace.ray, camera, f64x2(x, y), Infinity, anchor[0], anchor[1], anchor[2]);
  return trace(workspace, camera, tree, abs(valueAt(camera.w, anchor[0], anchor[1], anchor[2])), false);
}
