// A surface's allocation: its positions, their projections, its triangles and their tree.

import { Field } from '../../assembly/record.js';
import { Tree } from '../../assembly/tree/layout.js';
import { type FloatArray, floatType } from '../arguments/arrays.js';
import type { VertexType, Vertices } from '../arguments/positions.js';
import type { Job } from '../jobs/job.js';
import { align } from '../runtime/tables.js';
import { type TreeShape, treeBytes, writeTreeHeader } from '../runtime/tree.js';
import type { Allocation } from '../runtime/wasm-memory.js';
import { type CheckedIndices, writeIndices } from './indices.js';
import { type SurfaceWorkspace, surfaceHeap, workspaceIn } from './kernel.js';

const LEAF_SIZE = 4;

export class SurfaceData {
  readonly type: VertexType;
  readonly count: number;
  workspace!: SurfaceWorkspace;
  positions!: FloatArray;
  indices!: Uint32Array;
  /** The address of the tree's header, through which the kernel finds the rest. */
  tree = 0;
  readonly #shape: TreeShape;
  /** Where each part starts, after the positions. */
  readonly #starts: { indices: number; projected: number; tree: number };
  #allocation: Allocation;
  /** Vertices that have changed since the triangles were sorted, and whether the boxes fit them. */
  #changed = Infinity;
  #fitted = false;

  constructor(vertices: Vertices, indices: CheckedIndices) {
    const { count, double } = vertices;
    this.type = { count, components: 3, double };
    this.count = indices.length / 3;
    this.#shape = { count: this.count, leafSize: LEAF_SIZE, sortedBytes: 12, leafBytes: 0 };
    // Vertices and triangles both go four at a time.
    const start = align((count + 4) * (double ? 24 : 12));
    const projected = start + align((this.count + 4) * 12);
    this.#starts = { indices: start, projected, tree: projected + align((count + 4) * 16) };
    this.#allocation = this.#allocate(align(this.#starts.tree + treeBytes(this.#shape)));
    this.#settle();
    try {
      writeIndices(this.workspace, this.indices.byteOffset, indices, count);
    } catch (error) {
      this.release();
      throw error;
    }
    const padding = new Uint32Array(this.indices.buffer, this.indices.byteOffset + indices.length * 4, 9);
    for (let at = 0; at < padding.length; at += 3) padding.set(this.indices.subarray(-3), at);
    this.write(vertices, 0);
  }

  write(vertices: Vertices, first: number): void {
    this.workspace.pack(vertices, 0, vertices.count, [this.positions.subarray(first * 3)]);
    this.#changed += vertices.count;
    this.#fitted = false;
  }

  /** Brings the tree up to date. New boxes are cheap, so it is sorted again only once as many vertices have changed as there are. */
  prepare(): void {
    if (this.#fitted) return;
    const { kernel, address } = this.workspace;
    if (this.#changed >= this.type.count) {
      kernel.buildTriangleTree(address, this.tree);
      this.#changed = 0;
    }
    kernel.fitTriangleTree(this.tree, this.type.count);
    this.#fitted = true;
  }

  /** Loads a job's record, with its tables at `tables`, and returns the address by which the kernel knows it. */
  begin(job: Job, tables = 0): number {
    const { workspace } = this;
    workspace.begin(job, job.record, tables, 0);
    workspace.record[Field.Tree] = this.tree;
    workspace.record[Field.Projected] = this.#allocation.address + this.#starts.projected;
    return workspace.address;
  }

  /** Allocates beside the surface. If its memory has no room, the surface moves to one that has, and every address changes. */
  allocateBeside(wanted: number): Allocation {
    const old = this.#allocation;
    const near = surfaceHeap().allocateIn(old.memory, wanted);
    if (near) return near;

    const { memory, address, bytes } = this.#allocate(old.bytes + wanted);
    new Uint8Array(memory.native.buffer, address).set(
      new Uint8Array(old.memory.native.buffer, old.address, this.#starts.projected),
    );
    surfaceHeap().release(old);
    this.#allocation = { memory, address, bytes: old.bytes };
    this.#settle();
    return { memory, address: address + old.bytes, bytes: bytes - old.bytes };
  }

  /** Gives `use` the address of some bytes beside the surface, for as long as it runs. */
  withRoom<T>(bytes: number, use: (address: number) => T): T {
    const room = this.allocateBeside(bytes);
    try {
      return use(room.address);
    } finally {
      surfaceHeap().release(room);
    }
  }

  release(): void {
    surfaceHeap().release(this.#allocation);
  }

  #allocate(bytes: number): Allocation {
    return surfaceHeap().allocateMesh(
      bytes,
      `A surface of ${this.count} triangles and ${this.type.count} vertices`,
      'Split it into several.',
    );
  }

  /** Points everything at the allocation, with no tree built. */
  #settle(): void {
    const { memory, address } = this.#allocation;
    const { count, double } = this.type;
    this.workspace = workspaceIn(memory);
    const { buffer } = this.workspace;
    this.positions = new (floatType(double))(buffer, address, count * 3);
    this.indices = new Uint32Array(buffer, address + this.#starts.indices, this.count * 3);
    this.tree = address + this.#starts.tree;
    writeTreeHeader(buffer, this.tree, this.#shape, address, double)[Tree.Corners] = this.indices.byteOffset;
    this.#changed = Infinity;
    this.#fitted = false;
  }
}
