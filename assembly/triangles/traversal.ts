// Follows a line through a tree, from the front to the back. Boxes are tested four at a time, in float32, with room for
// its rounding.
//
// What happens at a leaf is up to a class with no fields. Its inlined member `reach` says whether there is a new hit.

import { ExactCamera } from '../records/surface';
import { Tree } from '../records/tree';
import { keptCount, keptIndices } from '../simd/compact';
import { membersOf } from '../transform/variants';
import { HIGH, Node, nodeOf } from '../tree/layout';
import { Line, SurfaceWorkspace, WaitingBoxes } from '../workspace/surface-workspace';
import { Z } from './clip';
import { solve } from './line';

/** A few times what float32 may round, as a part of a length or of a number of steps. */
const ROUNDING: f32 = 1.0 / 1048576;

/** A crossing may be `slack` from the line along any axis. */
function writeSlabs(line: Line, tree: Tree, slack: f64): void {
  for (let axis: u32 = 0; axis < 3; axis++) {
    const origin = line.origin[axis] - tree.centre[axis];
    line.slabs[axis].origin = f32x4.splat(<f32>origin);
    slack += (abs(line.start[axis]) + (tree.double ? abs(origin) : 0)) * ROUNDING;
  }
  for (let axis: u32 = 0; axis < 3; axis++) {
    const slab = line.slabs[axis];
    const start = line.start[axis];
    const step = line.step[axis];
    slab.nearStart = f32x4.splat(<f32>(start + copysign(slack, step)));
    slab.farStart = f32x4.splat(<f32>(start - copysign(slack, step)));
    slab.perStep = f32x4.div(f32x4.splat(1), f32x4.splat(<f32>step));
  }
}

/** Which side of a box the line meets first on an axis: 0 or `HIGH`. */
function nearSide(line: Line, axis: u32): u32 {
  return reinterpret<i64>(line.step[axis]) < 0 ? HIGH : 0;
}

/** The steps after which the line reaches one side of four boxes. It is NaN for a line that lies in that side. */
function stepsTo(line: Line, node: Node, side: u32, axis: u32, far: bool): v128 {
  const slab = line.slabs[axis];
  const distance = f32x4.sub(node.sides.vector(side + axis * 4), slab.origin);
  return f32x4.mul(f32x4.sub(distance, far ? slab.farStart : slab.nearStart), slab.perStep);
}

function setWaiting(stack: WaitingBoxes, place: u32, box: u32, entry: f32): void {
  stack.boxes[place] = box;
  stack.entries[place] = entry;
}

/** Starts to bring what is in a box into the cache, while the line deals with others. */
function fetchBox<Leaves>(workspace: SurfaceWorkspace, tree: Tree, height: u32, box: u32): void {
  if (height > 0) {
    const sides = nodeOf(tree, height - 1, box * 4).sides;
    workspace.touched = reinterpret<u32>(sides[0] + sides[2 * HIGH - 1]);
  } else if (isDefined(membersOf<Leaves>().fetch)) {
    membersOf<Leaves>().fetch(workspace, tree, box);
  }
}

/** The most steps at which something can still better the hit. A triangle a hair behind it may tie with it. */
function farthest(workspace: SurfaceWorkspace, base: f64): f32 {
  return <f32>(min(workspace.ray.deepest, workspace.hit.depth + abs(workspace.hit.depth) * ROUNDING) - base);
}

/**
 * Betters the hit if it can, with the nearest crossing or, for `any`, the first that is found. A crossing is within `width`
 * of the line's planes. Its steps count from the depth `base`, which is -Infinity if they do not count depth.
 * @noinline
 */
// biome-ignore format: the parameters fit on a line
export function traverse<Leaves>(workspace: SurfaceWorkspace, camera: ExactCamera, tree: Tree, line: Line, width: f64, base: f64, any: bool): bool {
  const stack = line.stack;
  writeSlabs(line, tree, solve(line) * width);
  const near = f32x4.splat(base === -Infinity ? -Infinity : <f32>((camera.orthographic ? camera.least[Z] : 0) - base));
  let far = farthest(workspace, base);
  let found = false;
  const sideX = nearSide(line, 0);
  const sideY = nearSide(line, 1);
  const sideZ = nearSide(line, 2);

  stack.heights[0] = tree.height;
  setWaiting(stack, 0, 0, -Infinity);
  for (let top = 0; top >= 0; top--) {
    const height = stack.heights[top];
    const box = stack.boxes[top];
    if (!any && stack.entries[top] > far) continue;
    if (height === 0) {
      if (!membersOf<Leaves>().reach(workspace, camera, tree, line, box, any)) continue;
      if (any) return true;
      found = true;
      far = farthest(workspace, base);
      continue;
    }
    const node = nodeOf(tree, height - 1, box * 4);
    let enters = f32x4.pmax(near, inline.always(stepsTo(line, node, sideX, 0, false)));
    let leaves = f32x4.pmin(f32x4.splat(far), inline.always(stepsTo(line, node, HIGH - sideX, 0, true)));
    enters = f32x4.pmax(enters, inline.always(stepsTo(line, node, sideY, 1, false)));
    leaves = f32x4.pmin(leaves, inline.always(stepsTo(line, node, HIGH - sideY, 1, true)));
    enters = f32x4.pmax(enters, inline.always(stepsTo(line, node, sideZ, 2, false)));
    leaves = f32x4.pmin(leaves, inline.always(stepsTo(line, node, HIGH - sideZ, 2, true)));
    enters = f32x4.sub(enters, f32x4.mul(f32x4.abs(enters), f32x4.splat(ROUNDING)));
    // An empty box has nothing under it, and a line that has overflowed to NaN would pass its sides.
    const passed = v128.and(f32x4.le(enters, leaves), f32x4.le(node.sides.vector(0), node.sides.vector(HIGH)));
    // The boxes that it passes take this one's place.
    let lanes = i32x4.bitmask(passed);
    stack.heights.setVector(top, i32x4.splat(height - 1));
    if (any) {
      // Any order will do, which needs no branch.
      stack.boxes.setVector(top, keptIndices(lanes, i32x4.splat(box * 4)));
      // If none has passed this is the node's first box, which always exists.
      inline.always(fetchBox<Leaves>(workspace, tree, height - 1, box * 4 + (ctz(lanes) & 3)));
      top += keptCount(lanes);
      continue;
    }
    // The nearest goes on top.
    line.entries.setVector(0, enters);
    for (const bottom = top; lanes !== 0; lanes &= lanes - 1, top++) {
      const entry = line.entries[ctz(lanes)];
      const below = box * 4 + ctz(lanes);
      inline.always(fetchBox<Leaves>(workspace, tree, height - 1, below));
      let to = top;
      for (; to > bottom && stack.entries[to - 1] < entry; to--) {
        inline.always(setWaiting(stack, to, stack.boxes[to - 1], stack.entries[to - 1]));
      }
      inline.always(setWaiting(stack, to, below, entry));
    }
  }
  return found;
}
