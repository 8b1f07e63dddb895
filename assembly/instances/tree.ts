// The tree of a scene's instances, and how it follows changes.
//
// An instance that moves a little keeps its place in the order. A new one takes the place after the last, and so does one
// that moves far, since it would stretch every box above its old place. Those boxes are fitted at once, unless so many have
// changed that fitting every box is quicker. Boxes so become larger than a new sort would make them. The tree's cost is about
// how many of them a ray would visit, and it is sorted again once queries have wasted as much on that as a sort takes.

import { into, startOf } from '../memory/region';
import { clearBoxes, clearNode } from '../tree/boxes';
import { nodeOf } from '../tree/layout';
import { sortItems } from '../tree/sort';
import { SceneWorkspace } from '../workspace/scene-workspace';
import { emptyLeaf, fitBranch, fitLeaf, hasBox, reachOnAxis } from './boxes';
import { Instance, instanceAt, numberAt, rolesAddress, rolesAt, Scene } from './layout';

/** Between two queries, boxes are fitted one by one for up to this part of the instances. */
const MANY: u32 = 8;
/** For each instance, a sort takes as long as a ray's visits to so many nodes. */
const VISITS_A_SORT: f64 = 5;
/** An instance has moved far if the box just above it adds so much to the tree's cost. */
const FAR: f64 = 0.01;

function clearRoles(scene: Scene, level: u32, firstBox: u32): void {
  store<u32>(into(scene.roles, rolesAddress(scene, level, firstBox)), 0);
}

/** Gives an instance the place after the last. */
export function appendPlace(scene: Scene, number: u32): void {
  const tree = scene.tree;
  const place = tree.count++;
  instanceAt(scene, number).place = place;
  if (!scene.isSorted) return;
  store<u32>(into(tree.order, startOf(tree.order) + place * 4), number);
  for (let level: u32 = 0; level < tree.height && place % (4 << (2 * level)) === 0; level++) {
    clearNode(nodeOf(tree, level, place >> (2 * level)));
    clearRoles(scene, level, place >> (2 * level));
  }
}

/** Fits the boxes above a place, from a level up to the first that does not change. */
function fitUpwards(scene: Scene, level: u32, place: u32): void {
  while (level < scene.tree.height && fitBranch(scene, level, place >> (2 * level))) level++;
}

/** Call it once anything has changed that an instance's box or roles follow from. */
export function refit(scene: Scene, instance: Instance): void {
  if (++scene.changes > scene.count / MANY) scene.isFitted = false;
  if (!scene.isFitted) return;
  const tree = scene.tree;
  const place = instance.place;
  const cost = scene.cost;
  fitLeaf(scene, instance);
  if (!fitBranch(scene, 1, place >> 2)) return;
  const mayLeave = place < scene.sortedCount && tree.count - scene.count < scene.sparePlaces;
  if (!mayLeave || scene.cost - cost < FAR) {
    fitUpwards(scene, 2, place);
    return;
  }
  emptyLeaf(scene, place);
  fitUpwards(scene, 1, place);
  appendPlace(scene, numberAt(tree, place));
  fitLeaf(scene, instance);
  fitUpwards(scene, 1, instance.place);
}

/** @noinline */
function findMiddle(scene: Scene, number: u32): void {
  const instance = instanceAt(scene, number);
  const isThere = hasBox(instance);
  for (let axis: u32 = 0; axis < 3; axis++) {
    const reach = isThere ? inline.always(reachOnAxis(instance, axis, 0)) : f64x2.splat(NaN);
    const middle = (f64x2.extract_lane(reach, 0) - f64x2.extract_lane(reach, 1)) / 2;
    store<f64>(into(scene.middles, startOf(scene.middles) + number * 24 + axis * 8), middle);
  }
}

/** A few times the usual distance of an instance from the anchor. A mean of float32 bits is near a geometric mean, which outliers hardly move. */
function findSize(scene: Scene): f32 {
  const tree = scene.tree;
  let bits: u64 = 0;
  let count: u32 = 0;
  for (let number: u32 = 0; number < scene.count; number += (scene.count >> 8) | 1) {
    let distance: f64 = 0;
    for (let axis: u32 = 0; axis < 3; axis++)
      distance += abs(load<f64>(tree.positions + number * 24 + axis * 8) - tree.anchor[axis]);
    if (!(distance > 0)) continue;
    bits += reinterpret<u32>(<f32>distance);
    count++;
  }
  return 4 * reinterpret<f32>(<u32>(bits / max(1, count)));
}

function fitEveryBox(workspace: SceneWorkspace, scene: Scene): void {
  const tree = scene.tree;
  for (let number: u32 = 0; number < scene.count; number++) findMiddle(scene, number);
  if (!scene.isSorted) {
    sortItems(workspace, tree);
    for (let place: u32 = 0; place < tree.count; place++) instanceAt(scene, numberAt(tree, place)).place = place;
  }
  clearBoxes(workspace, tree, tree.positions, scene.count);
  scene.size = findSize(scene);
  scene.cost = 0;
  for (let level: u32 = 0, boxes = tree.count; level < tree.height; level++, boxes = (boxes + 3) >> 2) {
    for (let box: u32 = 0; box < max(1, boxes); box += 4) clearRoles(scene, level, box);
    // The instances go by their numbers, which is the order that they lie in.
    if (level === 0)
      for (let number: u32 = 0; number < scene.count; number++) fitLeaf(scene, instanceAt(scene, number));
    else for (let box: u32 = 0; box < boxes; box++) fitBranch(scene, level, box);
  }
  scene.isFitted = true;
}

/** Brings the tree up to date for a query that is worth so many rays, and makes the scene the workspace's. */
export function prepareScene(workspace: SceneWorkspace, scene: Scene, rays: f64): void {
  workspace.scene = changetype<usize>(scene);
  scene.changes = 0;
  if (scene.isSorted) {
    if (!scene.isFitted) fitEveryBox(workspace, scene);
    if (scene.cost > scene.sortedCost) scene.wasted += (scene.cost - scene.sortedCost) * rays;
    if (scene.wasted <= VISITS_A_SORT * scene.count) return;
  }
  scene.isSorted = false;
  while (scene.count > 0 && !instanceAt(scene, scene.count - 1).geometry) scene.count--;
  scene.tree.count = scene.count;
  scene.sortedCount = scene.count;
  fitEveryBox(workspace, scene);
  scene.isSorted = true;
  scene.sortedCost = scene.cost;
  scene.wasted = 0;
}

/** Every `Role` that any instance has. The scene must be prepared. */
export function rolesOf(scene: Scene): u32 {
  const top = scene.tree.height - 1;
  return rolesAt(scene, top, 0) | rolesAt(scene, top, 1) | rolesAt(scene, top, 2) | rolesAt(scene, top, 3);
}
