// Scenes: geometries, and the instances that place them, in wasm memory.

import { Kind } from '../../assembly/enums.js';
import { type CameraLike, optionKeys } from '../arguments/camera.js';
import type { Positions } from '../arguments/positions.js';
import { checkKeys, type Keys } from '../checks/slips.js';
import { choice, flag, object, wrongType } from '../checks/values.js';
import { disposable, disposedError, type Usable } from '../disposal.js';
import { readIndices } from '../surface/indices.js';
import { readMode, readStraightCamera, readXyz } from '../surface/jobs.js';
import { depthMap } from './depth-map.js';
import { GeometryHandle, InstancesHandle } from './handles.js';
import { readMatrices } from './matrices.js';
import type {
  GeometryOptions,
  InstanceOptions,
  Matrices,
  SceneCullOptions,
  SceneDepthMap,
  SceneDepthMapOptions,
  SceneHit,
  ScenePickOptions,
  SceneSelectOptions,
  SceneSnapOptions,
  SceneSnapped,
  SceneVisibleOptions,
  SelectedPrimitives,
} from './options.js';
import type { Geometry, Instances } from './parts.js';
import { type Picking, pick, readCursor, snap } from './pick.js';
import { readPlanes } from './planes.js';
import { SceneData } from './scene-data.js';
import { type Selected, select } from './select.js';
import { readOwners, visible } from './visible.js';

/** Geometries, and the instances that place them. Every query clips to the frustum, and a tie goes to the lower instance. */
export interface Scene extends Usable {
  /** The number of instances. */
  readonly count: number;
  /** Copies triangles, segments or points into wasm memory. */
  addGeometry(positions: Positions, options?: GeometryOptions): Geometry;
  /** Places a geometry once for each affine matrix, or once as it is. Throws a `RangeError` past 10,000,000 instances. */
  addInstances(geometry: Geometry, matrices?: Matrices, options?: InstanceOptions): Instances;
  /** The closest point within the radius, or else the closest segment, or else the triangle under the cursor. It skips what is hidden. */
  pick(camera: CameraLike, options: ScenePickOptions): SceneHit | null;
  /** The closest vertex on screen that is not hidden, of any kind of geometry. */
  snap(camera: CameraLike, options: SceneSnapOptions): SceneSnapped | null;
  /** The instances in a shape on screen, in ascending order. */
  select(camera: CameraLike, options: SceneSelectOptions): Uint32Array;
  /** The triangles, segments and points in a shape on screen, by instance, in ascending order. */
  selectPrimitives(camera: CameraLike, options: Omit<SceneSelectOptions, 'out'>): SelectedPrimitives[];
  /** The instances with some part in the frustum, in ascending order. With `visibleOnly` this is occlusion culling. */
  cull(camera: CameraLike, options?: SceneCullOptions): Uint32Array;
  /** The indices of the world points in the frustum that nothing hides, in ascending order. */
  visible(points: Positions, camera: CameraLike, options?: SceneVisibleOptions): Uint32Array;
  /** The nearest triangle that occludes, at each pixel's centre. Without `out`, the next call overwrites the arrays. */
  depthMap(camera: CameraLike, options?: SceneDepthMapOptions): SceneDepthMap;
  /** Builds every tree now. Otherwise each is built when a query first needs it. */
  prepare(): void;
  /** Frees the memory now. Without this, garbage collection frees it. */
  dispose(): void;
}

function queryKeys(...reads: string[]): Keys {
  const keys = optionKeys(...reads);
  return {
    ...keys,
    elsewhere: { ...keys.elsewhere, "addInstances' options": ['faces', 'pickable', 'occludes', 'clipIntersection'] },
  };
}

const KINDS = ['points', 'segments', 'triangles'];
const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
const GEOMETRY_KEYS: Keys = { reads: ['indices', 'kind'], synonyms: { index: 'indices', type: 'kind', mode: 'kind' } };
const PICK_KEYS = /* @__PURE__ */ queryKeys('viewport', 'x', 'y', 'radius', 'clippingPlanes');
const SELECT_KEYS = /* @__PURE__ */ queryKeys(
  'viewport',
  'polygon',
  'rect',
  'circle',
  'mode',
  'visibleOnly',
  'clippingPlanes',
  'out',
);
const CULL_KEYS = /* @__PURE__ */ queryKeys('viewport', 'visibleOnly', 'clippingPlanes', 'out');
const VISIBLE_KEYS = /* @__PURE__ */ queryKeys('owners', 'clippingPlanes');
const DEPTH_MAP_KEYS = /* @__PURE__ */ queryKeys('viewport', 'clippingPlanes', 'out');

