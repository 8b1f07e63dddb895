// The tree of a surface. Its sorted copy holds each triangle's three indices.

import { into, startOf } from '../memory/region';
import { Surface } from '../records/surface';
import { Tree } from '../records/tree';
import { boxVertex, clearBoxes, widen } from '../tree/boxes';
import { leafCount } from '../tree/layout';
import { clearMarks } from '../tree/marks';
import { sortItems } from '../tree/sort';
import { Workspace } from '../workspace/workspace';
import { cornersOf, vertexOf } from './layout';

/** The address of the three indices at a place in the sorted order. */
export function sortedCorners(tree: Tree, place: u32): usize {
  return startOf(tree.sorted) + place * 12;
}

export function triangleAt(tree: Tree, place: u32): u32 {
  return load<u32>(startOf(tree.order) + place * 4);
}

/** @noinline */
function boxLeaf(tree: Tree, leaf: u32): void {
  const size = tree.leafSize;
  let low = f32x4.splat(Infinity);
  let high = f32x4.splat(-Infinity);
  const end = sortedCorners(tree, min(tree.count, (leaf + 1) * size));
  for (let at = sortedCorners(tree, leaf * size); at < end; at += 4) {
    const vertex = inline.always(boxVertex(tree, vertexOf(tree, at, 0)));
    low = f32x4.pmin(low, vertex);
    high = f32x4.pmax(high, vertex);
  }
  widen(tree, leaf, low, high);
}

/** @noinline */
function sortTriangles(workspace: Workspace, tree: Tree): void {
  sortItems(workspace, tree);
  for (let place: u32 = 0; place < tree.count; place++) {
    const corners = cornersOf(tree, triangleAt(tree, place));
    store<u64>(into(tree.sorted, sortedCorners(tree, place)), load<u64>(corners));
    store<u32>(into(tree.sorted, sortedCorners(tree, place)), load<u32>(corners, 8), 8);
  }
  clearMarks(tree);
}

/**
 * Brings the tree up to date. New boxes are cheap, so it is sorted again only once as many vertices have changed as there are.
 * @noinline
 */
export function prepareTree(workspace: Workspace, surface: Surface): void {
  if (surface.fitted) return;
  const tree = surface.tree;
  if (surface.changed >= <f64>surface.vertexCount) {
    sortTriangles(workspace, tree);
    surface.changed = 0;
  }
  clearBoxes(tree, tree.positions, surface.vertexCount);
  for (let leaf: u32 = 0, leaves = leafCount(tree); leaf < leaves; leaf++) boxLeaf(tree, leaf);
  surface.fitted = true;
}
