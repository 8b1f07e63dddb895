// What users see of a selector.

import type { Positions } from '../arguments/positions.js';
import type { Usable } from '../disposal.js';
import type { ShapeOptions } from '../jobs/shapes.js';
import type { Occlusion } from '../operations/select.js';
import type { PlaceOptions } from './camera.js';
import type { ThreeCamera } from './types.js';

/** Options of a selector's `select`. Give one of `rect`, `circle` and `polygon`. */
export interface SelectorSelectOptions extends PlaceOptions, ShapeOptions {
  /** Leaves out what any mesh hides. Points hide nothing: for them, see `occlusion`. */
  visibleOnly?: boolean;
  /** For triangles and instances: `'touching'`, the default, or `'enclosed'`. */
  mode?: 'touching' | 'enclosed';
  /** Lets the vertices of each `Points` hide its others. */
  occlusion?: Occlusion;
}

/** Options of a selector's `pick`: a point in pixels. */
export interface SelectorPickOptions extends PlaceOptions {
  x: number;
  y: number;
  /** How far from it a vertex of a `Points` may be. 5 unless given. */
  radius?: number;
}

/** An object's part of a selection. */
export interface Selection<O> {
  object: O;
  /** Ascending: vertices for `Points`, triangles for a `Mesh`, and instances for an `InstancedMesh`. */
  indices: Uint32Array;
}

/** What a selector's `pick` found. */
export interface SelectorHit<O> {
  object: O;
  /** A vertex, a triangle or an instance, as in a `Selection`. */
  index: number;
  /** For a mesh, instanced or not: three.js's `faceIndex`. */
  triangle?: number;
  /** In the units of `depthMap`. */
  depth: number;
  /** In world space. */
  point: [number, number, number];
}

/** Answers for the `Points`, `Mesh`es and `InstancedMesh`es under an object, as they are at each call. */
export interface Selector<O> extends Usable {
  /** The objects with something in a shape on screen. */
  select(camera: ThreeCamera, options: SelectorSelectOptions): Selection<O>[];
  /** The nearest hit over all objects. That of a `Points` is what `snap` gives, unless a mesh hides it. */
  pick(camera: ThreeCamera, options: SelectorPickOptions): SelectorHit<O> | null;
  /** The indices of the world points in the frustum that no mesh hides, in ascending order. */
  visible(points: Positions, camera: ThreeCamera): Uint32Array;
  /** Frees the memory. */
  dispose(): void;
}
