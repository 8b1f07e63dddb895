// The line of sight through a point on screen, and the triangles that it crosses.
//
// The line is where two planes meet. A vertex's distances from them place it round the line, in
// float64, and each edge's test is the exact negative of its neighbour's. So no ray slips between
// two triangles. Boxes are tested four at a time, in float32, with room for its rounding.

import { BoxRow, Field } from '../record';
import { HIGH } from '../tree/boxes';
import { centreOf, field, nodeOf } from '../tree/header';
import { Tree } from '../tree/layout';
import { integer, number, openRecord, RUNNING, setNumber } from '../workspace';
import { coordinate, rowTerm, vertexOf } from './clip';
import { sortedCorners, triangleAt } from './triangle-tree';

/** Four vectors: the two planes' x terms, their y terms, their z terms and their constants. */
const PLANES: usize = RUNNING + 64;
/** Three float64s each: the line's point at depth 0, from the eye, and its step for a unit of depth. */
const START: usize = PLANES + 64;
const STEP: usize = START + 24;
/** The least and the greatest depth that count. */
const NEAR: usize = STEP + 24;
const FAR: usize = NEAR + 8;
/** For each axis: the eye from the tree's centre, where the near and far sides start from, and 1 / step. */
const SLABS: usize = FAR + 8;
/** Nodes that wait their turn: each a level, a first box and a depth. */
const STACK: usize = SLABS + 3 * 64;

function planeTerm(job: usize, plane: u32, term: u32): f64 {
  return load<f64>(job + term * 16 + plane * 8, PLANES);
}

/** Makes the line the one through a pixel, from the near plane to the far one or `deepest`. */
export function aim(job: usize, x: f64, y: f64, deepest: f64): void {
  for (let term: u32 = 0; term < 4; term++) {
    const w = rowTerm(job, BoxRow.W, term);
    v128.store(
      job + term * 16,
      f64x2(rowTerm(job, BoxRow.X, term) - x * w, rowTerm(job, BoxRow.Y, term) - y * w),
      PLANES,
    );
  }
  // Cramer's rule, for the two planes and the depth.
  let determinant: f64 = 0;
  for (let i: u32 = 0, j: u32 = 1, k: u32 = 2; i < 3; j = k, k = i++) {
    const byDepth = planeTerm(job, 0, j) * planeTerm(job, 1, k) - planeTerm(job, 0, k) * planeTerm(job, 1, j);
    const byFirst =
      planeTerm(job, 1, j) * rowTerm(job, BoxRow.Depth, k) - planeTerm(job, 1, k) * rowTerm(job, BoxRow.Depth, j);
    const bySecond =
      rowTerm(job, BoxRow.Depth, j) * planeTerm(job, 0, k) - rowTerm(job, BoxRow.Depth, k) * planeTerm(job, 0, j);
    determinant += byDepth * rowTerm(job, BoxRow.Depth, i);
    store<f64>(
      job + i * 8,
      -byFirst * planeTerm(job, 0, 3) - bySecond * planeTerm(job, 1, 3) - byDepth * rowTerm(job, BoxRow.Depth, 3),
      START,
    );
    store<f64>(job + i * 8, byDepth, STEP);
  }
  for (let at = job + START; at < job + NEAR; at += 16)
    v128.store(at, f64x2.div(v128.load(at), f64x2.splat(determinant)));

  let near: f64 = -Infinity;
  for (let plane = BoxRow.Planes + 4; plane < BoxRow.X; plane++) {
    let atStart = rowTerm(job, plane, 3);
    let perDepth: f64 = 0;
    for (let axis: u32 = 0; axis < 3; axis++) {
      atStart += rowTerm(job, plane, axis) * load<f64>(job + axis * 8, START);
      perDepth += rowTerm(job, plane, axis) * load<f64>(job + axis * 8, STEP);
    }
    if (perDepth > 0) near = max(near, -atStart / perDepth);
    else if (perDepth < 0) deepest = min(deepest, -atStart / perDepth);
    else if (atStart < 0) near = Infinity;
  }
  store<f64>(job, near, NEAR);
  store<f64>(job, deepest, FAR);
}

