// A scene's geometries, each a block of its arena.

import { Kind } from '../../assembly/enums.js';
import { floatType } from '../arguments/arrays.js';
import type { Vertices } from '../arguments/positions.js';
import { type CheckedIndices, writeIndices } from '../surface/indices.js';
import type { Arena, Block } from './arena.js';
import { scenes } from './kernel.js';

export interface GeometryData extends Block {
  readonly vertexCount: number;
  readonly double: boolean;
  readonly kind: Kind;
  /** Its primitives. */
  readonly count: number;
  /** The first of its runs, which are a linked list. Most geometries have one. */
  run: Run | undefined;
}

/** Instances with consecutive numbers, which share all but their matrices and whether they are hidden. */
export interface Run {
  readonly first: number;
  count: number;
  readonly geometry: GeometryData;
  /** `InstanceOption`s. */
  options: number;
  planes: Block | undefined;
  /** Among its geometry's runs. */
  previous: Run | undefined;
  next: Run | undefined;
}

export function* runsOf(geometry: GeometryData): Generator<Run> {
  for (let { run } = geometry; run; run = run.next) yield run;
}

export class Geometries {
  /** Those whose boxes have changed since the last query. */
  readonly changed = new Set<GeometryData>();
  readonly #arena: Arena;

  constructor(arena: Arena) {
    this.#arena = arena;
  }

  /** If it is `changing`, as one that replaces another may be, its tree is not built for the first few queries. */
  add(vertices: Vertices, indices: CheckedIndices, kind: Kind, changing = false): GeometryData {
    const { count: vertexCount, double } = vertices;
    const count = kind === Kind.Points ? vertexCount : indices.length / kind;
    const old = this.#arena.workspace;
    const bytes = old.kernel.layOutGeometry(old.address, 0, 0, 0, 0, vertexCount, double, count);
    const geometry = this.#arena.add<GeometryData>({
      address: 0,
      bytes,
      backAddress: 0,
      backBytes: old.records.sceneRoom.treeBytes,
      place: 0,
      vertexCount,
      double,
      kind,
      count,
      run: undefined,
    });
    // The scene may have moved.
    const { workspace } = this.#arena;
    this.layOut(geometry);
    workspace.kernel.startGeometry(geometry.address, kind, indices.list !== undefined, changing);
    const corners = { address: workspace.kernel.indicesOf(geometry.address) >>> 0, bytes: count * 12 };
    try {
      if (kind === Kind.Points) this.#choosePoints(geometry, indices);
      else writeIndices(workspace, corners, indices, vertexCount);
    } catch (error) {
      this.remove(geometry);
      throw error;
    }
    this.#writePositions(geometry, vertices, 0);
    this.#arena.workspace.kernel.finishGeometry(geometry.address);
    return geometry;
  }

  update(geometry: GeometryData, vertices: Vertices, first: number): void {
    if (vertices.count === 0) return;
    this.#writePositions(geometry, vertices, first);
    if (this.#arena.workspace.kernel.updateGeometry(geometry.address, first, vertices.count))
      this.changed.add(geometry);
  }

  /** It must have no instances. */
  remove(geometry: GeometryData): void {
    this.changed.delete(geometry);
    this.#arena.remove(geometry);
    this.#arena.shrink();
  }

  *[Symbol.iterator](): Generator<GeometryData> {
    for (const block of this.#arena.blocks) if ('kind' in block) yield block as GeometryData;
  }

  /** Tells a geometry where its block is. */
  layOut({ address, bytes, backAddress, backBytes, vertexCount, double, count }: GeometryData): void {
    const { workspace } = this.#arena;
    workspace.kernel.layOutGeometry(
      workspace.address,
      address,
      bytes,
      backAddress,
      backBytes,
      vertexCount,
      double,
      count,
    );
  }

  #writePositions(geometry: GeometryData, vertices: Vertices, first: number): void {
    const { workspace } = this.#arena;
    const floats = floatType(geometry.double);
    const address = (workspace.kernel.positionsOf(geometry.address) >>> 0) + first * 3 * floats.BYTES_PER_ELEMENT;
    workspace.pack(vertices, 0, vertices.count, new floats(workspace.buffer, address, vertices.count * 3));
  }

  #choosePoints(geometry: GeometryData, indices: CheckedIndices): void {
    if (!indices.list) return;
    const list = this.#arena.allocateBeside(indices.length * 4);
    try {
      writeIndices(this.#arena.workspace, list, indices, geometry.count);
      this.#arena.workspace.kernel.choosePoints(geometry.address, list.address, indices.length);
    } finally {
      scenes.heap.release(list);
    }
  }
}
