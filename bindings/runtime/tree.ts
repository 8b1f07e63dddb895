// The room that a tree takes, and its header. assembly/tree/ builds and searches it.

import { Tree, TreeBytes } from '../../assembly/tree/layout.js';
import { align } from './tables.js';

export interface TreeShape {
  /** Vertices or triangles, and how many of them make a leaf. */
  count: number;
  leafSize: number;
  /** Bytes an item of the sorted copy, and of the map from items to leaves. */
  sortedBytes: number;
  leafBytes: number;
}

/** Where each part of a tree starts, from its header on, and then where it ends. */
function partsOf({ count, leafSize, sortedBytes, leafBytes }: TreeShape): number[] {
  const padded = align(count, leafSize);
  // Each level has a quarter of the nodes of the one below, rounded up.
  const nodes = padded / leafSize / 3 + 16;
  let end = 0;
  return [
    TreeBytes.Header,
    padded * sortedBytes,
    padded * 4,
    padded * leafBytes + 1,
    count / 8 + 32,
    nodes * TreeBytes.Node,
  ].map((bytes) => (end += align(bytes)));
}

export function treeBytes(shape: TreeShape): number {
  return partsOf(shape)[5];
}

/** Writes all but the kernel's own fields, and returns the header. */
export function writeTreeHeader(
  buffer: ArrayBufferLike,
  address: number,
  shape: TreeShape,
  positions: number,
  double: boolean,
): Uint32Array {
  const header = new Uint32Array(buffer, address, TreeBytes.Header / 4).fill(0);
  header.set(
    partsOf(shape)
      .slice(0, 5)
      .map((start) => address + start),
    Tree.Sorted,
  );
  header.set([shape.count, shape.leafSize, positions, Number(double)], Tree.Count);
  return header;
}
