// A workspace is one thread's part of one memory: a kernel instance, its records, and staging buffers.

import { Element, Reserved } from '../../assembly/enums.js';
import { JOB_BYTES, type Region, type WorkspaceRecord } from '../../build/records.js';
import { ARRAY_TYPES, type ArrayType, floatType, type NumberArray, part } from '../arguments/arrays.js';
import { isPacked, type Vertices } from '../arguments/positions.js';
import type { Job } from '../jobs/job.js';
import { instantiate } from './kernel.js';
import { align, rasterOf } from './tables.js';

/** The exports that every binary has. assembly/ describes each. */
export type Kernel = {
  gather(
    element: Element,
    input: number,
    stride: number,
    output: number,
    outputBytes: number,
    components: number,
    count: number,
    normalized: boolean,
  ): void;
  clearZ(double: boolean, packed: number, packedBytes: number, count: number): void;
  interleave(double: boolean, input: number, gap: number, output: number, outputBytes: number, count: number): void;
  indexPolygon(workspace: number): void;
};

/** Vertices staged at a time: few enough that copying in, the kernel and copying out share a cache. */
export const STAGED = 2048;

/**
 * A staging buffer holds a block of float64 x y z w. The slack takes the kernel's whole vectors, and
 * keeps the buffers half a 4 KB page apart, for the reason given in mesh-data.ts.
 */
export const BLOCK_BYTES = STAGED * 32;
const BUFFER_BYTES = BLOCK_BYTES + 2048;

/**
 * Keeps the staging buffers, and a memory's first mesh, away from the start of a 4 KB page, where users' large arrays begin.
 * On AMD's Zen 3, a copy takes twelve times as long if its target is a few bytes further into a page than its source.
 */
const OUT_OF_STEP = 1024;

/** The bytes at the start of a memory that its threads' workspaces take, where the kernel's own part has `recordBytes`. */
export function reservedBytes(threads: number, recordBytes: number): number {
  return Reserved.StaticBytes + OUT_OF_STEP + threads * (align(recordBytes, 2048) + 3 * BUFFER_BYTES);
}

/** Vertices that are staged at a time: no more than a buffer holds of their whole records. */
export function blockOf({ arrays, stride }: Vertices): number {
  const bytes = stride * arrays[0].BYTES_PER_ELEMENT;
  return bytes * STAGED <= BLOCK_BYTES ? STAGED : Math.max(1, Math.floor(BLOCK_BYTES / bytes));
}

/** It keeps its last view, since making one costs as much as 50 vertices. */
export class StagingBuffer implements Region {
  readonly bytes = BUFFER_BYTES;
  #type: ArrayType | undefined;
  #view: NumberArray | undefined;

  constructor(
    readonly buffer: ArrayBufferLike,
    readonly address: number,
  ) {}

  view(type: ArrayType, length: number): NumberArray {
    if (this.#type !== type || this.#view?.length !== length) {
      this.#type = type;
      this.#view = new type(this.buffer, this.address, length);
    }
    return this.#view;
  }

  /** Copies out `length` elements from each of the columns that a block is staged in. */
  copyColumns(type: ArrayType, length: number, into: readonly NumberArray[], at: number): void {
    if (into.length === 1) into[0].set(this.view(type, length), at);
    else for (const [i, array] of into.entries()) array.set(part(this.view(type, 4 * STAGED), i * STAGED, length), at);
  }
}

export class Workspace<K extends Kernel, R extends WorkspaceRecord> {
  readonly kernel: K;
  readonly buffer: ArrayBufferLike;
  /** How the kernel knows this workspace. */
  readonly address: number;
  readonly records: R;
  /** For a block as the user has it, the same as packed floats, and its results. */
  protected readonly raw: StagingBuffer;
  protected readonly packed: StagingBuffer;
  protected readonly results: StagingBuffer;
  readonly #job: Uint8Array;

