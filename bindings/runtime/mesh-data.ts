// A mesh's allocation: its positions, room for each operation's result and for hiding vertices, and a static mesh's tree.
// Pages that are never written cost address space only.

import type { Region } from '../../build/records.js';
import { ARRAY_TYPES, type FloatArray, floatType, type NumberArray } from '../arguments/arrays.js';
import {
  type MeshLayout,
  packedVertices,
  separateVertices,
  type VertexType,
  type Vertices,
} from '../arguments/positions.js';
import type { Job, Output } from '../jobs/job.js';
import { copyInto, safeFrom } from '../jobs/results.js';
import type { Allocation, Heap } from './heap.js';
import { execute, executeWith, type Outcome, workspaceOf } from './local.js';
import type { Target } from './point-workspace.js';
import { align, tableBytes } from './tables.js';
import { isSearchable, TreeState } from './tree-state.js';
import type { WasmMemory } from './wasm-memory.js';

/** The `room` of every operation's output, added up. */
const RESULT_ROOM = 6.25;

/** Bytes for a float32 a vertex, and a vector to spare. Large columns start at the same place in their 4 KB pages. */
function columnBytes(count: number): number {
  return align(count * 4 + 16, count > 1024 ? 4096 : 64);
}

/** A mesh's vertices, as any thread sees them in its memory. */
export function verticesAt(mesh: MeshLayout, buffer: ArrayBufferLike): Vertices {
  const { count, components, double, gap } = mesh;
  const { address } = mesh.positions;
  const type = floatType(double);
  const vertices = gap
    ? separateVertices([0, 1, 2].map((axis) => new type(buffer, address + axis * gap, count)))
    : packedVertices(new type(buffer, address, count * components), components);
  return { ...vertices, mesh };
}

/** A result in its room. */
export function resultIn(room: Region, { elements, width }: Output, count: number, buffer: ArrayBufferLike): Target {
  const arrays = elements.map(
    (element, i) => new ARRAY_TYPES[element](buffer, room.address + i * columnBytes(count), count * width),
  );
  return { arrays, room };
}

function treeBytes({ count, double }: VertexType): number {
  const { kernel, address } = workspaceOf();
  // A count that does not fit the kernel's integers is refused for its positions alone.
  return kernel.treeBytes(address, Math.min(count, 2 ** 31), double);
}

export class MeshData {
  readonly layout: MeshLayout;
  readonly vertices: Vertices;
  readonly memory: WasmMemory;
  readonly tree: TreeState | undefined;
  readonly #isStatic: boolean;
  readonly #flags: number;
  readonly #heap: Heap;
  readonly #allocation: Allocation;
  /** The room of each method's result, which it takes at its first call. */
  readonly #results = new Map<string, Region>();
  #nextResult: number;
  /** Holds the last depth map. */
  #raster: Allocation | undefined;

  /** `contents` are positions, or the type of so many zeros. */
  constructor(heap: Heap, contents: Vertices | VertexType, isStatic: boolean, base = 0) {
    const { count, components, double } = contents;
    const column = columnBytes(count);
    const searchable = isSearchable(contents, isStatic);
    const positionBytes = column * components * (double ? 2 : 1);
    // A store stalls the loads soon after it that fall at the same place in any 4 KB page, so
    // results start half a page out of step with the positions.
    const results = positionBytes + (count > 1024 ? 2048 : 0);
    const flags = results + column * RESULT_ROOM;
    const tree = align(flags + count / 8 + 32);
    const bytes = tree + (searchable ? treeBytes(contents) : 0);
    const fix = 'Use the one-shot calls, such as project(positions, matrix), which take any size.';
    this.#heap = heap;
    this.#allocation = heap.watch(heap.allocateMesh(bytes, `A mesh of ${count} vertices`, fix));
    const { memory, address } = this.#allocation;
    const positions = { address, bytes: positionBytes };
    const gap = isStatic && components === 3 ? positionBytes / 3 : 0;
    this.memory = memory;
    this.layout = { count, components, double, searchable, positions, base, gap, hidden: 0, tree: 0 };
    this.vertices = verticesAt(this.layout, memory.native.buffer);
    this.#isStatic = isStatic;
    this.#nextResult = address + results;
    this.#flags = address + flags;
    this.tree = searchable ? new TreeState(this.layout, { address: address + tree, bytes: bytes - tree }) : undefined;
    if ('arrays' in contents) this.write(contents, 0);
    else for (const array of this.vertices.arrays) array.fill(0);
  }

  /** The live vertices, for the user, unless the mesh is static. */
  get positions(): FloatArray | undefined {
    if (this.#isStatic) return undefined;
    this.#allocation.markViewed();
    return this.vertices.arrays[0] as FloatArray;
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
      tree.didRefit(workspaceOf(this.memory).refitTree(tree.room.address, first, vertices.count));
  }

  /** Builds the tree on this thread, if it is wanted at all, or for this job. */
  prepare(job?: Job): void {
    const { tree } = this;
    if (!tree?.wantsBuild(job)) return;
    workspaceOf(this.memory).buildTree(this.layout, tree.room);
    tree.didBuild();
  }

  /** Replaces vertices from index `first` on. */
  write(vertices: Vertices, first: number): void {
    const { arrays, stride } = this.vertices;
    const into = arrays.map((array) => array.subarray(first * stride, (first + vertices.count) * stride));
    const safe = safeFrom(vertices, into, stride);
    if (into.length === 1) workspaceOf().pack(safe, 0, safe.count, into[0]);
    else workspaceOf().separate(safe, into);
  }

  /** The mesh's own arrays for a result, which the user will get. */
  resultOf(output: Output): Target {
    this.#allocation.markViewed();
    return this.#roomFor(output);
  }

  /** The mesh's own room for a depth map's tables, which the user will get. */
  rasterOf(job: Job, layers: number): Allocation {
    const bytes = tableBytes(job, layers);
    if (this.#raster?.bytes === bytes) return this.#raster;
    this.#releaseRaster();
    this.#raster = this.#heap.watch(this.#heap.allocateTables(bytes, this.memory));
    this.#raster.markViewed();
    return this.#raster;
  }

  /** Runs a job on this thread, into `out` or else the mesh's own room. `nearest` is as for `execute`. */
  run(job: Job, out?: readonly NumberArray[], nearest?: NumberArray): Outcome {
    const { vertices, memory } = this;
    const { output } = job;
    this.prepare(job);
    // A search writes only to the mesh's own memory.
    if (out && this.layout.tree && output.kind === 'indices') {
      return copyInto(out, execute(job, vertices, memory, this.#roomFor(output), nearest) as NumberArray[]);
    }
    if (out) return execute(job, safeFrom(vertices, out, output.width), memory, { arrays: out }, nearest);
    if (output.kind === 'raster') return executeWith(job, vertices, memory, this.rasterOf(job, 1));
    return execute(job, vertices, memory, output.kind === 'summary' ? undefined : this.resultOf(output), nearest);
  }

  release(): void {
    this.#releaseRaster();
    this.#heap.release(this.#allocation);
  }

  #roomFor(output: Output): Target {
    const { count } = this.layout;
    let room = this.#results.get(output.name);
    if (!room) {
      room = { address: this.#nextResult, bytes: (output.room ?? 0) * columnBytes(count) };
      this.#results.set(output.name, room);
      this.#nextResult += room.bytes;
    }
    return resultIn(room, output, count, this.vertices.arrays[0].buffer);
  }

  #releaseRaster(): void {
    if (this.#raster) this.#heap.release(this.#raster);
    this.#raster = undefined;
  }
}
