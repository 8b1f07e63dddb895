// Lasso, hover and labels over a three.js scene.

import { checkKeys, type Keys } from '../checks/slips.js';
import { choice, flag, object, wrongType } from '../checks/values.js';
import { disposable, disposedError } from '../disposal.js';
import { select as selectPoints, snap } from '../one-shot.js';
import { cameraOf, type PlaceOptions, type WorldCamera } from './camera.js';
import { moved, seenTriangles, seenVertices, visiblePoints } from './hiding.js';
import { type Placement, Placements } from './placements.js';
import type { Selection, Selector, SelectorHit, SelectorPickOptions, SelectorSelectOptions } from './selector-types.js';
import type { Attribute, ThreeCamera, ThreeObject } from './types.js';

const KEYS: Keys = {
  reads: ['element', 'viewport', 'x', 'y', 'radius', 'rect', 'circle', 'polygon', 'visibleOnly', 'mode', 'occlusion'],
  synonyms: { canva: 'element', domelement: 'element', occlude: 'visibleOnly' },
};

function readPlace(camera: ThreeCamera, options: PlaceOptions): WorldCamera {
  checkKeys('options', object('options', options, '{ element, x, y }'), KEYS);
  const world = cameraOf(camera, options);
  if (!world.viewport)
    throw wrongType('element', options.element, "the renderer's domElement, unless there is a viewport");
  return world;
}

/** The numbers that two ascending lists share. */
function common(first: Uint32Array, second: ArrayLike<number>): Uint32Array {
  let at = 0;
  return first.filter((index) => {
    while (second[at] < index) at++;
    return second[at] === index;
  });
}

function select(placements: Placement[], world: WorldCamera, options: SelectorSelectOptions): Selection<ThreeObject>[] {
  const { rect, circle, polygon, occlusion, mode = 'touching' } = options;
  const shape = { rect, circle, polygon };
  const enclosed = choice('mode', mode, ['touching', 'enclosed']) === 1;
  // Bad options are refused even in an empty scene.
  selectPoints([], world, { ...shape, occlusion });
  const seen = flag('visibleOnly', options.visibleOnly) ? seenTriangles(placements, world, shape) : undefined;

  const selections: Selection<ThreeObject>[] = [];
  const instances = new Map<ThreeObject, number[]>();
  for (const placement of placements) {
    const { object, copy, camera, instance } = placement;
    let indices: Uint32Array;
    if (copy.surface) {
      indices = copy.surface.select(camera, { ...shape, mode });
      if (instance !== undefined && enclosed && indices.length < copy.surface.count) continue;
      if (seen) indices = common(indices, seen.get(placement) ?? []);
    } else {
      indices = copy.mesh?.select(camera, { ...shape, occlusion }).slice() as Uint32Array;
      if (seen) indices = seenVertices(placement, indices, world, placements);
    }
    if (indices.length === 0) continue;
    if (instance === undefined)
      selections.push({ object, indices: copy.surface ? copy.faceIndicesOf(indices) : indices });
    else
      instances
        .set(object, instances.get(object) ?? [])
        .get(object)
        ?.push(instance);
  }
  return [...selections, ...Array.from(instances, ([object, list]) => ({ object, indices: Uint32Array.from(list) }))];
}

function pick(
  placements: Placement[],
  world: WorldCamera,
  { x, y, radius = 5 }: SelectorPickOptions,
): SelectorHit<ThreeObject> | null {
  // Bad options are refused even in an empty scene.
  snap([], world, { x, y, radius });
  let nearest: SelectorHit<ThreeObject> | null = null;
  for (const { object, copy, camera, faces, instance, matrix } of placements) {
    const hit = copy.surface ? copy.surface.pick(camera, { x, y, faces }) : copy.mesh?.snap(camera, { x, y, radius });
    if (!hit || (nearest && hit.depth >= nearest.depth)) continue;
    const inWorld = (local: number[]): SelectorHit<never>['point'] => [...moved(local, matrix)] as never;
    if ('triangle' in hit) {
      const triangle = copy.faceIndexOf(hit.triangle);
      nearest = { object, index: instance ?? triangle, triangle, depth: hit.depth, point: inWorld(hit.point) };
    } else {
      const attribute = copy.positions as Attribute;
      const local = [
        attribute.getX(hit.index),
        attribute.getY(hit.index),
        attribute.itemSize > 2 ? attribute.getZ(hit.index) : 0,
      ];
      const point = inWorld(local);
      // The cursor may be just past the edge of a mesh that hides the vertex.
      if (placements.some((each) => each.copy.surface) && visiblePoints(point, world, placements).length === 0)
        continue;
      nearest = { object, index: hit.index, depth: hit.depth, point };
    }
  }
  return nearest;
}

/**
 * A selector for the objects under `root`. It follows `visible`, layers, `drawRange`, `needsUpdate`,
 * and objects being added, moved and removed. Skinned and morphed meshes are posed anew, in
 * JavaScript, at every call.
 */
export function createSelector<Root extends ThreeObject>(root: Root): Selector<Root['children'][number]> {
  if (typeof root?.updateMatrixWorld !== 'function') throw wrongType('root', root, 'a three.js Scene or Object3D');
  let placements: Placements | undefined = new Placements(root);
  const find = (camera: ThreeCamera, world: WorldCamera): Placement[] => {
    if (!placements) throw disposedError('selector');
    return placements.find(camera, world);
  };
  const selector: Omit<Selector<ThreeObject>, symbol> = {
    select(camera, options) {
      const world = readPlace(camera, options);
      return select(find(camera, world), world, options);
    },
    pick(camera, options) {
      const world = readPlace(camera, options);
      return pick(find(camera, world), world, options);
    },
    visible(points, camera) {
      const world = cameraOf(camera, {});
      return visiblePoints(points, world, find(camera, world));
    },
    dispose() {
      placements?.release();
      placements = undefined;
    },
  };
  return disposable(selector, 'dispose', selector.dispose);
}