  /** `thread` tells this workspace from the others in the same memory. */
  constructor(
    module: WebAssembly.Module,
    memory: WebAssembly.Memory,
    thread: number,
    type: new (buffer: ArrayBufferLike, at: number) => R,
    recordBytes: number,
  ) {
    this.kernel = instantiate(module, memory) as unknown as K;
    this.buffer = memory.buffer;
    this.address = reservedBytes(thread, recordBytes);
    this.records = new type(this.buffer, this.address);
    this.#job = new Uint8Array(this.buffer, this.records.job.at, JOB_BYTES);
    [this.raw, this.packed, this.results] = [0, 1, 2].map(
      (n) => new StagingBuffer(this.buffer, this.address + align(recordBytes, 2048) + n * BUFFER_BYTES),
    );
  }

  /** Loads a job whose tables are at `tables`. If it has a raster, it uses that layer. */
  load(job: Job, tables: number, layer = 0): void {
    this.#job.set(job.bytes);
    if (tables === 0) return;
    this.records.tables.polygon = { address: tables, bytes: job.polygonBytes };
    this.records.tables.raster = rasterOf(job, tables, layer);
  }

  /** Builds the job's polygon table at `tables`, if it has one. */
  indexPolygon(job: Job, tables: number): void {
    if (!job.corners) return;
    new Float64Array(this.buffer, tables, job.corners.length).set(job.corners);
    this.load(job, tables);
    this.kernel.indexPolygon(this.address);
  }

  /** Copies up to `BLOCK_BYTES` of numbers to one of two staging buffers, and returns its address. */
  stageNumbers(type: ArrayType, numbers: ArrayLike<number>, second = false): number {
    const buffer = second ? this.packed : this.raw;
    buffer.view(type, numbers.length).set(numbers);
    return buffer.address;
  }

  /** Writes vertices `first` to `end`, packed, to the start of a float array. */
  pack(vertices: Vertices, first: number, end: number, into: NumberArray): void {
    const { arrays, components, offset } = vertices;
    if (isPacked(vertices)) {
      into.set(part(arrays[0], offset + first * components, (end - first) * components));
      return;
    }
    for (let next = first, count = 0; next < end; next += count) {
      count = Math.min(blockOf(vertices), end - next);
      this.stage(vertices, next, count);
      into.set(this.packed.view(floatType(vertices.double), count * components), (next - first) * components);
    }
  }

  /** Brings a block of separate arrays into the raw buffer. With only x and y, z is 0. */
  protected stageColumns({ arrays, element }: Vertices, first: number, count: number): void {
    const columns = this.raw.view(ARRAY_TYPES[element], 3 * STAGED);
    for (let axis = 0; axis < arrays.length; axis++) columns.set(part(arrays[axis], first, count), axis * STAGED);
    if (arrays.length === 2) columns.fill(0, 2 * STAGED, 2 * STAGED + count);
  }

  /** Brings a block into the packed buffer. */
  protected stage(vertices: Vertices, first: number, count: number): void {
    const { arrays, element, stride, components, axes } = vertices;
    const { kernel, raw, packed } = this;
    const type = ARRAY_TYPES[element];
    const size = type.BYTES_PER_ELEMENT;
    if (arrays.length > 1) {
      this.stageColumns(vertices, first, count);
      kernel.interleave(element === Element.Float64, raw.address, STAGED * size, packed.address, packed.bytes, count);
      return;
    }
    const records = part(arrays[0], vertices.offset + first * stride, (count - 1) * stride + axes);
    if (isPacked(vertices)) {
      packed.view(type, records.length).set(records);
      return;
    }
    raw.view(type, records.length).set(records);
    const { normalized } = vertices;
    kernel.gather(element, raw.address, stride * size, packed.address, packed.bytes, components, count, normalized);
    if (axes === 2) kernel.clearZ(vertices.double, packed.address, packed.bytes, count);
  }
}