function fromEye(job: usize, double: bool, vertex: usize, axis: u32): f64 {
  return coordinate(double, vertex, axis) - number(job, Field.Eye + axis);
}

/** A vertex's distances from the two planes. */
function distancesOf(job: usize, double: bool, vertex: usize): v128 {
  const x = f64x2.mul(f64x2.splat(fromEye(job, double, vertex, 0)), v128.load(job, PLANES));
  const y = f64x2.mul(f64x2.splat(fromEye(job, double, vertex, 1)), v128.load(job, PLANES + 16));
  const z = f64x2.mul(f64x2.splat(fromEye(job, double, vertex, 2)), v128.load(job, PLANES + 32));
  return f64x2.add(f64x2.add(x, y), f64x2.add(z, v128.load(job, PLANES + 48)));
}

function wedge(a: v128, b: v128): f64 {
  const products = f64x2.mul(a, v128.shuffle<f64>(b, b, 1, 0));
  return f64x2.extract_lane(products, 0) - f64x2.extract_lane(products, 1);
}

/**
 * Whether the line crosses a triangle, and before any found so far. If so the job's summary becomes
 * the depth, the triangle and the weights of its three corners.
 */
export function crosses(job: usize, tree: usize, corners: usize, triangle: u32): bool {
  const double = field(tree, Tree.Double) !== 0;
  const a = inline.always(distancesOf(job, double, vertexOf(tree, corners, 0)));
  const b = inline.always(distancesOf(job, double, vertexOf(tree, corners, 1)));
  const c = inline.always(distancesOf(job, double, vertexOf(tree, corners, 2)));
  const byA = wedge(b, c);
  const byB = wedge(c, a);
  const byC = wedge(a, b);
  const sum = byA + byB + byC;
  const inside =
    (<u32>(byA >= 0) & <u32>(byB >= 0) & <u32>(byC >= 0)) | (<u32>(byA <= 0) & <u32>(byB <= 0) & <u32>(byC <= 0));
  if (!inside || sum === 0 || sum * number(job, Field.Facing) < 0) return false;

  let depth = rowTerm(job, BoxRow.Depth, 3);
  for (let corner: u32 = 0; corner < 3; corner++) {
    const weight = (corner === 0 ? byA : corner === 1 ? byB : byC) / sum;
    for (let axis: u32 = 0; axis < 3; axis++) {
      depth += weight * rowTerm(job, BoxRow.Depth, axis) * fromEye(job, double, vertexOf(tree, corners, corner), axis);
    }
  }
  if (!(depth >= load<f64>(job, NEAR) && depth <= load<f64>(job, FAR))) return false;
  // Depths that a depth map could not tell apart are a tie.
  const lead = <f32>depth - <f32>number(job, Field.Summary);
  if (lead > 0 || (lead === 0 && triangle > number(job, Field.Summary + 1))) return false;
  setNumber(job, Field.Summary, depth);
  setNumber(job, Field.Summary + 1, triangle);
  setNumber(job, Field.Summary + 2, byA / sum);
  setNumber(job, Field.Summary + 3, byB / sum);
  setNumber(job, Field.Summary + 4, byC / sum);
  return true;
}

function writeSlabs(job: usize, tree: usize): void {
  let slack: f64 = 0;
  for (let axis: u32 = 0; axis < 3; axis++) {
    const eye = number(job, Field.Eye + axis) - load<f64>(centreOf(tree) + axis * 8);
    v128.store(job + axis * 64, f32x4.splat(<f32>eye), SLABS);
    slack += (abs(load<f64>(job + axis * 8, START)) + (field(tree, Tree.Double) ? abs(eye) : 0)) / 1048576;
  }
  for (let axis: u32 = 0; axis < 3; axis++) {
    const start = load<f64>(job + axis * 8, START);
    const step = load<f64>(job + axis * 8, STEP);
    v128.store(job + axis * 64, f32x4.splat(<f32>(start + copysign(slack, step))), SLABS + 16);
    v128.store(job + axis * 64, f32x4.splat(<f32>(start - copysign(slack, step))), SLABS + 32);
    v128.store(job + axis * 64, f32x4.splat(<f32>(1 / step)), SLABS + 48);
  }
}