function readPicking(given: CameraLike, options: ScenePickOptions, usualRadius?: number): Picking {
  const camera = readStraightCamera(given, options, PICK_KEYS);
  const { x, y, radius = usualRadius as number } = options;
  return { camera, planes: readPlanes(options.clippingPlanes), cursor: readCursor(x, y, radius) };
}

class Holder {
  constructor(public data: SceneData | undefined) {}

  get live(): SceneData {
    if (!this.data) throw disposedError('scene');
    return this.data;
  }

  get isDisposed(): boolean {
    return !this.data;
  }
}

class ResidentScene {
  readonly #holder = new Holder(new SceneData());
  #lastMap: SceneDepthMap | undefined;

  get count(): number {
    return this.#holder.data?.instances.count ?? 0;
  }

  addGeometry(positions: Positions, options: GeometryOptions = {}): Geometry {
    const { live } = this.#holder;
    const vertices = readXyz(positions);
    // A surface takes its indices in this place.
    if ('array' in object('options', options, '{ indices, kind }'))
      throw new TypeError('options is an attribute. Pass it as { indices }.');
    checkKeys('options', options, GEOMETRY_KEYS);
    const kind: Kind = Kind.Points + choice('kind', options.kind ?? 'triangles', KINDS);
    return new GeometryHandle(
      this.#holder,
      live.geometries.add(vertices, readIndices(options.indices, vertices.count, kind), kind),
    );
  }

  addInstances(geometry: Geometry, matrices: Matrices = IDENTITY, options?: InstanceOptions): Instances {
    if (!(geometry instanceof GeometryHandle))
      throw wrongType('geometry', geometry, "what this scene's addGeometry returned");
    return new InstancesHandle(
      this.#holder,
      GeometryHandle.read(geometry, this.#holder),
      readMatrices(matrices),
      options,
    );
  }

  pick(camera: CameraLike, options: ScenePickOptions): SceneHit | null {
    return pick(this.#holder.live, readPicking(camera, options, 5));
  }

  snap(camera: CameraLike, options: SceneSnapOptions): SceneSnapped | null {
    return snap(this.#holder.live, readPicking(camera, options));
  }

  select(camera: CameraLike, options: SceneSelectOptions): Uint32Array {
    return this.#select(camera, options, false).instances;
  }

  selectPrimitives(camera: CameraLike, options: SceneSelectOptions): SelectedPrimitives[] {
    return this.#select(camera, options, true).primitives;
  }

  cull(camera: CameraLike, options: SceneCullOptions = {}): Uint32Array {
    return select(this.#holder.live, {
      camera: readStraightCamera(camera, options, CULL_KEYS),
      planes: readPlanes(options.clippingPlanes),
      enclosed: false,
      visibleOnly: flag('visibleOnly', options.visibleOnly),
      byFaces: false,
      primitives: false,
      out: options.out,
    }).instances;
  }

  visible(positions: Positions, given: CameraLike, options: SceneVisibleOptions = {}): Uint32Array {
    const { live } = this.#holder;
    const points = readXyz(positions);
    const camera = readStraightCamera(given, options, VISIBLE_KEYS);
    return visible(live, points, camera, readPlanes(options.clippingPlanes), readOwners(options.owners, points.count));
  }

  depthMap(given: CameraLike, options: SceneDepthMapOptions = {}): SceneDepthMap {
    const { live } = this.#holder;
    const camera = readStraightCamera(given, options, DEPTH_MAP_KEYS);
    const map = depthMap(live, camera, readPlanes(options.clippingPlanes), options.out, this.#lastMap);
    if (options.out === undefined) this.#lastMap = { ...map };
    return map;
  }

  prepare(): void {
    this.#holder.live.prepare();
  }

  dispose(): void {
    this.#holder.data?.release();
    this.#holder.data = undefined;
    this.#lastMap = undefined;
  }

  #select(camera: CameraLike, options: SceneSelectOptions, primitives: boolean): Selected {
    return select(this.#holder.live, {
      camera: readStraightCamera(camera, options, SELECT_KEYS),
      planes: readPlanes(options.clippingPlanes),
      shape: options,
      enclosed: readMode(options),
      visibleOnly: flag('visibleOnly', options.visibleOnly),
      byFaces: true,
      primitives,
      out: primitives ? undefined : options.out,
    });
  }
}

/** An empty scene. */
export function createScene(): Scene {
  const scene = new ResidentScene();
  return disposable(scene, 'dispose', scene.dispose);
}
