// A lane is one thread's way into one memory: a kernel instance, a workspace and staging areas.

import { Element, Field, Operation, Reserved } from '../../assembly/record.js';
import { type ArrayType, type FloatArray, floatType, type NumberArray } from '../jobs/arrays.js';
import { type Job, type Kind, RESULT_TYPES, type ResultArray } from '../jobs/job.js';
import { isPacked, type Source } from '../jobs/positions.js';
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
 * A staging area holds a block of float64 x y z w. The slack takes the kernel's whole vectors, and
 * keeps the areas half a 4 KB page apart, for the reason given in storage.ts.
 */
const AREA = STAGED * 32;
const SLACK = 2048;
const LANE_BYTES = Reserved.WorkspaceBytes + 3 * (AREA + SLACK);

/** By `Element`. */
const TYPES: ArrayType[] = [
  Float32Array,
  Float64Array,
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
];

/** The bytes at the start of a memory that its lanes take. */
export function reservedBytes(lanes: number): number {
  return Reserved.StaticBytes + lanes * LANE_BYTES;
}

/** Vertices of a source that are staged at a time: no more than an area holds of its whole records. */
export function blockOf({ arrays, stride }: Source): number {
  const bytes = stride * arrays[0].BYTES_PER_ELEMENT;
  return bytes * STAGED <= AREA ? STAGED : Math.max(1, Math.floor(AREA / bytes));
}

/** Where a range's results go. */
export interface Target {
  readonly array: ResultArray;
  readonly kind: Kind;
  /** The most elements that a vertex gives. */
  readonly width: number;
  /** Whether the array is in the lane's memory, and the kernel's to scribble in. */
  readonly direct: boolean;
}

/** A staging area. It keeps its last view, since making one costs as much as 50 vertices. */
class Area {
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
}

function part(array: NumberArray, start: number, length: number): NumberArray {
  return length === array.length ? array : array.subarray(start, start + length);
}

export class Lane {
  readonly kernel: Kernel;
  readonly buffer: ArrayBufferLike;
  readonly #job: number;
  readonly #record: Float64Array;
  readonly #raw: Area;
  readonly #packed: Area;
  readonly #results: Area;

  /** `index` tells this lane from those of other threads in the same memory. */
  constructor(module: WebAssembly.Module, memory: WebAssembly.Memory, index: number) {
    this.kernel = instantiate(module, memory);
    this.buffer = memory.buffer;
    this.#job = reservedBytes(index);
    this.#record = new Float64Array(this.buffer, this.#job, Field.Count);
    const area = (n: number): Area => new Area(this.buffer, this.#job + Reserved.WorkspaceBytes + n * (AREA + SLACK));
    this.#raw = area(0);
    this.#packed = area(1);
    this.#results = area(2);
  }

  /** Builds the job's polygon table at `tables`, if it has one. */
  indexPolygon(job: Job, tables: number): void {
    if (!job.corners) return;
    new Float64Array(this.buffer, tables, job.corners.length).set(job.corners);
    this.begin(job, job.record, tables, 0);
    this.kernel.indexPolygon(this.#job);
  }

  /** Loads one of a job's records. If it draws, that layer of the raster is emptied. */
  begin(job: Job, record: Float64Array, tables: number, layer: number): void {
    this.#record.set(record);
    if (tables === 0) return;
    const raster = rasterAddress(job, tables, layer);
    this.#record[Field.Polygon] = tables;
    this.#record[Field.Raster] = raster;
    if (record[Field.Operation] === Operation.Draw) this.kernel.clearRaster(raster, job.cells);
  }

  /** What a pick or a bounds job has found since `begin`. */
  summary(): Float64Array {
    return this.#record.slice(Field.Summary, Field.Summary + 4);
  }

  /**
   * Runs the loaded record over vertices `first` to `end`, writing from element `at` of the target,
   * and returns where the writing stopped. Whatever is not in this memory passes through staging.
   * `base` is added to every index.
   */
  sweep(source: Source, first: number, end: number, base: number, target?: Target, at = 0): number {
    const array = source.arrays[0];
    const resident = isPacked(source) && array.buffer === this.buffer;
    const staged = target !== undefined && !target.direct;
    const step = !resident ? blockOf(source) : staged ? STAGED : RANGE;
    const size = target?.array.BYTES_PER_ELEMENT ?? 1;
    // Projecting a staged block in place halves what passes through the cache.
    const area = target?.width === 3 && size === 4 && !source.double ? this.#packed : this.#results;

    for (let count = 0; first < end; first += count) {
      count = Math.min(step, end - first);
      const input = resident
        ? array.byteOffset + (source.offset + first * source.stride) * array.BYTES_PER_ELEMENT
        : this.#stage(source, first, count);
      const output = target?.direct ? target.array.byteOffset + at * size : area.address;
      const written = this.kernel.run(this.#job, input, output, base + first, count) / size;
      if (staged) target.array.set(area.view(RESULT_TYPES[target.kind], written), at);
      at += written;
    }
    return at;
  }

  /** Writes vertices `first` to `end`, packed, to the start of `into`. */
  pack(source: Source, first: number, end: number, into: FloatArray): void {
    const { components, offset } = source;
    if (isPacked(source)) {
      into.set(part(source.arrays[0], offset + first * components, (end - first) * components));
      return;
    }
    const type = floatType(source.double);
    for (let next = first, count = 0; next < end; next += count) {
      count = Math.min(blockOf(source), end - next);
      this.#stage(source, next, count);
      into.set(this.#packed.view(type, count * components), (next - first) * components);
    }
  }

  /** Brings a block into this memory, packed, and returns its address. */
  #stage(source: Source, first: number, count: number): number {
    const { arrays, element, stride, components } = source;
    const type = TYPES[element];
    const raw = this.#raw.address;
    const packed = this.#packed.address;
    if (arrays.length === 3) {
      const columns = this.#raw.view(type, 3 * STAGED);
      for (let axis = 0; axis < 3; axis++) columns.set(part(arrays[axis], first, count), axis * STAGED);
      this.kernel.interleave(element === Element.Float64, raw, STAGED * type.BYTES_PER_ELEMENT, packed, count);
      return packed;
    }
    const records = part(arrays[0], source.offset + first * stride, (count - 1) * stride + components);
    if (isPacked(source)) {
      this.#packed.view(type, records.length).set(records);
    } else {
      this.#raw.view(type, records.length).set(records);
      this.kernel.gather(element, raw, stride * type.BYTES_PER_ELEMENT, packed, components, count, source.normalized);
    }
    return packed;
  }
}
