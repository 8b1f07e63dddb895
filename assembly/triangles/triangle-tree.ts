// The tree of a surface. Its sorted copy holds each triangle's three indices.

import { boxVertex, clearBoxes, widen } from '../tree/boxes';
import { field } from '../tree/header';
import { Tree } from '../tree/layout';
import { sortItems } from '../tree/sort';
import { cornersOf, vertexOf } from './clip';

/** The address of the three indices at a place in the sorted order. */
export function sortedCorners(tree: usize, place: u32): usize {
  return field(tree, Tree.Sorted) + place * 12;
}

export function triangleAt(tree: usize, place: u32): u32 {
  return load<u32>(field(tree, Tree.Order) + place * 4);
}

function boxLeafBlock(tree: usize, leaf: u32): void {
  const size = field(tree, Tree.LeafSize);
  let low = f32x4.splat(Infinity);
  let high = f32x4.splat(-Infinity);
  const end = sortedCorners(tree, min(field(tree, Tree.Count), (leaf + 1) * size));
  for (let at = sortedCorners(tree, leaf * size); at < end; at += 4) {
    const vertex = inline.always(boxVertex(tree, vertexOf(tree, at, 0)));
    low = f32x4.pmin(low, vertex);
    high = f32x4.pmax(high, vertex);
  }
  widen(tree, leaf, low, high);
}

/** Makes the boxes fit the surface's vertices as they are now. */
export function fitTriangleTree(tree: usize, vertices: u32): void {
  clearBoxes(tree, field(tree, Tree.Positions), vertices);
  for (let leaf: u32 = 0; leaf * field(tree, Tree.LeafSize) < field(tree, Tree.Count); leaf++) boxLeafBlock(tree, leaf);
}

/** Sorts the triangles. `fitTriangleTree` must follow. */
export function buildTriangleTree(job: usize, tree: usize): void {
  const count = field(tree, Tree.Count);
  sortItems(job, tree, field(tree, Tree.Sorted));
  for (let place: u32 = 0; place < count; place++) {
    const corners = cornersOf(tree, triangleAt(tree, place));
    store<u64>(sortedCorners(tree, place), load<u64>(corners));
    store<u32>(sortedCorners(tree, place), load<u32>(corners, 8), 8);
  }
  memory.fill(field(tree, Tree.Marks), 0, (count >> 3) + 32);
}
