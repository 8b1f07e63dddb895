// A mesh's allocation: its positions, then room for each operation's result.
// Pages that are never written cost address space only.

import { ARRAY_TYPES, floatType, type NumberArray } from '../arguments/arrays.js';
import { safeFrom } from '../arguments/output.js';
import { type MeshLayout, packedVertices, type VertexType, type Vertices } from '../arguments/positions.js';
import type { Job, Output } from '../jobs/job.js';
import type { Heap } from './heap.js';
import { execute, executeWith, workspaceOf } from './local.js';
import { align, tableBytes } from './tables.js';
import type { Allocation, WasmMemory } from './wasm-memory.js';

/** The `room` of every operation's output, added up. */
const RESULT_ROOM = 6.25;

/** Bytes for a float32 a vertex, in whole vectors. Large columns start at the same place in their 4 KB pages. */
function columnBytes(count: number): number {
  return align(count * 4, count > 1024 ? 4096 : 64);
}

/** A mesh's vertices, as any thread sees them in its memory. */
export function verticesAt(mesh: MeshLayout, buffer: ArrayBufferLike): Vertices {
  const { count, components, double, address } = mesh;
  return { ...packedVertices(new (floatType(double))(buffer, address, count * components), components), mesh };
}

/** The arrays of a result that starts at `address`. */
export function resultAt(
  { elements, width }: Output,
  count: number,
  buffer: ArrayBufferLike,
  address: number,
): NumberArray[] {
  return elements.map(
    (element, i) => new ARRAY_TYPES[element](buffer, address + i * columnBytes(count), count * width),
  );
}

export class MeshData {
  readonly layout: MeshLayout;
  readonly vertices: Vertices;
  readonly memory: WasmMemory;
  readonly #heap: Heap;
  readonly #allocation: Allocation;
  /** Where each method's result starts. A method takes its room at its first call. */
  readonly #results = new Map<string, number>();
  #nextResult: number;
  /** Holds the last depth map. */
  #raster: Allocation | undefined;

  /** `contents` are positions, or the type of so many zeros. */
  constructor(heap: Heap, contents: Vertices | VertexType, base = 0) {
    const { count, components, double } = contents;
    const column = columnBytes(count);
    // A store stalls the loads soon after it that fall at the same place in any 4 KB page, so
    // results start half a page out of step with the positions.
    const positionBytes = column * components * (double ? 2 : 1) + (count > 1024 ? 2048 : 0);
    this.#heap = heap;
    this.#allocation = heap.allocateMesh(
      positionBytes + column * RESULT_ROOM,
      `A mesh of ${count} vertices`,
      'Use the one-shot calls, such as project(positions, matrix), which take any size.',
    );
    const { memory, address } = this.#allocation;
    this.memory = memory;
    this.layout = { count, components, double, address, base };
    this.#nextResult = address + positionBytes;
    this.vertices = verticesAt(this.layout, memory.native.buffer);
    if ('arrays' in contents) this.write(contents, 0);
    else for (const array of this.vertices.arrays) array.fill(0);
  }

  /** Replaces vertices from index `first` on. */
  write(vertices: Vertices, first: number): void {
    const { arrays, stride } = this.vertices;
    const into = arrays.map((array) => array.subarray(first * stride, (first + vertices.count) * stride));
    workspaceOf().pack(safeFrom(vertices, into, stride), 0, vertices.count, into);
  }

  /** The mesh's own arrays for a result. */
  resultOf(output: Output): NumberArray[] {
    const { count } = this.layout;
    let address = this.#results.get(output.name);
    if (address === undefined) {
      address = this.#nextResult;
      this.#results.set(output.name, address);
      this.#nextResult += (output.room ?? 0) * columnBytes(count);
    }
    return resultAt(output, count, this.vertices.arrays[0].buffer, address);
  }

  /** The mesh's own room for a depth map's tables. */
  rasterOf(job: Job, layers: number): Allocation {
    const bytes = tableBytes(job, layers);
    if (this.#raster?.bytes === bytes) return this.#raster;
    this.#releaseRaster();
    this.#raster = this.#heap.allocateTables(bytes, this.memory);
    return this.#raster;
  }

  /** Runs a job on this thread, into `out` or else the mesh's own room. `nearest` is as for `execute`. */
  run(job: Job, out?: readonly NumberArray[], nearest?: NumberArray): NumberArray[] {
    const { vertices, memory } = this;
    const { output } = job;
    if (out)
      return execute(job, safeFrom(vertices, out, output.width), memory, { arrays: out, resident: false }, nearest);
    if (output.kind === 'raster') return executeWith(job, vertices, memory, this.rasterOf(job, 1));
    const target = output.kind === 'summary' ? undefined : { arrays: this.resultOf(output), resident: true };
    return execute(job, vertices, memory, target, nearest);
  }

  release(): void {
    this.#releaseRaster();
    this.#heap.release(this.#allocation);
  }

  #releaseRaster(): void {
    if (this.#raster) this.#heap.release(this.#raster);
    this.#raster = undefined;
  }
}
