// A mesh's allocation: its positions, room for each operation's result and for hiding vertices, and a static mesh's tree.
// Pages that are never written cost address space only.

import { Tree } from '../../assembly/tree/layout.js';
import { ARRAY_TYPES, type FloatArray, floatType, type NumberArray } from '../arguments/arrays.js';
import { copyInto, safeFrom } from '../arguments/output.js';
import {
  type MeshLayout,
  packedVertices,
  separateVertices,
  type VertexType,
  type Vertices,
} from '../arguments/positions.js';
import type { Job, Output } from '../jobs/job.js';
import type { Heap } from './heap.js';
import { execute, executeWith, workspaceOf } from './local.js';
import { align, tableBytes } from './tables.js';
import { treeBytes, writeTreeHeader } from './tree.js';
import { isSearchable, TreeState } from './tree-state.js';
import type { Allocation, WasmMemory } from './wasm-memory.js';

/** The `room` of every operation's output, added up. */
const RESULT_ROOM = 6.25;

/** Bytes for a float32 a vertex, and a vector to spare. Large columns start at the same place in their 4 KB pages. */
function columnBytes(count: number): number {
  return align(count * 4 + 16, count > 1024 ? 4096 : 64);
}

/** A mesh's vertices, as any thread sees them in its memory. */
export function verticesAt(mesh: MeshLayout, buffer: ArrayBufferLike): Vertices {
  const { count, components, double, address, gap } = mesh;
  if (gap)
    return {
      ...separateVertices([0, 1, 2].map((axis) => new Float32Array(buffer, address + axis * gap, count))),
      mesh,
    };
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
  /** The live vertices, unless the mesh is static. */
  readonly positions: FloatArray | undefined;
  readonly memory: WasmMemory;
  readonly tree: TreeState | undefined;
  readonly #flags: number;
  readonly #heap: Heap;
  readonly #allocation: Allocation;
  /** Where each method's result starts. A method takes its room at its first call. */
  readonly #results = new Map<string, number>();
  #nextResult: number;
  /** Holds the last depth map. */
  #raster: Allocation | undefined;

  /** `contents` are positions, or the type of so many zeros. */
  constructor(heap: Heap, contents: Vertices | VertexType, isStatic: boolean, base = 0) {
    const { count, components, double } = contents;
    const column = columnBytes(count);
    const searchable = isSearchable(contents, isStatic);
    const shape = { count, leafSize: 64, sortedBytes: double ? 24 : 12, leafBytes: 3 };
    // A store stalls the loads soon after it that fall at the same place in any 4 KB page, so
    // results start half a page out of step with the positions.
    const results = column * components * (double ? 2 : 1) + (count > 1024 ? 2048 : 0);
    const flags = results + column * RESULT_ROOM;
    const tree = align(flags + count / 8 + 32);
    this.#heap = heap;
    this.#allocation = heap.allocateMesh(
      tree + (searchable ? treeBytes(shape) : 0),
      `A mesh of ${count} vertices`,
      'Use the one-shot calls, such as project(positions, matrix), which take any size.',
    );
    const { memory, address } = this.#allocation;
    const { buffer } = memory.native;
    const gap = isStatic && components === 3 && !double ? column : 0;
    this.memory = memory;
    this.layout = { count, components, double, searchable, address, base, gap, hidden: 0, tree: 0 };
    this.vertices = verticesAt(this.layout, buffer);
    this.positions = isStatic ? undefined : (this.vertices.arrays[0] as FloatArray);
    this.#nextResult = address + results;
    this.#flags = address + flags;
    this.tree = searchable ? new TreeState(this.layout, address + tree) : undefined;
    if (searchable) writeTreeHeader(buffer, address + tree, shape, address, double)[Tree.Gap] = gap;
    if ('arrays' in contents) this.write(contents, 0);
    else for (const array of this.vertices.arrays) array.fill(0);
  }

  /** Hides the vertices whose bit is set. */
  hide(bits: Uint8Array | undefined): void {
    if (bits) new Uint8Array(this.memory.native.buffer, this.#flags).set(bits);
    this.layout.hidden = bits ? this.#flags : 0;
  }

  /** `write`, and mends the tree on this thread. */
  update(vertices: Vertices, first: number): void {
    this.write(vertices, first);
    const { tree } = this;
    if (tree?.wantsRefit(vertices.count))
      tree.didRefit(workspaceOf(this.memory).kernel.refitTree(tree.address, first, vertices.count));
  }

  /** Builds the tree on this thread, if it is wanted at all, or for this job. */
  prepare(job?: Job): void {
    const { tree } = this;
    if (!tree?.wantsBuild(job)) return;
    const { kernel, address } = workspaceOf(this.memory);
    kernel.buildTree(address, tree.address);
    tree.didBuild();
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
    this.prepare(job);
    // A search writes only to the mesh's own memory.
    if (out && this.layout.tree && output.kind === 'indices') return copyInto(out, this.run(job, undefined, nearest));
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
