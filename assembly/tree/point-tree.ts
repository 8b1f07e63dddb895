// The tree of a static mesh: a sorted, packed copy of its vertices, under boxes.

import { boxVertex, clearBoxes, widen } from './boxes';
import { field, vertexBytes } from './header';
import { Tree } from './layout';
import { sortItems } from './sort';

const LEAF: u32 = 64;

/** Copies one axis of the vertices in places `first` to `end` of the sorted order. */
function copyAxisBlock(tree: usize, axis: u32, first: u32, end: u32): void {
  const gap = field(tree, Tree.Gap);
  const order = field(tree, Tree.Order);
  const from = field(tree, Tree.Positions) + axis * (gap || 8);
  const to = field(tree, Tree.Sorted) + axis * (gap ? 4 : 8);
  for (let place = first; place < end; place++) {
    const vertex = load<u32>(order + place * 4);
    if (gap) store<u32>(to + place * 12, load<u32>(from + vertex * 4));
    else store<u64>(to + place * 24, load<u64>(from + vertex * 24));
  }
}

/** Each vertex has three bytes that name its leaf, so that `refitTree` can find its copy. */
function leafEntry(tree: usize, vertex: u32): usize {
  return field(tree, Tree.Leaves) + vertex * 3;
}

function nameLeafBlock(tree: usize, leaf: u32): void {
  const order = field(tree, Tree.Order);
  const end = min(field(tree, Tree.Count), (leaf + 1) * LEAF);
  for (let place = leaf * LEAF; place < end; place++) {
    const entry = leafEntry(tree, load<u32>(order + place * 4));
    store<u16>(entry, leaf);
    store<u8>(entry, leaf >> 16, 2);
  }
}

function boxLeafBlock(tree: usize, leaf: u32): void {
  let low = f32x4.splat(Infinity);
  let high = f32x4.splat(-Infinity);
  const bytes = vertexBytes(tree);
  for (let at = field(tree, Tree.Sorted) + leaf * LEAF * bytes, end = at + LEAF * bytes; at < end; at += bytes) {
    const vertex = inline.always(boxVertex(tree, at));
    low = f32x4.pmin(low, vertex);
    high = f32x4.pmax(high, vertex);
  }
  widen(tree, leaf, low, high);
}

export function buildTree(job: usize, tree: usize): void {
  const count = field(tree, Tree.Count);
  const sorted = field(tree, Tree.Sorted);
  // The sorted copy and the order, which follows it, are room enough for the sort.
  sortItems(job, tree, sorted);
  // One array at a time is read at random, so that more of it stays in the cache.
  for (let axis: u32 = 0; axis < 3; axis++) {
    for (let first: u32 = 0; first < count; first += 4096) copyAxisBlock(tree, axis, first, min(count, first + 4096));
  }
  for (let leaf: u32 = 0; leaf * LEAF < count; leaf++) nameLeafBlock(tree, leaf);
  memory.fill(sorted + count * vertexBytes(tree), 0xff, (-count % LEAF) * vertexBytes(tree));
  memory.fill(field(tree, Tree.Marks), 0, (count >> 3) + 32);
  clearBoxes(tree, sorted, count);
  for (let leaf: u32 = 0; leaf * LEAF < count; leaf++) boxLeafBlock(tree, leaf);
}

/** Brings the copies of some vertices up to date. Returns how many of them widened their leaf's box. */
export function refitTree(tree: usize, first: u32, count: u32): u32 {
  let strays: u32 = 0;
  for (let vertex = first; vertex < first + count; vertex++) {
    const leaf = load<u32>(leafEntry(tree, vertex)) & 0xffffff;
    let place = leaf * LEAF;
    while (load<u32>(field(tree, Tree.Order) + place * 4) !== vertex) place++;
    for (let axis: u32 = 0; axis < 3; axis++) copyAxisBlock(tree, axis, place, place + 1);
    const point = boxVertex(tree, field(tree, Tree.Sorted) + place * vertexBytes(tree));
    strays += <u32>widen(tree, leaf, point, point);
  }
  return strays;
}
