// The tree of a static mesh: a sorted, packed copy of its vertices, under boxes.

import { Tree } from '../record';
import { boxVertex, clearBoxes, widen } from './boxes';
import { field, vertexBytes } from './header';
import { sortItems } from './sort';

const LEAF: u32 = 64;

/** Copies a vertex to a place in the sorted order, and returns the copy's address. */
function copyVertex(tree: usize, vertex: u32, place: u32): usize {
  const to = field(tree, Tree.Sorted) + place * vertexBytes(tree);
  const gap = field(tree, Tree.Gap);
  const from = field(tree, Tree.Positions) + vertex * (gap ? 4 : 24);
  if (gap) {
    store<u32>(to, load<u32>(from));
    store<u32>(to, load<u32>(from + gap), 4);
    store<u32>(to, load<u32>(from + 2 * gap), 8);
  } else {
    v128.store(to, v128.load(from));
    store<u64>(to, load<u64>(from, 16), 16);
  }
  return to;
}

/** Each vertex has three bytes that name its leaf, so that `refitTree` can find its copy. */
function leafEntry(tree: usize, vertex: u32): usize {
  return field(tree, Tree.Leaves) + vertex * 3;
}

function copyLeafBlock(tree: usize, leaf: u32): void {
  const end = min(field(tree, Tree.Count), (leaf + 1) * LEAF);
  for (let place = leaf * LEAF; place < end; place++) {
    const vertex = load<u32>(field(tree, Tree.Order) + place * 4);
    inline.always(copyVertex(tree, vertex, place));
    store<u16>(leafEntry(tree, vertex), leaf);
    store<u8>(leafEntry(tree, vertex), leaf >> 16, 2);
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
  for (let leaf: u32 = 0; leaf * LEAF < count; leaf++) copyLeafBlock(tree, leaf);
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
    const point = boxVertex(tree, copyVertex(tree, vertex, place));
    strays += <u32>widen(tree, leaf, point, point);
  }
  return strays;
}
