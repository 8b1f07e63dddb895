// Finds what a camera would draw under an object: each copy of a geometry, wherever it stands.

import type { Camera } from '../arguments/camera.js';
import type { Viewport } from '../arguments/viewport.js';
import { product } from '../matrices/algebra.js';
import { cross, dot, norm, type Vector } from '../matrices/vector.js';
import type { WorldCamera } from './camera.js';
import { Copy, drawnRanges, isPosed } from './copies.js';
import type { Drawable, ThreeCamera, ThreeObject } from './types.js';
import { updateBranch } from './world-matrices.js';

export interface Placement {
  readonly object: Drawable;
  readonly copy: Copy;
  /** For an `InstancedMesh`. */
  readonly instance?: number;
  /** The geometry's own space to the world. */
  readonly matrix: Float64Array;
  /** The camera from that space, and the faces that are drawn, for a surface's methods. */
  readonly camera: Camera;
  readonly faces: 'both' | 'front';
}

/** three.js's `FrontSide` and `BackSide`. */
const [FRONT, BACK] = [0, 1];

function axesOf(matrix: Float64Array): Vector[] {
  return [0, 4, 8].map((at) => [matrix[at], matrix[at + 1], matrix[at + 2]]);
}

function volumeOf(matrix: Float64Array): number {
  const [x, y, z] = axesOf(matrix);
  return dot(x, cross(y, z));
}

/** Gives a matrix that flattens one axis a thickness too small to see, since rays need an inverse. Returns whether it has one. */
function thicken(matrix: Float64Array): boolean {
  const axes = axesOf(matrix);
  const flat = axes.findIndex((axis) => norm(axis) === 0);
  if (flat >= 0) {
    const normal = cross(axes[(flat + 1) % 3], axes[(flat + 2) % 3]);
    matrix.set(
      normal.map((value) => (1e-6 * value) / Math.sqrt(norm(normal))),
      4 * flat,
    );
  }
  return Math.abs(volumeOf(matrix)) > 0;
}

/** The same pixels, with y turned over twice, so that the faces that were back ones are front ones. */
function mirrored({ convention, viewport, viewProjection }: WorldCamera): Camera {
  const origin: Viewport['origin'] = viewport?.origin === 'bottom-left' ? 'top-left' : 'bottom-left';
  return { viewProjection, convention: { ...convention, flipY: true }, viewport: viewport && { ...viewport, origin } };
}

function place(object: Drawable, copy: Copy, world: WorldCamera): Placement[] {
  const sides = new Set([object.material].flat().map(({ side }) => side));
  const side = sides.size === 1 ? [...sides][0] : undefined;
  const faces = side === FRONT || side === BACK ? 'front' : 'both';
  const instances = object.instanceMatrix?.array;
  const count = instances ? Math.min(object.count ?? 0, instances.length / 16) : 1;
  const placements: Placement[] = [];
  for (let i = 0; i < count; i++) {
    const matrix = instances
      ? product(object.matrixWorld, instances.subarray(16 * i, 16 * i + 16))
      : product(object.matrixWorld);
    // A scale of 0 is the usual way to hide an instance, but on one axis alone it only flattens.
    if (!thicken(matrix)) continue;
    const camera = { ...world, viewProjection: product(world.viewProjection, matrix) };
    const turned = volumeOf(matrix) < 0 !== (side === BACK);
    placements.push({
      object,
      copy,
      instance: instances && i,
      matrix,
      camera: turned ? mirrored(camera) : camera,
      faces,
    });
  }
  return placements;
}

/** What places an object's vertices where they cannot be read, if anything. */
function obstacleOf(object: Drawable): string | undefined {
  if (object.isBatchedMesh) return 'is a BatchedMesh';
  if (object.geometry.isInstancedBufferGeometry) return 'has an InstancedBufferGeometry';
  if (object.morphTexture || (object.isPoints && isPosed(object))) return 'is morphed on the GPU alone';
  return undefined;
}

export class Placements {
  /** Objects share one if they share a geometry and draw the same of it, unless they are posed. */
  #copies = new Map<string, Copy>();
  readonly #warned = new WeakSet<ThreeObject>();

  constructor(readonly root: ThreeObject) {}

  find(camera: ThreeCamera, world: WorldCamera): Placement[] {
    updateBranch(this.root);
    const [found, present]: [Placement[][], Set<string>] = [[], new Set()];
    const visit = (node: ThreeObject, above: boolean): void => {
      const object = node as Drawable;
      const shown = above && node.visible;
      if ((object.isMesh || object.isPoints) && object.geometry.attributes.position) {
        const ranges = drawnRanges(object);
        const drawn = Array.isArray(object.material) ? JSON.stringify(ranges) : '';
        const key = isPosed(object) ? `posed ${object.id}` : `${object.isPoints} ${object.geometry.id} ${drawn}`;
        // One that is hidden for a while keeps its copy.
        present.add(key);
        const seen =
          shown &&
          (object.layers.mask & camera.layers.mask) !== 0 &&
          [object.material].flat().some(({ visible }) => visible);
        if (seen && ranges.length > 0 && this.#isReadable(object)) {
          const copy = this.#copies.get(key) ?? new Copy();
          this.#copies.set(key, copy);
          copy.refresh(object, ranges);
          found.push(place(object, copy, world));
        }
      }
      for (const child of node.children) visit(child, shown);
    };
    let shown = true;
    for (let above = this.root.parent; above; above = above.parent) shown &&= above.visible;
    visit(this.root, shown);
    this.release(present);
    return found.flat();
  }

  /** Frees every copy but those `kept`. */
  release(kept?: Set<string>): void {
    for (const [key, copy] of this.#copies) {
      if (kept?.has(key)) continue;
      copy.dispose();
      this.#copies.delete(key);
    }
  }

  #isReadable(object: Drawable): boolean {
    const obstacle = obstacleOf(object);
    if (obstacle && !this.#warned.has(object)) {
      console.warn(`nearplane: the selector leaves out the object '${object.name || object.id}', which ${obstacle}.`);
      this.#warned.add(object);
    }
    return obstacle === undefined;
  }
}
