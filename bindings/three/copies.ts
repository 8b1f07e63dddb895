// The scene's copies of three.js's geometries. Objects that draw the same part of a geometry share one.

import type { Positions } from '../arguments/positions.js';
import type { GeometryData } from '../scene/geometries.js';
import type { SceneData } from '../scene/scene-data.js';
import { readIndices } from '../surface/indices.js';
import { readXyz } from '../surface/jobs.js';
import { arrayOf, positionsOf, versionOf } from './attributes.js';
import { Pose } from './pose.js';
import { indicesIn, kindOf, numberOf, type Topology, verticesIn } from './primitives.js';
import type { Attribute, Drawable, Range } from './types.js';

/** What a copy is made from. */
export interface Source {
  readonly position: Attribute;
  readonly index: Attribute | null;
  readonly topology: Topology;
  /** Whether the positions are a `Line2`'s. */
  readonly isWide?: boolean;
  readonly vertexCount: number;
  /** The runs of the index, or of the vertices, that are drawn. */
  readonly ranges: readonly Range[];
}

export class Copy {
  readonly data: GeometryData;
  /** Those of the attribute that it holds. */
  readonly vertices: Range;
  /** The parts that use it. */
  users = 0;
  readonly #indexVersion: number | undefined;
  #array: unknown;
  #version: number | undefined;

  constructor(
    /** Its geometry's id, or below 0 for the id of an object that is posed. */
    readonly key: number,
    readonly source: Source,
    readonly pose: Pose | undefined,
    scene: SceneData,
    changing: boolean,
  ) {
    const { position, index, topology, vertexCount, ranges } = source;
    const vertices = verticesIn(index, ranges, vertexCount);
    this.vertices = vertices;
    const kind = kindOf(topology);
    pose?.hasChanged();
    const indices = readIndices(
      indicesIn(index, ranges, topology, vertices.start, vertices.count),
      vertices.count,
      kind,
    );
    this.data = scene.geometries.add(readXyz(this.#positions()), indices, kind, changing);
    this.#array = position.array;
    this.#version = versionOf(position);
    this.#indexVersion = versionOf(index);
  }

  /** Whether it is still a copy of a source, but for the positions' values. It outlives arrays that `onUpload` frees. */
  isOf({ position, index, topology, vertexCount, ranges }: Source): boolean {
    const { source } = this;
    if (position !== source.position || index !== source.index || versionOf(index) !== this.#indexVersion) return false;
    if (!position.array) this.#array = position.array;
    const isSame = (range: Range, other: Range): boolean => range.start === other.start && range.count === other.count;
    return (
      position.array === this.#array &&
      topology === source.topology &&
      vertexCount === source.vertexCount &&
      ranges.length === source.ranges.length &&
      ranges.every((range, i) => isSame(range, source.ranges[i]))
    );
  }

  /** Follows `needsUpdate`, and the pose. */
  refresh(scene: SceneData): void {
    const version = versionOf(this.source.position);
    if (!this.pose?.hasChanged() && version === this.#version) return;
    scene.geometries.update(this.data, readXyz(this.#positions()), 0);
    this.#version = version;
  }

  /** three.js's number for one of its triangles, segments or points. */
  numberOf(primitive: number): number {
    const { ranges, topology } = this.source;
    return topology === 'points' ? this.vertices.start + primitive : numberOf(primitive, ranges, topology);
  }

  /** The same for an ascending list, which it may change. With several ranges, the numbers may be out of order, or repeat. */
  numbersOf(primitives: Uint32Array): Uint32Array {
    const { ranges, topology } = this.source;
    const areOwn = topology === 'points' ? this.vertices.start === 0 : ranges.length === 1 && ranges[0].start === 0;
    return areOwn ? primitives : primitives.map((each) => this.numberOf(each));
  }

  #positions(): Positions {
    const { vertices } = this;
    const { position } = this.source;
    if (this.pose) return this.pose.positions(position, vertices);
    // The starts and ends of wide lines take turns in one array.
    if (this.source.isWide) return { array: arrayOf(position, 'positions'), count: vertices.count };
    return positionsOf(position, vertices.start, vertices.count);
  }
}

function startOf({ ranges }: Source): number {
  return ranges[0].start;
}

export class Copies {
  /** By key. The many copies of a batch, or of a geometry's groups, then go by where they start. */
  readonly #byKey = new Map<number, Copy | Map<number, Copy[]>>();
  /** Those whose last user has gone since `sweep`. Another object may take one over before then. */
  readonly #idle: Copy[] = [];

  constructor(readonly scene: SceneData) {}

  /** `replaces` says that the object had another copy until now. */
  take(object: Drawable, source: Source, isPosed: boolean, replaces: boolean): Copy {
    const key = isPosed ? -1 - object.id : object.geometry.id;
    let copy = this.#find(key, source);
    if (!copy) {
      copy = new Copy(key, source, isPosed ? new Pose(object) : undefined, this.scene, replaces);
      this.#keep(copy);
    }
    copy.users++;
    return copy;
  }

  giveBack(copy: Copy): void {
    if (--copy.users === 0) this.#idle.push(copy);
  }

  sweep(): void {
    if (this.#idle.length === 0) return;
    for (const copy of new Set(this.#idle.splice(0))) {
      if (copy.users > 0) continue;
      this.#forget(copy);
      this.scene.geometries.remove(copy.data);
    }
  }

  #find(key: number, source: Source): Copy | undefined {
    const known = this.#byKey.get(key);
    if (known instanceof Map) return known.get(startOf(source))?.find((copy) => copy.isOf(source));
    return known?.isOf(source) ? known : undefined;
  }

  #keep(copy: Copy): void {
    const known = this.#byKey.get(copy.key);
    const byStart = known instanceof Copy ? new Map([[startOf(known.source), [known]]]) : known;
    const start = startOf(copy.source);
    this.#byKey.set(copy.key, byStart?.set(start, [...(byStart.get(start) ?? []), copy]) ?? copy);
  }

  #forget(copy: Copy): void {
    const known = this.#byKey.get(copy.key);
    if (known instanceof Map) {
      const start = startOf(copy.source);
      const others = (known.get(start) as Copy[]).filter((each) => each !== copy);
      if (others.length > 0) known.set(start, others);
      else known.delete(start);
      if (known.size > 0) return;
    }
    this.#byKey.delete(copy.key);
  }
}
