// A mesh's region: its positions, then room for each operation's result.
// Pages that are never written cost address space only.

import { wholeNumber } from '../arguments.js';
import { type FloatArray, floatType } from '../jobs/arrays.js';
import { type ArrayJob, type Kind, RESULT_TYPES, type Results } from '../jobs/job.js';
import { safeFrom } from '../jobs/output.js';
import { type Packing, type Positions, packedSource, readPositions, type Source } from '../jobs/positions.js';
import type { Arena, Region } from './arena.js';
import { type Heap, Slot } from './heap.js';
import { laneOf } from './local.js';
import { align } from './tables.js';

export type MeshKind = Exclude<Kind, 'unproject'>;

/** Where each result starts, in bytes a vertex. */
const STARTS = { project: 0, cull: 16, select: 20, classify: 24 };
const RESULT_BYTES = 25;

/** What a mesh starts as: positions, or so many float32 zeros. */
export function readContents(positions: Positions | number): Source | Packing {
  if (typeof positions !== 'number') return readPositions(positions);
  return { count: wholeNumber('count', positions, 0), components: 3, double: false };
}

/** Checks the arguments of a mesh's `update`. */
export function readUpdate(mesh: Packing, positions: Positions, first: number): Source {
  const source = readPositions(positions);
  if (source.components !== mesh.components) {
    throw new TypeError(
      `positions has ${source.components} components a vertex, but the mesh has ${mesh.components}. Pass the same homogeneous option as at its creation.`,
    );
  }
  if (wholeNumber('first', first, 0) + source.count > mesh.count) {
    throw new RangeError(
      `first is ${first} and positions has ${source.count} vertices, but the mesh has only ${mesh.count}. Create a larger mesh.`,
    );
  }
  return source;
}

export function disposedError(): TypeError {
  return new TypeError('The mesh is disposed. Create a new one.');
}

function reserve(heap: Heap, count: number, bytes: number): Region {
  let cause: unknown;
  try {
    if (bytes <= heap.limit) return heap.allocateMesh(bytes);
  } catch (error) {
    cause = error;
  }
  throw new RangeError(
    `A mesh of ${count} vertices needs ${Math.ceil(bytes / 1e6)} MB, ${cause ? 'which the engine refused' : 'more than a wasm memory holds'}. Use the one-shot calls, such as project(positions, matrix), which take any size.`,
    { cause },
  );
}

export class Storage {
  readonly positions: FloatArray;
  readonly source: Source;
  readonly arena: Arena;
  /** Holds the last depth map. */
  readonly raster: Slot;
  readonly #heap: Heap;
  readonly #region: Region;
  readonly #results: number;

  /** `base` is the index of the first vertex, if this is a slice of a larger mesh. */
  constructor(
    heap: Heap,
    contents: Source | Packing,
    readonly base = 0,
  ) {
    const { count, components, double } = contents;
    const type = floatType(double);
    const bytes = count * components * type.BYTES_PER_ELEMENT;
    // A store stalls the loads soon after it that fall at the same place in any 4 KB page, so
    // results start half a page out of step with the positions.
    const positionBytes = bytes > 16384 ? align(bytes, 4096) + 2048 : align(bytes);
    this.#heap = heap;
    this.#region = reserve(heap, count, positionBytes + count * RESULT_BYTES);
    this.arena = this.#region.arena;
    this.#results = this.#region.address + positionBytes;
    this.positions = new type(this.arena.memory.buffer, this.#region.address, count * components);
    this.source = packedSource(this.positions, components);
    this.raster = new Slot(heap, this.arena);
    if ('arrays' in contents) this.write(contents, 0);
    else this.positions.fill(0);
  }

  /** Replaces vertices from index `first` on. */
  write(source: Source, first: number): void {
    const start = first * source.components;
    const into = this.positions.subarray(start, start + source.count * source.components);
    laneOf().pack(safeFrom(source, into, source.components), 0, source.count, into);
  }

  /** The mesh's own room for a job's result. */
  resultOf<K extends MeshKind>({ kind, width }: ArrayJob<K>): Results[K] {
    const { count } = this.source;
    return new RESULT_TYPES[kind](this.positions.buffer, this.#results + count * STARTS[kind], count * width);
  }

  release(): void {
    this.raster.release();
    this.#heap.release(this.#region);
  }
}
