// The tree of a static mesh: a sorted, packed copy of its vertices, under boxes.

import { beginCarving, carvedBytes, carveRecord } from '../memory/carve';
import { into, startOf } from '../memory/region';
import { Tree } from '../records/tree';
import { PointWorkspace, REFIT_BATCH } from '../workspace/point-workspace';
import { Workspace } from '../workspace/workspace';
import { boxVertex, clearBoxes, widen } from './boxes';
import { carveMarks, carveTree, vertexBytes } from './layout';
import { clearMarks } from './marks';
import { sortItems } from './sort';

const LEAF: u32 = 64;

/**
 * Copies one axis of the vertices in places `first` to `end` of the sorted order.
 * @noinline
 */
function copyAxis(tree: Tree, axis: u32, first: u32, end: u32): void {
  const double = tree.double;
  const sorted = tree.sorted;
  const order = startOf(tree.order);
  const from = tree.positions + axis * tree.gap;
  const to = startOf(sorted) + axis * (double ? 8 : 4);
  for (let place = first; place < end; place++) {
    const vertex = load<u32>(order + place * 4);
    if (double) store<u64>(into(sorted, to + place * 24), load<u64>(from + vertex * 8));
    else store<u32>(into(sorted, to + place * 12), load<u32>(from + vertex * 4));
  }
}

/**
 * Each vertex has three bytes that name its leaf, so that `refitTree` can find its copy.
 * @noinline
 */
function nameLeaf(tree: Tree, leaf: u32): void {
  const leaves = tree.leaves;
  const order = startOf(tree.order);
  const end = min(tree.count, (leaf + 1) * LEAF);
  for (let place = leaf * LEAF; place < end; place++) {
    const entry = startOf(leaves) + load<u32>(order + place * 4) * 3;
    store<u16>(into(leaves, entry), leaf);
    store<u8>(into(leaves, entry), leaf >> 16, 2);
  }
}

/** @noinline */
function boxLeaf(tree: Tree, leaf: u32): void {
  let low = f32x4.splat(Infinity);
  let high = f32x4.splat(-Infinity);
  const bytes = vertexBytes(tree);
  for (let at = startOf(tree.sorted) + leaf * LEAF * bytes, end = at + LEAF * bytes; at < end; at += bytes) {
    const vertex = inline.always(boxVertex(tree, at));
    low = f32x4.pmin(low, vertex);
    high = f32x4.pmax(high, vertex);
  }
  widen(tree, leaf, low, high);
}

function layOut(workspace: Workspace, room: usize, roomBytes: usize, count: u32, double: bool): Tree {
  beginCarving(workspace, room, roomBytes);
  const tree = carveRecord<Tree>(workspace);
  tree.count = count;
  tree.leafSize = LEAF;
  tree.double = double;
  carveTree(workspace, tree, vertexBytes(tree), 3);
  carveMarks(workspace, tree);
  return tree;
}

/** The room that a tree of so many vertices needs. */
export function treeBytes(workspace: Workspace, count: u32, double: bool): f64 {
  layOut(workspace, 0, 0, count, double);
  return carvedBytes(workspace);
}

/** Builds a tree at the start of a room, for the first `count` vertices of the source. */
export function buildTree(workspace: Workspace, room: usize, roomBytes: usize, count: u32): void {
  const tree = layOut(workspace, room, roomBytes, count, workspace.source.double);
  tree.positions = startOf(workspace.source.region);
  tree.gap = workspace.source.gap;
  tree.corners = 0;
  sortItems(workspace, tree);
  // One array at a time is read at random, so that more of it stays in the cache.
  for (let axis: u32 = 0; axis < 3; axis++) {
    for (let first: u32 = 0; first < count; first += 4096) copyAxis(tree, axis, first, min(count, first + 4096));
  }
  for (let leaf: u32 = 0; leaf * LEAF < count; leaf++) nameLeaf(tree, leaf);
  const sorted = startOf(tree.sorted);
  memory.fill(into(tree.sorted, sorted + count * vertexBytes(tree)), 0xff, (-count % LEAF) * vertexBytes(tree));
  clearMarks(tree);
  clearBoxes(workspace, tree, sorted, count);
  for (let leaf: u32 = 0; leaf * LEAF < count; leaf++) boxLeaf(tree, leaf);
}

/** A vertex's place in the sorted order. No branch waits for its leaf to arrive from memory. */
function placeOf(tree: Tree, vertex: u32): u32 {
  const leaf = load<u32>(startOf(tree.leaves) + vertex * 3) & 0xffffff;
  const order = startOf(tree.order) + leaf * LEAF * 4;
  let matches: u64 = 0;
  for (let i: u32 = 0; i < LEAF; i += 4) {
    matches |= (<u64>i32x4.bitmask(i32x4.eq(v128.load(order + i * 4), i32x4.splat(vertex)))) << i;
  }
  return leaf * LEAF + <u32>ctz(matches);
}

/** Brings the copies of some vertices up to date. Returns how many of them widened their leaf's box. */
export function refitTree(workspace: PointWorkspace, tree: Tree, first: u32, count: u32): u32 {
  const places = workspace.refitPlaces;
  let strays: u32 = 0;
  for (const last = first + count; first < last; first += REFIT_BATCH) {
    const length = min(REFIT_BATCH, last - first);
    // A whole batch is copied before any box is widened, so that its cache misses overlap.
    for (let i: u32 = 0; i < length; i++) {
      const place = placeOf(tree, first + i);
      places[i] = place;
      for (let axis: u32 = 0; axis < 3; axis++) copyAxis(tree, axis, place, place + 1);
    }
    for (let i: u32 = 0; i < length; i++) {
      const point = boxVertex(tree, startOf(tree.sorted) + places[i] * vertexBytes(tree));
      strays += <u32>widen(tree, places[i] / LEAF, point, point);
    }
  }
  return strays;
}
