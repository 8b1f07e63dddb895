// A tree's boxes, in float32.
//
// A node holds four of them, a lane each, in seven vectors: the least x, y and z, the greatest, and
// 1 for a box with gaps. A gap is a vertex that is not finite, or padding. It is in no frustum, so
// it does not widen a box, but its box cannot be taken whole.

import { narrow } from '../simd/transpose';
import { centreOf, field, nodeOf, setField, vertexBytes } from './header';
import { Tree, TreeBytes } from './layout';

export const HIGH: usize = 48;
export const GAPS: usize = 96;

/** A packed vertex, measured from the tree's centre, as x y z 0. For a gap it is NaN NaN NaN 1. */
export function boxVertex(tree: usize, at: usize): v128 {
  let vertex = v128.load(at);
  if (field(tree, Tree.Double)) {
    const centre = centreOf(tree);
    vertex = narrow(
      f64x2.sub(vertex, v128.load(centre)),
      f64x2.sub(v128.load64_zero(at, 16), v128.load64_zero(centre, 16)),
    );
  }
  vertex = f32x4.replace_lane(vertex, 3, 0);
  return v128.any_true(f32x4.sub(vertex, vertex)) ? f32x4(NaN, NaN, NaN, 1) : vertex;
}

/** Widens a leaf's box, and every box above it, to hold `low` and `high`. Returns whether the leaf's changed. */
export function widen(tree: usize, leaf: u32, low: v128, high: v128): bool {
  let level: u32 = 0;
  for (let box = leaf; level < field(tree, Tree.Height); level++, box >>= 2) {
    const at = nodeOf(tree, level, box) + (box & 3) * 4;
    const oldLow = f32x4(load<f32>(at), load<f32>(at, 16), load<f32>(at, 32), 0);
    const oldHigh = f32x4(load<f32>(at, HIGH), load<f32>(at, HIGH + 16), load<f32>(at, HIGH + 32), load<f32>(at, GAPS));
    if (!v128.any_true(v128.or(f32x4.lt(low, oldLow), f32x4.gt(high, oldHigh)))) break;
    low = f32x4.pmin(oldLow, low);
    high = f32x4.pmax(oldHigh, high);
    v128.store32_lane(at, low, 0);
    v128.store32_lane(at, low, 1, 16);
    v128.store32_lane(at, low, 2, 32);
    v128.store32_lane(at, high, 0, HIGH);
    v128.store32_lane(at, high, 1, HIGH + 16);
    v128.store32_lane(at, high, 2, HIGH + 32);
    v128.store32_lane(at, high, 3, GAPS);
  }
  return level > 0;
}

/** Lays out the levels, with every box empty, and finds a centre among `count` packed `vertices`. */
export function clearBoxes(tree: usize, vertices: usize, count: u32): void {
  let node = field(tree, Tree.Boxes);
  let level: u32 = 0;
  let boxes = (field(tree, Tree.Count) + field(tree, Tree.LeafSize) - 1) / field(tree, Tree.LeafSize);
  do {
    setField(tree, Tree.Levels + level++, node);
    boxes = (boxes + 3) >> 2;
    for (const end = node + max(1, boxes) * TreeBytes.Node; node < end; node += TreeBytes.Node) {
      for (let at: usize = 0; at <= GAPS; at += 16)
        v128.store(node + at, f32x4.splat(at < HIGH ? Infinity : -Infinity));
    }
  } while (boxes > 1);
  setField(tree, Tree.Height, level);

  // Float32 positions need none: a box of them is exact. Of the others, the middle one is no outlier.
  memory.fill(centreOf(tree), 0, 24);
  for (let tried: u32 = 0; field(tree, Tree.Double) && tried < count; tried++) {
    const at = vertices + (((count >> 1) + count - tried) % count) * vertexBytes(tree);
    if (!isFinite(load<f64>(at) + load<f64>(at, 8) + load<f64>(at, 16))) continue;
    memory.copy(centreOf(tree), at, 24);
    break;
  }
}
