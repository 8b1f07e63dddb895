// A tree's header: its size, and where its parts lie.
//
// The items, which are vertices or triangles, are sorted so that neighbours in space are neighbours
// in order. Each run of `LeafSize` of them is a leaf, and each four boxes have a parent. So the
// tree needs no pointers: box i of a level holds boxes 4i to 4i + 3 of the level below.

import { Tree, TreeBytes } from './layout';

export function field(tree: usize, slot: u32): u32 {
  return load<u32>(tree + slot * 4);
}

export function setField(tree: usize, slot: u32, value: u32): void {
  store<u32>(tree + slot * 4, value);
}

/** Bytes of a packed vertex. */
export function vertexBytes(tree: usize): usize {
  return field(tree, Tree.Double) ? 24 : 12;
}

/** The address of a node: four boxes of a level, of which `box` is one. Level 0 has the leaves' boxes. */
export function nodeOf(tree: usize, level: u32, box: u32): usize {
  return field(tree, Tree.Levels + level) + (box >> 2) * TreeBytes.Node;
}

/** The address of the float64 x y z that boxes are measured from. */
export function centreOf(tree: usize): usize {
  return tree + Tree.Centre * 4;
}
