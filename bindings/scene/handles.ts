// The handles that a scene gives for its geometries and its instances.

import { InstanceOption } from '../../assembly/enums.js';
import { readFlags, readUpdate } from '../arguments/mesh-arguments.js';
import type { Positions } from '../arguments/positions.js';
import { checkKeys, type Keys } from '../checks/slips.js';
import { flag, object, wholeNumber } from '../checks/values.js';
import { readFaces } from '../surface/jobs.js';
import type { Block } from './arena.js';
import { type GeometryData, type Run, runsOf } from './geometries.js';
import { type CheckedMatrices, checkAffine, readMatrices } from './matrices.js';
import type { InstanceOptions, Matrices } from './options.js';
import type { Geometry, Instances } from './parts.js';
import { type CheckedPlanes, readPlanes } from './planes.js';
import type { SceneData } from './scene-data.js';

/** A scene as its handles know it. */
export interface Owner {
  /** Throws once the scene is disposed. */
  readonly live: SceneData;
  readonly isDisposed: boolean;
}

function removedError(what: string): TypeError {
  return new TypeError(`${what} removed from the scene. Add another.`);
}

export class GeometryHandle implements Geometry {
  readonly count: number;
  readonly #owner: Owner;
  #geometry: GeometryData | undefined;

  constructor(owner: Owner, geometry: GeometryData) {
    this.count = geometry.count;
    this.#owner = owner;
    this.#geometry = geometry;
  }

  /** What a handle stands for, which must be in this scene. */
  static read(handle: GeometryHandle, owner: Owner): GeometryData {
    if (handle.#owner !== owner) throw new TypeError('geometry belongs to another scene. Add it to this one too.');
    if (!handle.#geometry) throw removedError('The geometry has been');
    return handle.#geometry;
  }

  update(positions: Positions, first = 0): void {
    const { live } = this.#owner;
    const geometry = GeometryHandle.read(this, this.#owner);
    const type = { count: geometry.vertexCount, components: 3, double: geometry.double };
    live.geometries.update(geometry, readUpdate(type, positions, first, 'geometry'), first);
  }

  remove(): void {
    const geometry = this.#geometry;
    if (!geometry || this.#owner.isDisposed) return;
    if (geometry.run) {
      const count = [...runsOf(geometry)].reduce((sum, run) => sum + run.count, 0);
      throw new TypeError(`The geometry still has ${count || 'an empty list of'} instances. Remove them first.`);
    }
    this.#geometry = undefined;
    this.#owner.live.geometries.remove(geometry);
  }
}

interface Settings {
  readonly options: number;
  readonly planes: CheckedPlanes;
  readonly intersects: boolean;
}

const DEFAULTS: Settings = {
  options: InstanceOption.Pickable | InstanceOption.Occludes,
  planes: [],
  intersects: false,
};
const KEYS: Keys = {
  reads: ['faces', 'pickable', 'occludes', 'clippingPlanes', 'clipIntersection'],
  synonyms: { side: 'faces', plane: 'clippingPlanes', clipplane: 'clippingPlanes', occluder: 'occludes' },
};

function readSettings(given: InstanceOptions, old: Settings): Settings {
  checkKeys('options', object('options', given, '{ faces, occludes }'), KEYS);
  const { faces, pickable, occludes, clippingPlanes, clipIntersection } = given;
  let { options } = old;
  const change = (bit: InstanceOption, isOn: boolean): void => {
    options = isOn ? options | bit : options & ~bit;
  };
  if (faces !== undefined) change(InstanceOption.Front, readFaces({ faces }));
  if (pickable !== undefined) change(InstanceOption.Pickable, flag('pickable', pickable));
  if (occludes !== undefined) change(InstanceOption.Occludes, flag('occludes', occludes));
  return {
    options,
    planes: clippingPlanes === undefined ? old.planes : readPlanes(clippingPlanes),
    intersects: clipIntersection === undefined ? old.intersects : flag('clipIntersection', clipIntersection),
  };
}

export class InstancesHandle implements Instances {
  readonly first: number;
  readonly count: number;
  readonly #owner: Owner;
  #run: Run | undefined;
  #settings = DEFAULTS;

  constructor(owner: Owner, geometry: GeometryData, matrices: CheckedMatrices, options: InstanceOptions | undefined) {
    const { live } = owner;
    const settings = options === undefined ? DEFAULTS : readSettings(options, DEFAULTS);
    checkAffine(live.workspace, matrices);
    const run = live.instances.add(geometry, matrices.length / 16, settings.options, undefined);
    this.first = run.first;
    this.count = run.count;
    this.#owner = owner;
    this.#run = run;
    try {
      this.#apply(settings);
    } catch (error) {
      this.remove();
      throw error;
    }
    live.instances.place(run, matrices, 0);
  }

  update(given: Matrices, first = 0): void {
    const { live } = this.#owner;
    const run = this.#live;
    const matrices = readMatrices(given);
    if (wholeNumber('first', first, 0) + matrices.length / 16 > run.count) {
      throw new RangeError(
        `first is ${first} and matrices has ${matrices.length / 16}, but there are only ${run.count} instances here. Count first from 0 among them, not in the scene.`,
      );
    }
    checkAffine(live.workspace, matrices);
    live.instances.place(run, matrices, first);
  }

  hide(flags: ArrayLike<number | boolean> | null): void {
    this.#owner.live.instances.hide(this.#live, flags !== null && readFlags(this, flags, 'instance'));
  }

  set(options: InstanceOptions): void {
    this.#apply(readSettings(options, this.#settings));
  }

  remove(): void {
    const run = this.#run;
    if (!run || this.#owner.isDisposed) return;
    this.#run = undefined;
    this.#owner.live.instances.remove(run);
    if (run.planes) this.#owner.live.removePlanes(run.planes);
  }

  get #live(): Run {
    if (!this.#run) throw removedError('The instances have been');
    return this.#run;
  }

  #apply(settings: Settings): void {
    const { live } = this.#owner;
    const run = this.#live;
    const { options, planes, intersects } = settings;
    const block: Block | undefined = planes.length > 0 ? (run.planes ?? live.addPlanes()) : undefined;
    if (block) live.writePlanes(block, intersects ? [] : planes, intersects ? planes : []);
    else if (run.planes) live.removePlanes(run.planes);
    live.instances.set(run, options, block);
    this.#settings = settings;
  }
}
