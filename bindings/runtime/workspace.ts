// A workspace is one thread's part of one memory: a kernel instance, a job record and staging buffers.

import { Element, Field, Opcode, Reserved } from '../../assembly/record.js';
import { ARRAY_TYPES, type ArrayType, floatType, type NumberArray } from '../arguments/arrays.js';
import { isPacked, type MeshLayout, type Vertices } from '../arguments/positions.js';
import type { Job } from '../jobs/job.js';
import { instantiate, type Kernel } from './kernel.js';
import { rasterAddress } from './tables.js';

/** Vertices staged at a time: few enough that copying in, the kernel and copying out share a cache. */
const STAGED = 2048;
/**
 * Vertices in one call on resident data. V8 never moves a running call to optimised code, so one
 * huge first call would stay slow throughout.
 */
export const RANGE = 16384;

/**
 * A staging buffer holds a block of float64 x y z w. The slack takes the kernel's whole vectors, and
 * keeps the buffers half a 4 KB page apart, for the reason given in mesh-data.ts.
 */
const BUFFER = STAGED * 32;
const SLACK = 2048;
const WORKSPACE_BYTES = Reserved.ScratchBytes + 3 * (BUFFER + SLACK);

/** The bytes at the start of a memory that its threads' workspaces take. */
export function reservedBytes(threads: number): number {
  return Reserved.StaticBytes + threads * WORKSPACE_BYTES;
}

/** Vertices that are staged at a time: no more than a buffer holds of their whole records. */
export function blockOf({ arrays, stride }: Vertices): number {
  const bytes = stride * arrays[0].BYTES_PER_ELEMENT;
  return bytes * STAGED <= BUFFER ? STAGED : Math.max(1, Math.floor(BUFFER / bytes));
}

/** Where results go. */
export interface Target {
  readonly arrays: readonly NumberArray[];
  /** Whether they are a mesh's own: evenly spaced in its memory, with room for whole vectors. */
  readonly resident: boolean;
}

/** It keeps its last view, since making one costs as much as 50 vertices. */
class StagingBuffer {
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

function part(array: NumberArray, start: number, length: number): NumberArray {
  return length === array.length ? array : array.subarray(start, start + length);
}

/** Bytes from each of some evenly spaced arrays to the next, or 0 if there is one. */
function gapOf(arrays: readonly NumberArray[]): number {
  return arrays.length > 1 ? arrays[1].byteOffset - arrays[0].byteOffset : 0;
}

export class Workspace<K extends Kernel = Kernel> {
  readonly kernel: K;
  readonly buffer: ArrayBufferLike;
  /** The address of the record, which is how the kernel knows this workspace. */
  readonly address: number;
  readonly record: Float64Array;
  readonly #raw: StagingBuffer;
  readonly #packed: StagingBuffer;
  readonly #results: StagingBuffer;

  /** `thread` tells this workspace from the others in the same memory. */
  constructor(module: WebAssembly.Module, memory: WebAssembly.Memory, thread: number) {
    this.kernel = instantiate(module, memory) as K;
    this.buffer = memory.buffer;
    this.address = reservedBytes(thread);
    this.record = new Float64Array(this.buffer, this.address, Field.Count);
    [this.#raw, this.#packed, this.#results] = [0, 1, 2].map(
      (n) => new StagingBuffer(this.buffer, this.address + Reserved.ScratchBytes + n * (BUFFER + SLACK)),
    );
  }

  /** Builds the job's polygon table at `tables`, if it has one. */
  indexPolygon(job: Job, tables: number): void {
    if (!job.corners) return;
    new Float64Array(this.buffer, tables, job.corners.length).set(job.corners);
    this.begin(job, job.record, tables, 0);
    this.kernel.indexPolygon(this.address);
  }

  /** Loads one of a job's records. If it draws, that layer of the raster is emptied. */
  begin(job: Job, record: Float64Array, tables: number, layer: number): void {
    this.record.set(record);
    if (tables === 0) return;
    const raster = rasterAddress(job, tables, layer);
    this.record[Field.Polygon] = tables;
    this.record[Field.Raster] = raster;
    if (record[Field.Opcode] === Opcode.Draw) this.kernel.clearRaster(raster, job.cells);
  }

  /** What the kernel has found since `begin`. */
  summary(): Float64Array {
    return this.record.slice(Field.Summary, Field.SummaryEnd);
  }

  /** Merges cells `first` to `end` of a layer of the raster into layer 0. */
  mergeLayer(job: Job, tables: number, layer: number, first: number, end: number): void {
    const into = rasterAddress(job, tables, 0) + first * 4;
    const from = rasterAddress(job, tables, layer) + first * 4;
    this.kernel.mergeRaster(into, into + job.cells * 4, from, from + job.cells * 4, end - first);
  }

