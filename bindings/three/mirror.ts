// Keeps the instances that stand for one three.js object up to date with it.

import { InstanceOption, Mirror as Mirroring } from '../../assembly/enums.js';
import { type FloatArray, part as partOf } from '../arguments/arrays.js';
import { SceneFull } from '../scene/arena.js';
import type { Run } from '../scene/geometries.js';
import type { SceneData } from '../scene/scene-data.js';
import { arrayOf, Unreadable, versionOf } from './attributes.js';
import { type Clipping, NO_CLIPPING, type PlaneSet, type PlaneSets, withPlanesOf } from './clipping.js';
import type { Copies, Copy } from './copies.js';
import { isClipped, optionsOf } from './materials.js';
import { type Look, type Piece, piecesOf, watchPieces } from './pieces.js';
import { isPosed } from './pose.js';
import type { SelectorOptions } from './selector-types.js';
import { type MatrixStore, Snapshot } from './snapshot.js';
import { type Facing, spriteMatrix } from './sprites.js';
import type { AnyObject, Drawable, Material } from './types.js';
import { Watch } from './watch.js';

/** A piece of an object, as a run of instances. */
export interface Part {
  readonly mirror: Mirror;
  readonly run: Run;
  readonly copy: Copy;
  readonly planes: PlaneSet | undefined;
  readonly batchId: number | undefined;
  isHidden: boolean;
}

/** What an object has from those above it. */
export interface Inherited {
  readonly clipping: Clipping;
  /** The `renderOrder` of the nearest `Group`. */
  readonly groupOrder: number;
}

/** What the mirrors of one selector share. */
export interface Shared {
  readonly scene: SceneData;
  readonly copies: Copies;
  readonly planeSets: PlaneSets;
  readonly matrices: MatrixStore;
  /** By instance. */
  readonly parts: (Part | undefined)[];
  readonly options: SelectorOptions<AnyObject>;
  /** Whether materials' clipping planes apply. */
  clipsLocally: boolean;
  /** An object is drawn if it has a layer in each: the camera's, and that of the `ArrayCamera` that this is one of. */
  layers: number;
  arrayLayers: number;
}

const UNSOUND = 'has a matrix that is not finite, or not affine';
/** In place of the options of a material that is missing or not visible. */
const NOT_DRAWN = -1;
const NO_PARTS: readonly Part[] = [];

/** The matrix that an object's instances are under, with a last row of exactly 0 0 0 1. There is none if it changes nothing. */
function parentOf(world: readonly number[]): number[] | undefined {
  if (world[3] !== 0 || world[7] !== 0 || world[11] !== 0 || !(world[15] > 0)) throw new Unreadable(UNSOUND);
  return world.some((value, i) => value !== Number(i % 5 === 0)) ? world.map((value) => value / world[15]) : undefined;
}

export class Mirror extends Snapshot {
  parts = NO_PARTS;
  /** Whether a selection lists its instances, and not its primitives. */
  readonly isInstanced: boolean;
  readonly isSkinned: boolean;
  /** Its place in the graph, as last read. */
  order = 0;
  groupOrder = 0;
  readonly #shared: Shared;
  /** For an object that is more than one geometry with one material. */
  #watch: Watch | undefined;
  /** That of the instances' matrices, when the parts were placed. */
  #version: number | undefined;
  /** Its layers, or none if it or one above it is not visible. */
  #layers = 0;
  #isHidden = false;
  #hasWarned = false;

  constructor(
    readonly object: Drawable,
    shared: Shared,
    /** Whether it is a `Line2` or a `LineSegments2`. */
    readonly isWide: boolean,
  ) {
    super(shared.matrices);
    this.isInstanced = object.instanceMatrix !== undefined || object.isBatchedMesh === true;
    this.isSkinned = object.isSkinnedMesh === true;
    this.#shared = shared;
  }

