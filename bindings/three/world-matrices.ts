// Brings world matrices up to date as the next render would, so that asking never changes what it draws.

import type { ThreeCamera, ThreeObject } from './types.js';

/** The renderer leaves every matrix alone in a scene whose own `matrixWorldAutoUpdate` is off. */
function isFrozen(object: ThreeObject): boolean {
  if (object.parent) return isFrozen(object.parent);
  return object.isScene === true && object.matrixWorldAutoUpdate === false;
}

/** Whether an object's parent has it updated. One that is in no scene yet will be, once it is added to one. */
function isForced(object: ThreeObject): boolean {
  return object.parent ? updatePath(object.parent) : !object.isScene;
}

/**
 * Updates an object and those above it, and returns whether those below it must follow. It clears no
 * `matrixWorldNeedsUpdate`, since the other children still depend on that.
 */
function updatePath(object: ThreeObject): boolean {
  const forced = isForced(object);
  if (object.matrixAutoUpdate) object.updateMatrix();
  if (!forced && !object.matrixWorldNeedsUpdate) return false;
  if (object.matrixWorldAutoUpdate === false) return true;
  if (object.parent) object.matrixWorld.multiplyMatrices(object.parent.matrixWorld, object.matrix);
  else object.matrixWorld.copy(object.matrix);
  return true;
}

export function updateObject(object: ThreeObject): void {
  if (!isFrozen(object)) updatePath(object);
}

/** Updates an object and all that is below it. */
export function updateBranch(root: ThreeObject): void {
  if (!isFrozen(root)) root.updateMatrixWorld(isForced(root));
}

export function updateCamera(camera: ThreeCamera): void {
  if (camera.parent) {
    updateBranch(camera);
    return;
  }
  // In XR, the renderer poses the array and its cameras, from a rig that is not their parent. Only they have a viewport.
  const isPosed = camera.isArrayCamera || camera.viewport !== undefined;
  if (!isPosed && camera.matrixWorldAutoUpdate !== false) camera.updateMatrixWorld();
}