  /**
   * Runs the loaded record over vertices `first` to `end`, writing from element `at` of the target,
   * and returns where the writing stopped. Whatever is not in this memory passes through staging.
   */
  sweep({ output }: Job, vertices: Vertices, first: number, end: number, target?: Target, at = 0): number {
    const { arrays, mesh } = vertices;
    const { record } = this;
    const resident = mesh !== undefined && arrays[0].buffer === this.buffer;
    const inColumns = arrays.length === 3 && !vertices.double;
    const outputs = target?.arrays ?? arrays;
    const direct = target?.resident === true && outputs[0].buffer === this.buffer;
    const staged = target !== undefined && !direct;
    const step = !resident ? blockOf(vertices) : staged ? STAGED : RANGE;
    const size = outputs[0].BYTES_PER_ELEMENT;
    record[Field.InputGap] = resident ? gapOf(arrays) : inColumns ? STAGED * 4 : 0;
    record[Field.OutputGap] = direct ? gapOf(outputs) : outputs.length > 1 ? STAGED * 4 : 0;
    record[Field.Hidden] = mesh?.hidden ?? 0;
    record[Field.Base] = mesh?.base ?? 0;
    // Projecting a staged block in place halves what passes through the cache.
    const results = output.width === 3 && size === 4 && !vertices.double ? this.#packed : this.#results;

    for (let count = 0; first < end; first += count) {
      count = Math.min(step, end - first);
      let input = this.#raw.address;
      if (resident) input = arrays[0].byteOffset + first * vertices.stride * arrays[0].BYTES_PER_ELEMENT;
      else if (inColumns) this.#stageColumns(vertices, first, count);
      else input = this.#stage(vertices, first, count);
      if (mesh?.hidden && !resident) this.#stageHidden(arrays[0].buffer, mesh, first, count);
      const address = direct ? outputs[0].byteOffset + at * size : results.address;
      const bytes = this.kernel.run(this.address, input, address, (mesh?.base ?? 0) + first, count);
      const written = output.kind === 'indices' ? bytes / size : count * output.width;
      if (staged) results.copyColumns(ARRAY_TYPES[output.elements[0]], written, outputs, at);
      at += written;
    }
    return at;
  }

  /** Whether the loaded record runs quicker on the tree of a mesh in this memory than in a sweep on so many threads. */
  searchPays({ arrays, mesh }: Vertices, threads = 1): boolean {
    const { record } = this;
    const share = record[Field.TreeShare];
    if (!mesh?.tree || share === 0 || arrays[0].buffer !== this.buffer) return false;
    record[Field.Tree] = mesh.tree;
    record[Field.Hidden] = mesh.hidden;
    record[Field.Base] = mesh.base;
    return share === Infinity || this.kernel.searchedShare(this.address) <= share / threads;
  }

  /** Runs the loaded record on the tree, once `searchPays`, and returns how many indices it wrote to a resident target. */
  search(target?: Target): number {
    return this.kernel.search(this.address, target?.arrays[0].byteOffset ?? 0) / 4;
  }

  /** Packs flags of a byte each to a bit each. */
  packFlags(flags: NumberArray): Uint8Array {
    const bits = new Uint8Array(Math.ceil(flags.length / 8));
    for (let first = 0; first < flags.length; first += BUFFER) {
      const count = Math.min(BUFFER, flags.length - first);
      this.#raw.view(Uint8Array, count).set(part(flags, first, count));
      this.kernel.packFlags(this.#raw.address, this.#results.address, count);
      this.#results.copyColumns(Uint8Array, Math.ceil(count / 8), [bits], first / 8);
    }
    return bits;
  }

  /** Writes vertices `first` to `end` to the start of `into`: packed in one float array, or an axis in each of three. */
  pack(vertices: Vertices, first: number, end: number, into: readonly NumberArray[]): void {
    const { arrays, components, offset } = vertices;
    const width = components / into.length;
    if (into.length === 1 && isPacked(vertices)) {
      into[0].set(part(arrays[0], offset + first * components, (end - first) * components));
      return;
    }
    for (let next = first, count = 0; next < end; next += count) {
      count = Math.min(blockOf(vertices), end - next);
      const packed = this.#stage(vertices, next, count);
      const at = (next - first) * width;
      if (into.length === 1) {
        this.#packed.copyColumns(floatType(vertices.double), count * width, into, at);
      } else {
        this.kernel.separate(vertices.double, packed, this.#results.address, STAGED * 4, count);
        this.#results.copyColumns(Float32Array, count, into, at);
      }
    }
  }

  /** Brings the bits of a block's hidden vertices into the raw buffer's slack. */
  #stageHidden(buffer: ArrayBufferLike, { hidden, base }: MeshLayout, first: number, count: number): void {
    this.record[Field.Hidden] = this.#raw.address + BUFFER;
    this.record[Field.Base] = base + first;
    new Uint8Array(this.buffer, this.#raw.address + BUFFER).set(
      new Uint8Array(buffer, hidden + first / 8, Math.ceil(count / 8)),
    );
  }

  /** Brings a block of separate arrays into the raw buffer. With only x and y, z is 0. */
  #stageColumns({ arrays, element }: Vertices, first: number, count: number): void {
    const columns = this.#raw.view(ARRAY_TYPES[element], 3 * STAGED);
    for (let axis = 0; axis < arrays.length; axis++) columns.set(part(arrays[axis], first, count), axis * STAGED);
    if (arrays.length === 2) columns.fill(0, 2 * STAGED, 2 * STAGED + count);
  }

  /** Brings a block into this memory, packed, and returns its address. */
  #stage(vertices: Vertices, first: number, count: number): number {
    const { arrays, element, stride, components, axes } = vertices;
    const type = ARRAY_TYPES[element];
    const size = type.BYTES_PER_ELEMENT;
    const raw = this.#raw.address;
    const packed = this.#packed.address;
    if (arrays.length > 1) {
      this.#stageColumns(vertices, first, count);
      this.kernel.interleave(element === Element.Float64, raw, STAGED * size, packed, count);
      return packed;
    }
    const records = part(arrays[0], vertices.offset + first * stride, (count - 1) * stride + axes);
    if (isPacked(vertices)) {
      this.#packed.view(type, records.length).set(records);
    } else {
      this.#raw.view(type, records.length).set(records);
      this.kernel.gather(element, raw, stride * size, packed, components, count, vertices.normalized);
      if (axes === 2) this.kernel.clearZ(vertices.double, packed, count);
    }
    return packed;
  }
}
