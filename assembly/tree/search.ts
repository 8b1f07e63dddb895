// Walks a tree: skips the boxes that miss a job's window or shape, and hands the rest to a visitor.
//
// Every test has a margin that is wider than the rounding of the loops. So a box is skipped, or
// taken whole, only where those loops would say the same of each thing in it.
//
// A visitor is a class with no fields, and these inlined members:
//   tests   gives the rows that boxes are tested by
//   walk    (optional) gives its own `Walk`, if it starts other walks before it has finished
//   rank    for four boxes: the lowest goes first, and one above 0 cannot better what is found
//   skips   (optional) may rule out one box, just before it would be visited
//   ignoresShape  (optional) is there if only the window counts
//   whole   receives a run of sorted items that are all inside
//   partly  receives a run that has to be tested

import { Cover, coverOfShape } from '../finish/cover';
import { BoxRow, BoxTests, Tree } from '../records/tree';
import { membersOf } from '../transform/variants';
import { ScreenBoxes, Walk, Workspace } from '../workspace/workspace';
import { HIGH, Node, nodeOf } from './layout';

/** Ranks that keep the order of `values`, and are above 0 for those above `limit`. */
export function leastFirst(values: v128, limit: f32): v128 {
  const ranks = f32x4.div(f32x4.splat(-1), f32x4.pmax(f32x4.splat(1e-30), values));
  return v128.bitselect(f32x4.splat(1), ranks, f32x4.gt(values, f32x4.splat(limit)));
}

/** A row's value at the boxes' centres. */
function middle(walk: Walk, row: BoxRow): v128 {
  const byX = f32x4.add(f32x4.splat(row.constant), f32x4.mul(f32x4.splat(row.byAxis[0]), walk.centres[0]));
  const byY = f32x4.add(byX, f32x4.mul(f32x4.splat(row.byAxis[1]), walk.centres[1]));
  return f32x4.add(byY, f32x4.mul(f32x4.splat(row.byAxis[2]), walk.centres[2]));
}

function margin(walk: Walk, row: BoxRow): v128 {
  return f32x4.add(f32x4.mul(f32x4.splat(row.marginByDistance), walk.reach), f32x4.splat(row.margin));
}

/** Adds to `sum` how far a function with these slopes may stray from its middle value within the boxes. */
function addStray(walk: Walk, sum: v128, byX: v128, byY: v128, byZ: v128): v128 {
  sum = f32x4.add(sum, f32x4.mul(f32x4.abs(byX), walk.halves[0]));
  sum = f32x4.add(sum, f32x4.mul(f32x4.abs(byY), walk.halves[1]));
  return f32x4.add(sum, f32x4.mul(f32x4.abs(byZ), walk.halves[2]));
}

/** How far a row may stray from its middle value. */
function stray(walk: Walk, row: BoxRow): v128 {
  const terms = row.byAxis;
  const sum = inline.always(margin(walk, row));
  return inline.always(addStray(walk, sum, f32x4.splat(terms[0]), f32x4.splat(terms[1]), f32x4.splat(terms[2])));
}

function slopeOf(row: BoxRow, share: v128, w: BoxRow, axis: u32): v128 {
  return f32x4.sub(f32x4.splat(row.byAxis[axis]), f32x4.mul(share, f32x4.splat(w.byAxis[axis])));
}

/** The same for `row - share·w`. */
function strayFromShare(walk: Walk, row: BoxRow, share: v128, w: BoxRow): v128 {
  const sum = f32x4.add(margin(walk, row), f32x4.mul(f32x4.abs(share), margin(walk, w)));
  const byX = inline.always(slopeOf(row, share, w, 0));
  const byY = inline.always(slopeOf(row, share, w, 1));
  return inline.always(addStray(walk, sum, byX, byY, inline.always(slopeOf(row, share, w, 2))));
}

/** Puts a node's boxes in the walk. Returns the lanes that are outside the window, and above them those inside. */
function testPlanes(walk: Walk, tests: BoxTests, node: Node): u32 {
  let reach = f32x4.splat(0);
  for (let axis: u32 = 0; axis < 3; axis++) {
    // The eye is subtracted first: far from it, float32 sums would round.
    const low = f32x4.sub(node.sides.vector(axis * 4), walk.eye[axis]);
    const high = f32x4.sub(node.sides.vector(axis * 4 + HIGH), walk.eye[axis]);
    const centre = f32x4.mul(f32x4.add(low, high), f32x4.splat(0.5));
    const half = f32x4.add(f32x4.sub(high, centre), walk.eyeError);
    walk.centres[axis] = centre;
    walk.halves[axis] = half;
    reach = f32x4.add(reach, f32x4.add(f32x4.abs(centre), half));
  }
  walk.reach = reach;

  let outside = i32x4.splat(0);
  let inside = f32x4.le(node.gaps.vector(0), f32x4.splat(0));
  let sum = f32x4.splat(0);
  const planes = tests.planes;
  for (let plane: u32 = 0; plane < planes.length; plane++) {
    const value = inline.always(middle(walk, planes[plane]));
    const radius = inline.always(stray(walk, planes[plane]));
    outside = v128.or(outside, f32x4.lt(f32x4.add(value, radius), f32x4.splat(0)));
    inside = v128.and(inside, f32x4.gt(value, radius));
    sum = f32x4.add(sum, value);
  }
  // After an overflow, even a value's sign may be wrong. Such a box counts as neither, and a reach of NaN lets it cover anything.
  const overflowed = f32x4.ne(f32x4.sub(sum, sum), f32x4.splat(0));
  walk.reach = v128.or(reach, overflowed);
  const empty = f32x4.gt(node.sides.vector(0), node.sides.vector(HIGH));
  outside = v128.or(empty, v128.andnot(outside, overflowed));
  return i32x4.bitmask(outside) | (i32x4.bitmask(v128.andnot(inside, overflowed)) << 4);
}