  /** An object that is not shown keeps its parts, hidden, and is not read. `inFull` also follows its planes, and compares an `InstancedMesh`'s matrices whatever their version. */
  read(isShown: boolean, above: Inherited, inFull: boolean): void {
    const { object } = this;
    this.#layers = isShown ? object.layers.mask : 0;
    this.groupOrder = above.groupOrder;
    if (isShown) {
      const { pickable, occludes } = this.#shared.options;
      const isPickable = pickable === undefined || Boolean(pickable(object));
      const hides = occludes && Boolean(occludes(object));
      try {
        this.#follow(above, isPickable, hides, inFull);
      } catch (error) {
        this.forget();
        this.#giveUp(error);
      }
    }
    if (this.#isHidden !== this.#isOutOfSight() || (isShown && this.isInstanced)) this.hideOrShow();
  }

  /** Follows its layers and the camera's. */
  hideOrShow(): void {
    const batch = this.object._instanceInfo;
    this.#isHidden = this.#isOutOfSight();
    for (const part of this.parts) {
      const isHidden = this.#isHidden || (part.batchId !== undefined && !batch?.[part.batchId]?.visible);
      if (isHidden !== part.isHidden) this.#shared.scene.instances.hide(part.run, isHidden);
      part.isHidden = isHidden;
    }
  }

  /** For a sprite. */
  face(facing: Facing): void {
    for (const { run } of this.parts)
      this.#shared.scene.instances.place(run, spriteMatrix(this.object, this.matrix, facing), 0, Mirroring.No);
  }

  /** That of a triangle. Of groups that overlap, the last is drawn over the others. */
  materialOf(faceIndex: number): Material {
    const { material, geometry } = this.object;
    if (!Array.isArray(material)) return material ?? {};
    const group = geometry.groups.findLast(
      ({ start, count, materialIndex = 0 }) =>
        material[materialIndex]?.visible && 3 * faceIndex + 2 >= start && 3 * faceIndex < start + count,
    );
    return material[group?.materialIndex ?? 0] ?? ({} as Material);
  }

  release(): void {
    this.#dropParts();
    this.releaseMatrix();
  }

  #dropParts(): void {
    for (const part of this.parts) this.#drop(part, true);
    this.parts = NO_PARTS;
  }

  #isOutOfSight(): boolean {
    return (this.#layers & this.#shared.layers) === 0 || (this.#layers & this.#shared.arrayLayers) === 0;
  }

