// Where a surface's parts lie.

import { beginCarving, carve, carvedBytes, carveRecord } from '../memory/carve';
import { into, Region, startOf } from '../memory/region';
import { Surface } from '../records/surface';
import { Tree } from '../records/tree';
import { carveTree, vertexBytes } from '../tree/layout';
import { Workspace } from '../workspace/workspace';

const LEAF: u32 = 4;

/** Starts a surface at the start of a room, with its positions and indices still to be written. Returns the bytes that it takes. */
// biome-ignore format: the parameters fit on a line
export function layOutSurface(workspace: Workspace, room: usize, roomBytes: usize, vertices: u32, double: bool, triangles: u32): f64 {
  beginCarving(workspace, room, roomBytes);
  const surface = carveRecord<Surface>(workspace);
  const tree = surface.tree;
  tree.count = triangles;
  tree.leafSize = LEAF;
  tree.double = double;
  // Vertices and triangles both go four at a time.
  surface.positions = carve(workspace, (<u64>vertices + 4) * vertexBytes(tree));
  surface.indices = carve(workspace, (<u64>triangles + 4) * 12);
  surface.projected = carve(workspace, (<u64>vertices + 4) * 16);
  carveTree(workspace, tree, 12, 0);
  tree.positions = startOf(surface.positions);
  tree.gap = 0;
  tree.corners = startOf(surface.indices);
  surface.vertexCount = vertices;
  surface.changed = Infinity;
  surface.fitted = false;
  return carvedBytes(workspace);
}

/** Fills up the last group of four triangles with copies of the last one. */
export function padIndices(surface: Surface): void {
  const count = surface.tree.count;
  for (let triangle = count; triangle & 3; triangle++) {
    memory.copy(into(surface.indices, cornersOf(surface.tree, triangle)), cornersOf(surface.tree, count - 1), 12);
  }
}

/** The address of a triangle's three indices. */
export function cornersOf(tree: Tree, triangle: u32): usize {
  return tree.corners + triangle * 12;
}

/** The address of one of a triangle's three vertices. `corners` is that of its three indices. */
export function vertexOf(tree: Tree, corners: usize, corner: u32): usize {
  return tree.positions + load<u32>(corners + corner * 4) * vertexBytes(tree);
}

export function coordinate(double: bool, vertex: usize, axis: u32): f64 {
  return double ? load<f64>(vertex + axis * 8) : <f64>load<f32>(vertex + axis * 4);
}

/** Makes some packed x y z the vertices that the loops read. */
export function useAsSource(workspace: Workspace, positions: Region, double: bool): void {
  const source = workspace.source;
  source.region = positions;
  source.double = double;
  source.components = 3;
  source.gap = 0;
  source.hidden = 0;
  source.order = 0;
}
