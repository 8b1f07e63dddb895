// A scene in memory: geometries, and the instances that place them, under a tree of the instances' boxes.

import { Kind } from '../enums';
import { beginCarving, carve, carvedBytes, carveRecord } from '../memory/carve';
import { into, Region, recordAt, startOf } from '../memory/region';
import { Surface } from '../records/surface';
import { Tree } from '../records/tree';
import { carveMarks, carveTree, leafCount, markBytes, nodeBytes, nodeOf } from '../tree/layout';
import { SceneWorkspace } from '../workspace/scene-workspace';
import { Affine } from '../workspace/surface-workspace';

/** A segment is kept as a triangle whose last two corners are the same, and a point as one whose three are. */
@record
export class Geometry {
  /** It comes first, so that the address of either is that of the other. */
  surface: Surface;
  kind: Kind;
  /** A box around its finite vertices, and whether it has others. */
  @length(3) low: Inline<f64>;
  @length(3) high: Inline<f64>;
  hasGaps: bool;
  /** How often it may yet be read from end to end, before its tree is built. */
  sweeps: u32;
}

@record
export class Instance {
  /** It comes first, so that the address of either is that of the other. */
  matrix: Affine;
  /** The address of its `Geometry`, or 0 if its number is free, and that of its `Planes`, or 0. */
  geometry: usize;
  planes: usize;
  /** Its place in the tree's order. */
  place: u32;
  /** `InstanceOption`s. */
  options: u8;
  isHidden: bool;
  /** Whether its matrix is finite and leaves it any size, and whether it swaps the faces. */
  isPlaced: bool;
  isMirrored: bool;
}

@record
export class Scene {
  /** Its items are places, a leaf each. Every instance has one. */
  tree: Tree;
  /** The most places that instances may leave empty between two sorts. */
  sparePlaces: u32;
  /** One more than the highest number that has been in use, now and at the last sort. */
  count: u32;
  sortedCount: u32;
  instances: Region;
  /** The middle of each instance's box, as float64, which the tree is sorted by. */
  middles: Region;
  /** A byte for each box, with the `Role`s of all that is in it. */
  roles: Region;

  /** Over all the instances. */
  primitives: f64;
  triangles: f64;
  /** The instances that have clipping planes. */
  cutCount: u32;
  /** The most that a geometry with instances has had. */
  mostPrimitives: u32;
  mostVertices: u32;

  /** instances/tree.ts says how these decide when to fit every box, and when to sort. */
  isSorted: bool;
  isFitted: bool;
  changes: u32;
  size: f32;
  cost: f64;
  sortedCost: f64;
  wasted: f64;
}

function instanceBytes(): usize {
  return changetype<Instance>(0).recordBytes;
}

export function instanceAt(scene: Scene, number: u32): Instance {
  return recordAt<Instance>(scene.instances, startOf(scene.instances) + number * instanceBytes());
}

/** The number of the instance at a place in the tree's order. */
export function numberAt(tree: Tree, place: u32): u32 {
  return load<u32>(startOf(tree.order) + place * 4);
}

export function geometryOf(instance: Instance): Geometry {
  return changetype<Geometry>(instance.geometry);
}

export function sceneOf(workspace: SceneWorkspace): Scene {
  return changetype<Scene>(workspace.scene);
}

/** The address of a box's roles. */
export function rolesAddress(scene: Scene, level: u32, box: u32): usize {
  const node = changetype<usize>(nodeOf(scene.tree, level, box)) - startOf(scene.tree.nodes);
  return startOf(scene.roles) + (node / nodeBytes()) * 4 + (box & 3);
}

export function rolesAt(scene: Scene, level: u32, box: u32): u32 {
  return load<u8>(rolesAddress(scene, level, box));
}

/**
 * Divides a room for a scene of up to so many instances, which must be more than 4, and returns the bytes that it takes. Its
 * record is at the room's start. It changes only the layout, so it also serves a scene whose bytes have been copied to the room.
 */
export function layOutScene(workspace: SceneWorkspace, room: usize, roomBytes: usize, capacity: u32): f64 {
  beginCarving(workspace, room, roomBytes);
  const scene = carveRecord<Scene>(workspace);
  const tree = scene.tree;
  const count = tree.count;
  scene.sparePlaces = capacity / 4;
  tree.count = capacity + scene.sparePlaces;
  tree.leafSize = 1;
  tree.double = true;
  scene.instances = carve(workspace, <u64>capacity * instanceBytes());
  scene.middles = carve(workspace, <u64>capacity * 24);
  carveTree(workspace, tree, 12, 0);
  carveMarks(workspace, tree);
  scene.roles = carve(workspace, (<u64>leafCount(tree) / 3 + 2 * tree.height) * 4);
  tree.count = count;
  tree.positions = startOf(scene.middles);
  tree.gap = 0;
  tree.corners = 0;
  return carvedBytes(workspace);
}

/** Starts a scene that has been laid out. It takes over the instances of the one at `from`, unless that is 0. */
export function startScene(scene: Scene, from: usize, capacity: u32): void {
  const old = changetype<Scene>(from);
  scene.count = from ? old.count : 0;
  scene.tree.count = scene.count;
  scene.primitives = from ? old.primitives : 0;
  scene.triangles = from ? old.triangles : 0;
  scene.cutCount = from ? old.cutCount : 0;
  scene.mostPrimitives = from ? old.mostPrimitives : 0;
  scene.mostVertices = from ? old.mostVertices : 0;
  scene.isSorted = false;
  scene.isFitted = false;
  memory.fill(into(scene.tree.marks, startOf(scene.tree.marks)), 0, markBytes(capacity));
  if (!from) return;
  memory.copy(into(scene.instances, startOf(scene.instances)), startOf(old.instances), old.count * instanceBytes());
}
