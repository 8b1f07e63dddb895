// How a tree lies in memory. The bindings import this file too, so it holds only enums.

/** The fields of a tree's header, each a uint32. */
export enum Tree {
  /** The addresses of its parts: the sorted copy, each sorted item's index, each item's leaf, a bit an item, and the boxes. */
  Sorted,
  Order,
  Leaves,
  Marks,
  Boxes,
  Count,
  LeafSize,
  /** The address of the vertices, and 1 if they are float64. */
  Positions,
  Double,
  /** Bytes between their axes' arrays, or 0 if they are packed. */
  Gap,
  /** The address of three vertex indices an item, or 0 if the items are the vertices. */
  Corners,
  /** The rest are the kernel's own: the number of levels, three float64s, and each level's address. */
  Height,
  Centre,
  Levels = Centre + 6,
}

export enum TreeBytes {
  Header = 192,
  Node = 112,
}
