// Fits a tree's boxes round its items.

import { Tree } from '../records/tree';
import { narrow } from '../simd/transpose';
import { HIGH, leafCount, nodeOf, vertexBytes } from './layout';

/** No vertex farther out than this serves as a centre, since the others would overflow when measured from it. */
const FARTHEST_CENTRE: f64 = 1e30;

/** A packed vertex, measured from the tree's centre, as x y z 0. For a gap it is NaN NaN NaN 1. */
export function boxVertex(tree: Tree, at: usize): v128 {
  const gap = f32x4(NaN, NaN, NaN, 1);
  if (!tree.double) {
    const vertex = f32x4.replace_lane(v128.load(at), 3, 0);
    return v128.any_true(f32x4.sub(vertex, vertex)) ? gap : vertex;
  }
  const xy = f64x2.sub(v128.load(at), tree.centre.vector(0));
  const z = f64x2.sub(v128.load64_zero(at, 16), v128.load64_zero(tree.centre.start, 16));
  if (v128.any_true(v128.or(f64x2.sub(xy, xy), f64x2.sub(z, z)))) return gap;
  // What is too far out for float32 still stretches its box as far as that goes.
  return f32x4.pmin(f32x4.pmax(narrow(xy, z), f32x4.splat(-f32.MAX_VALUE)), f32x4.splat(f32.MAX_VALUE));
}

/** Widens a leaf's box, and every box above it, to hold `low` and `high`. Returns whether the leaf's changed. */
export function widen(tree: Tree, leaf: u32, low: v128, high: v128): bool {
  let level: u32 = 0;
  for (let box = leaf; level < tree.height; level++, box >>= 2) {
    const node = nodeOf(tree, level, box);
    const sides = node.sides;
    const lane = box & 3;
    const oldLow = f32x4(sides[lane], sides[lane + 4], sides[lane + 8], 0);
    const oldHigh = f32x4(sides[lane + HIGH], sides[lane + HIGH + 4], sides[lane + HIGH + 8], node.gaps[lane]);
    if (!v128.any_true(v128.or(f32x4.lt(low, oldLow), f32x4.gt(high, oldHigh)))) break;
    low = f32x4.pmin(oldLow, low);
    high = f32x4.pmax(oldHigh, high);
    sides[lane] = f32x4.extract_lane(low, 0);
    sides[lane + 4] = f32x4.extract_lane(low, 1);
    sides[lane + 8] = f32x4.extract_lane(low, 2);
    sides[lane + HIGH] = f32x4.extract_lane(high, 0);
    sides[lane + HIGH + 4] = f32x4.extract_lane(high, 1);
    sides[lane + HIGH + 8] = f32x4.extract_lane(high, 2);
    node.gaps[lane] = f32x4.extract_lane(high, 3);
  }
  return level > 0;
}

/** Empties every box, and finds a centre among `count` packed `vertices`. */
export function clearBoxes(tree: Tree, vertices: usize, count: u32): void {
  for (let level: u32 = 0, boxes = leafCount(tree); level < tree.height; level++, boxes = (boxes + 3) >> 2) {
    for (let box: u32 = 0; box < max(1, boxes); box += 4) {
      const node = nodeOf(tree, level, box);
      for (let side: u32 = 0; side < HIGH; side += 4) {
        node.sides.setVector(side, f32x4.splat(Infinity));
        node.sides.setVector(side + HIGH, f32x4.splat(-Infinity));
      }
      node.gaps.setVector(0, f32x4.splat(0));
    }
  }

  // Float32 positions need none: a box of them is exact. Of the others, the middle one is no outlier.
  for (let axis: u32 = 0; axis < 3; axis++) tree.centre[axis] = 0;
  for (let tried: u32 = 0; tree.double && tried < count; tried++) {
    const at = vertices + (((count >> 1) + count - tried) % count) * vertexBytes(tree);
    if (!(abs(load<f64>(at)) + abs(load<f64>(at, 8)) + abs(load<f64>(at, 16)) < FARTHEST_CENTRE)) continue;
    for (let axis: u32 = 0; axis < 3; axis++) tree.centre[axis] = load<f64>(at + axis * 8);
    break;
  }
}