/** Finds what the walk's boxes cover of the window, and their least depths. */
function projectBoxes(walk: Walk, tests: BoxTests, boxes: ScreenBoxes): void {
  const w = inline.always(middle(walk, tests.w));
  const leastW = f32x4.sub(w, inline.always(stray(walk, tests.w)));
  // A box that reaches behind the eye may cover anything: NaN gives way to the window's edge.
  const divisor = v128.or(leastW, f32x4.le(leastW, f32x4.splat(0)));
  const x = f32x4.div(inline.always(middle(walk, tests.x)), w);
  const y = f32x4.div(inline.always(middle(walk, tests.y)), w);
  const halfWidth = f32x4.div(inline.always(strayFromShare(walk, tests.x, x, tests.w)), divisor);
  const halfHeight = f32x4.div(inline.always(strayFromShare(walk, tests.y, y, tests.w)), divisor);
  boxes.minX.setVector(0, f32x4.pmax(f32x4.splat(tests.minX), f32x4.sub(x, halfWidth)));
  boxes.minY.setVector(0, f32x4.pmax(f32x4.splat(tests.minY), f32x4.sub(y, halfHeight)));
  boxes.maxX.setVector(0, f32x4.pmin(f32x4.splat(tests.maxX), f32x4.add(x, halfWidth)));
  boxes.maxY.setVector(0, f32x4.pmin(f32x4.splat(tests.maxY), f32x4.add(y, halfHeight)));
  boxes.depth.setVector(
    0,
    f32x4.sub(inline.always(middle(walk, tests.depth)), inline.always(stray(walk, tests.depth))),
  );
}

function walkOf<Visitor, W extends Workspace>(workspace: W): Walk {
  const visitor = membersOf<Visitor>();
  return isDefined(visitor.walk) ? visitor.walk(workspace) : workspace.walk;
}

/**
 * Visits four boxes of a level, from `first` on. Their parent may be known to be `inShape`.
 * @noinline
 */
export function visit<Visitor, W extends Workspace>(
  workspace: W,
  tree: Tree,
  level: u32,
  first: u32,
  inShape: bool,
): void {
  const visitor = membersOf<Visitor>();
  const walk = walkOf<Visitor, W>(workspace);
  const size = tree.leafSize << (2 * level);
  const lanes = testPlanes(walk, visitor.tests(workspace), nodeOf(tree, level, first));
  const boxes = walk.levels[level];
  let left = ~lanes & 15;
  if (left === 0) return;
  if (walk.projects) projectBoxes(walk, visitor.tests(workspace), boxes);

  while (left !== 0) {
    // What has been found may rule out more after each box.
    boxes.rank.setVector(0, visitor.rank(workspace, boxes));
    let lane = ctz(left);
    for (let other = lane + 1; other < 4; other++) {
      if (left & (1 << other) && boxes.rank[other] < boxes.rank[lane]) lane = other;
    }
    left ^= 1 << lane;
    if (boxes.rank[lane] > 0) continue;

    const cover =
      isDefined(visitor.ignoresShape) || inShape
        ? Cover.Whole
        : coverOfShape(workspace, boxes.minX[lane], boxes.minY[lane], boxes.maxX[lane], boxes.maxY[lane]);
    if (cover === Cover.None) continue;
    if (isDefined(visitor.skips) && visitor.skips(workspace, boxes, level, first + lane)) continue;
    const start = (first + lane) * size;
    const count = min(size, tree.count - start);
    const isWhole = cover === Cover.Whole && (lanes & (16 << lane)) !== 0;
    if (isWhole && size <= walk.largestWhole) visitor.whole(workspace, tree, start, count);
    else if (level === 0 || size <= walk.grain) visitor.partly(workspace, tree, start, count);
    else visit<Visitor, W>(workspace, tree, level - 1, (first + lane) * 4, cover === Cover.Whole);
  }
}

/** Walks a tree, once the visitor's `Walk` says how. */
export function walk<Visitor, W extends Workspace>(workspace: W, tree: Tree): void {
  const state = walkOf<Visitor, W>(workspace);
  let distance: f32 = 0;
  for (let axis: u32 = 0; axis < 3; axis++) {
    const eye = <f32>(membersOf<Visitor>().tests(workspace).eye[axis] - tree.centre[axis]);
    state.eye[axis] = f32x4.splat(eye);
    distance += abs(eye);
  }
  state.eyeError = f32x4.splat(tree.double ? distance / 2097152 : 0);
  visit<Visitor, W>(workspace, tree, tree.height - 1, 0, false);
}