/** Which side of a box the line meets first on an axis: 0 or `HIGH`. */
function nearSide(job: usize, axis: usize): usize {
  return load<i64>(job + axis * 8, STEP) < 0 ? HIGH : 0;
}

/** The depth at which the line reaches the sides of four boxes at `sides`. It is NaN for a line that lies in one. */
function depthAt(job: usize, sides: usize, axis: usize, far: bool): v128 {
  const slab = job + axis * 64 + SLABS;
  const side = f32x4.sub(v128.load(sides + axis * 16), v128.load(slab));
  return f32x4.mul(f32x4.sub(side, v128.load(slab + (far ? 32 : 16))), v128.load(slab, 48));
}

/** Finds the nearest triangle on the line, as `crosses` reports it, or for `any` the first that is found. */
export function traceBlock(job: usize, any: bool): bool {
  const tree = integer(job, Field.Tree);
  const leafSize = field(tree, Tree.LeafSize);
  setNumber(job, Field.Summary, Infinity);
  writeSlabs(job, tree);
  const near = f32x4.splat(<f32>max(0, load<f64>(job, NEAR)));
  let far = <f32>load<f64>(job, FAR);
  let found = false;
  const sideX = nearSide(job, 0);
  const sideY = nearSide(job, 1);
  const sideZ = nearSide(job, 2);

  let top = job + STACK;
  v128.store(top, i32x4(field(tree, Tree.Height), 0, 0, 0));
  for (; top >= job + STACK; top -= 16) {
    const level = load<u32>(top);
    const box = load<u32>(top, 4);
    if (load<f32>(top, 8) > far) continue;
    if (level === 0) {
      for (let place = box * leafSize, end = min(field(tree, Tree.Count), place + leafSize); place < end; place++) {
        if (!inline.always(crosses(job, tree, sortedCorners(tree, place), triangleAt(tree, place)))) continue;
        if (any) return true;
        found = true;
        far = <f32>number(job, Field.Summary);
      }
      continue;
    }
    const node = nodeOf(tree, level - 1, box * 4);
    let enters = f32x4.pmax(near, inline.always(depthAt(job, node + sideX, 0, false)));
    let leaves = f32x4.pmin(f32x4.splat(far), inline.always(depthAt(job, node + HIGH - sideX, 0, true)));
    enters = f32x4.pmax(enters, inline.always(depthAt(job, node + sideY, 1, false)));
    leaves = f32x4.pmin(leaves, inline.always(depthAt(job, node + HIGH - sideY, 1, true)));
    enters = f32x4.pmax(enters, inline.always(depthAt(job, node + sideZ, 2, false)));
    leaves = f32x4.pmin(leaves, inline.always(depthAt(job, node + HIGH - sideZ, 2, true)));
    enters = f32x4.mul(enters, f32x4.splat(0.99999));
    v128.store(job, enters, RUNNING);
    // The boxes that it passes take this one's place, with the nearest on top.
    const bottom = top;
    for (let lanes = i32x4.bitmask(f32x4.le(enters, leaves)); lanes !== 0; lanes &= lanes - 1, top += 16) {
      const depth = load<f32>(job + ctz(lanes) * 4, RUNNING);
      let to = top;
      for (; !any && to > bottom && load<f32>(to - 8) < depth; to -= 16) v128.store(to, v128.load(to - 16));
      store<u32>(to, level - 1);
      store<u32>(to, box * 4 + ctz(lanes), 4);
      store<f32>(to, depth, 8);
    }
  }
  return found;
}

/** A surface's `pick`. */
export function pickTriangle(job: usize, x: f64, y: f64): bool {
  openRecord(job);
  aim(job, x, y, Infinity);
  return traceBlock(job, false);
}
