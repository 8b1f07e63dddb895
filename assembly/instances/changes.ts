// Adds, hides and removes a scene's instances. Each function takes a run of their numbers.

import { InstanceOption, Kind } from '../enums';
import { Geometry, geometryOf, Instance, instanceAt, Scene } from './layout';
import { appendPlace, refit } from './tree';

function addToTotals(scene: Scene, geometry: Geometry, instances: f64): void {
  const primitives = instances * geometry.surface.tree.count;
  scene.primitives += primitives;
  if (geometry.kind === Kind.Triangles) scene.triangles += primitives;
}

/** Only triangles have faces. */
function giveOptions(instance: Instance, options: u32): void {
  const hasFaces = geometryOf(instance).kind === Kind.Triangles;
  instance.options = <u8>(hasFaces ? options : options & ~(InstanceOption.Front | InstanceOption.Back));
}

/** They take no part until they are placed. */
export function addInstances(
  scene: Scene,
  first: u32,
  count: u32,
  geometry: Geometry,
  planes: usize,
  options: u32,
): void {
  for (let number = first; number < first + count; number++) {
    const instance = instanceAt(scene, number);
    if (number === scene.count) appendPlace(scene, scene.count++);
    instance.geometry = changetype<usize>(geometry);
    instance.planes = planes;
    giveOptions(instance, options);
    instance.matrix.elements[0] = NaN;
    instance.isHidden = false;
    instance.isPlaced = false;
  }
  addToTotals(scene, geometry, count);
  if (planes) scene.cutCount += count;
  scene.mostPrimitives = max(scene.mostPrimitives, geometry.surface.tree.count);
  scene.mostVertices = max(scene.mostVertices, geometry.surface.vertexCount);
}

export function removeInstances(scene: Scene, first: u32, count: u32): void {
  for (let number = first; number < first + count; number++) {
    const instance = instanceAt(scene, number);
    addToTotals(scene, geometryOf(instance), -1);
    if (instance.planes) scene.cutCount--;
    instance.geometry = 0;
    instance.isPlaced = false;
    refit(scene, instance);
  }
}

/** Tells them where their geometry and their planes now are. */
export function linkInstances(scene: Scene, first: u32, count: u32, geometry: usize, planes: usize): void {
  for (let number = first; number < first + count; number++) {
    const instance = instanceAt(scene, number);
    scene.cutCount += <u32>(planes !== 0) - <u32>(instance.planes !== 0);
    instance.geometry = geometry;
    instance.planes = planes;
  }
}

export function setOptions(scene: Scene, first: u32, count: u32, options: u32): void {
  for (let number = first; number < first + count; number++) giveOptions(instanceAt(scene, number), options);
  refitInstances(scene, first, count);
}

/** Call it when their geometry's box has changed. */
export function refitInstances(scene: Scene, first: u32, count: u32): void {
  for (let number = first; number < first + count; number++) refit(scene, instanceAt(scene, number));
}

/** Hides those with a byte at `flags` that is not 0, and shows the others. If `flags` is 0, it hides `all` or none. */
export function hideInstances(scene: Scene, first: u32, count: u32, flags: usize, all: bool): void {
  for (let i: u32 = 0; i < count; i++) {
    const instance = instanceAt(scene, first + i);
    const isHidden = flags ? load<u8>(flags + i) !== 0 : all;
    if (instance.isHidden === isHidden) continue;
    instance.isHidden = isHidden;
    refit(scene, instance);
  }
}