  #optionsOf(material: Material, isPickable: boolean, occludes: boolean | undefined): number {
    const order = this.groupOrder || this.object.renderOrder;
    return optionsOf(material, isPickable, occludes, order) | (this.isInstanced ? InstanceOption.Whole : 0);
  }

  #hasRestChanged(isPickable: boolean, occludes: boolean | undefined): boolean {
    const { object } = this;
    this.#watch ??= new Watch();
    const watch = this.#watch.start().see(isPosed(object)).see(object.skeleton).see(this.#shared.clipsLocally);
    watchPieces(watch, object);
    for (const material of Array.isArray(object.material) ? object.material : [object.material]) {
      watch.see(material?.visible ? this.#optionsOf(material, isPickable, occludes) : NOT_DRAWN);
      for (const plane of material?.clippingPlanes ?? []) watch.see(plane).see(material?.clipIntersection);
    }
    return watch.hasChanged();
  }

  #follow(above: Inherited, isPickable: boolean, occludes: boolean | undefined, inFull: boolean): void {
    const { object, isInstanced } = this;
    const { geometry, material } = object;
    const position = this.isWide ? geometry.attributes.instanceStart : geometry.attributes.position;
    const hasSeveral = Array.isArray(material);
    const single = hasSeveral || !material?.visible ? undefined : material;
    const options = single ? this.#optionsOf(single, isPickable, occludes) : NOT_DRAWN;
    const hasPlanes = (single?.clippingPlanes?.length ?? 0) > 1;
    const hasRest =
      hasSeveral || hasPlanes || isInstanced || this.isWide || this.#watch !== undefined || isPosed(object);
    let hasChanged = this.noteGeometry(geometry, position);
    if (this.noteLook(options, this.#shared.clipsLocally ? single : undefined, above.clipping.key)) hasChanged = true;
    if (hasRest && this.#hasRestChanged(isPickable, occludes)) hasChanged = true;
    if (hasChanged) this.#rebuild(above, isPickable, occludes);
    if (this.noteVersion(position) || hasChanged || hasRest)
      for (const { copy } of this.parts) copy.refresh(this.#shared.scene);
    if (inFull) for (const { planes } of this.parts) planes?.refresh();
    const hasMoved = this.noteMatrix(object.matrixWorld.elements) || hasChanged;
    if ((hasMoved || isInstanced) && this.parts.length > 0 && !object.isSprite) this.#place(hasMoved, inFull);
  }

  /** If this fails, it is not tried again until something changes. */
  #rebuild({ clipping }: Inherited, isPickable: boolean, occludes: boolean | undefined): void {
    const lookOf = (material: Material | null | undefined): Look | undefined => {
      if (!material?.visible) return undefined;
      const all = this.#shared.clipsLocally ? withPlanesOf(material, clipping) : clipping;
      return {
        options: this.#optionsOf(material, isPickable, occludes),
        clipping: isClipped(material) ? all : NO_CLIPPING,
      };
    };
    const old: (Part | undefined)[] = [];
    for (const [place, part] of this.parts.entries()) old[part.batchId ?? place] = part;
    const parts: Part[] = [];
    this.parts = parts;
    try {
      for (const piece of piecesOf(this.object, lookOf))
        parts.push(this.#partOf(piece, old, piece.batchId ?? parts.length));
      // An array that has grown has room to spare.
      this.parts = parts.slice();
    } catch (error) {
      this.#giveUp(error);
    } finally {
      for (const part of old) if (part) this.#drop(part, true);
    }
    this.hideOrShow();
  }

  /** It keeps the instances of the old part in the same place if it can, and takes that part out of `old`. */
  #partOf({ source, look, batchId }: Piece, old: (Part | undefined)[], place: number): Part {
    const { object } = this;
    const { scene, copies, planeSets, parts } = this.#shared;
    const count = object.instanceMatrix
      ? Math.max(0, Math.floor(Math.min(object.count ?? 0, object.instanceMatrix.count)))
      : 1;
    const last = old[place];
    const copy = copies.take(object, source, isPosed(object), last !== undefined);
    let planes: PlaneSet | undefined;
    try {
      planes = planeSets.take(look.clipping);
      const end = last ? last.run.first + last.run.count : 0;
      const kept = last?.copy === copy && scene.instances.resize(last.run, count) ? last : undefined;
      const run = kept?.run ?? scene.instances.add(copy.data, count, look.options, planes?.block);
      if (kept) {
        scene.instances.set(run, look.options, planes?.block);
        parts.fill(undefined, run.first + count, end);
        // Any instances that it has gained are not hidden yet.
        if (kept.isHidden) scene.instances.hide(run, true);
        this.#drop(kept, false);
        old[place] = undefined;
      }
      const part = { mirror: this, run, copy, planes, batchId, isHidden: kept?.isHidden ?? false };
      for (let instance = run.first; instance < run.first + count; instance++) parts[instance] = part;
      return part;
    } catch (error) {
      copies.giveBack(copy);
      planeSets.giveBack(planes);
      throw error;
    }
  }

  #drop({ run, copy, planes }: Part, withInstances: boolean): void {
    const { scene, copies, planeSets, parts } = this.#shared;
    if (withInstances) {
      scene.instances.remove(run);
      parts.fill(undefined, run.first, run.first + run.count);
    }
    copies.giveBack(copy);
    planeSets.giveBack(planes);
  }

  #place(hasMoved: boolean, inFull: boolean): void {
    const { matrixWorld, instanceMatrix, _matricesTexture: texture } = this.object;
    const { scene } = this.#shared;
    const world = matrixWorld.elements;
    const version = texture?.version ?? versionOf(instanceMatrix);
    // Matrices that have never been flagged with `needsUpdate` may not have been drawn yet, and so may change without it.
    const mayDiffer = version !== this.#version || ((inFull || version === 0) && Boolean(instanceMatrix?.array));
    if (!hasMoved && !mayDiffer) return;
    // The renderer swaps the faces by this alone, whatever an instance's own matrix does.
    const mirror = (matrixWorld.determinantAffine?.() ?? matrixWorld.determinant()) < 0 ? Mirroring.Yes : Mirroring.No;
    const matrices =
      texture?.image.data ?? (instanceMatrix && (arrayOf(instanceMatrix, "instances' matrices") as FloatArray));
    const parent = matrices && parentOf(world);
    let areSound = true;
    for (const { run, batchId = 0 } of this.parts) {
      const own = matrices && (partOf(matrices, 16 * batchId, 16 * run.count) as FloatArray);
      if (!scene.instances.place(run, own ?? world, 0, mirror, parent)) areSound = false;
    }
    this.#version = version;
    if (!areSound) this.#warn(UNSOUND, matrices ? 'instances of ' : '');
  }

  #giveUp(error: unknown): void {
    this.#dropParts();
    if (error instanceof SceneFull) throw error;
    this.#warn(error instanceof Unreadable ? error.message : `cannot be read (${error})`, '');
  }

  #warn(reason: string, some: string): void {
    const { name, id } = this.object;
    if (!this.#hasWarned)
      console.warn(`nearplane: the selector leaves out ${some}the object '${name || id}', which ${reason}.`);
    this.#hasWarned = true;
  }
}
