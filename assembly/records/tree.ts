// A tree of boxes, and the tests that a query puts its boxes to.

import { Region } from '../memory/region';

/** More than a tree in a memory of 4 GiB can have. */
export const MAX_LEVELS: u32 = 16;

/**
 * The items, which are vertices or triangles, are sorted so that neighbours in space are neighbours
 * in order. Each run of `leafSize` of them is a leaf, and each four boxes have a parent. So the tree
 * needs no pointers: box i of a level holds boxes 4i to 4i + 3 of the level below.
 */
@record
export class Tree {
  count: u32;
  leafSize: u32;
  /** The address of the vertices, and whether they are float64. */
  positions: usize;
  double: bool;
  /** Bytes between their axes' arrays, or 0 if they are packed. */
  gap: usize;
  /** The address of three vertex indices an item, or 0 if the items are the vertices. */
  corners: usize;

  /** A copy of the items in their sorted order, and the index of each. */
  sorted: Region;
  order: Region;
  /** The sort works in those two together, before either is filled. */
  sortingRoom: Region;
  /** Each item's leaf, if the tree keeps that. */
  leaves: Region;
  /** A bit for each item, which is 0 between queries. */
  marks: Region;
  nodes: Region;

  height: u32;
  /** The address of each level's first node. Level 0 has the leaves' boxes. */
  @length(MAX_LEVELS) levels: Inline<usize>;
  /** One of the vertices that is no outlier. */
  @length(3) anchor: Inline<f64>;
  /** The point that boxes are measured from: the anchor, or 0 for float32 positions, since a box of those is exact. */
  @length(3) centre: Inline<f64>;
}

/** A linear function of a position less the eye, and how far the loops' rounding may take it. */
@record
export class BoxRow {
  @length(3) byAxis: Inline<f32>;
  constant: f32;
  /** The margin for rounding is the first of these times the distance from the eye, plus the second. */
  marginByDistance: f32;
  margin: f32;
}

@record
export class BoxTests {
  /** The rows measure from this point. */
  @length(3) eye: Inline<f64>;
  /** The window. */
  minX: f32;
  minY: f32;
  maxX: f32;
  maxY: f32;
  /** Positive on the inside: the window's four sides, and the near and far planes. */
  @length(6) planes: Inline<BoxRow>;
  /** These two give pixels when divided by w. */
  x: BoxRow;
  y: BoxRow;
  w: BoxRow;
  depth: BoxRow;
}
