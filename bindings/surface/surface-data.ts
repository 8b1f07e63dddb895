// A surface's allocation, which the kernel lays out, and room beside it for its calls.

import { SurfaceRecord } from '../../build/records.js';
import { type FloatArray, floatType } from '../arguments/arrays.js';
import type { VertexType, Vertices } from '../arguments/positions.js';
import type { Job } from '../jobs/job.js';
import type { Allocation } from '../runtime/heap.js';
import { type CheckedIndices, writeIndices } from './indices.js';
import { surfaceJob } from './jobs.js';
import { type SurfaceWorkspace, surfaceHeap, workspaceIn } from './kernel.js';

export class SurfaceData {
  readonly type: VertexType;
  readonly count: number;
  /** These change if the surface moves. `address` is how the kernel knows it. */
  workspace!: SurfaceWorkspace;
  address!: number;
  #record!: SurfaceRecord;
  #allocation!: Allocation;
  /** Holds the last depth map. */
  #raster: Allocation | undefined;

  constructor(vertices: Vertices, indices: CheckedIndices) {
    this.type = { count: vertices.count, components: 3, double: vertices.double };
    this.count = indices.length / 3;
    this.#settle(0);
    try {
      this.#writeIndices(indices);
    } catch (error) {
      this.release();
      throw error;
    }
    this.write(vertices, 0);
  }

  write(vertices: Vertices, first: number): void {
    this.workspace.pack(vertices, 0, vertices.count, this.#positions().subarray(first * 3));
    this.#record.changed += vertices.count;
    this.#record.fitted = false;
  }

  prepare(): void {
    this.workspace.kernel.prepareTree(this.workspace.address, this.address);
  }

  /** Loads a job, with its tables at `tables`, and the `SurfaceJob` that was planned with it. */
  load(job: Job, tables: number): SurfaceWorkspace {
    this.workspace.load(job, tables);
    this.workspace.loadSurfaceJob(surfaceJob().bytes);
    return this.workspace;
  }

  /** Gives `use` the address of some bytes beside the surface, for as long as it runs. */
  withRoom<T>(bytes: number, use: (address: number) => T): T {
    const room = this.#allocateBeside(bytes);
    try {
      return use(room.address);
    } finally {
      surfaceHeap().release(room);
    }
  }

  /** The address of the surface's own room for a depth map, which the user will get. */
  rasterOf(bytes: number): number {
    if (this.#raster?.bytes !== bytes || this.#raster.memory !== this.#allocation.memory) {
      this.#releaseRaster();
      this.#raster = surfaceHeap().watch(this.#allocateBeside(bytes));
      this.#raster.markViewed();
    }
    return this.#raster.address;
  }

  release(): void {
    this.#releaseRaster();
    surfaceHeap().release(this.#allocation);
  }

  #releaseRaster(): void {
    if (this.#raster) surfaceHeap().release(this.#raster);
    this.#raster = undefined;
  }

  #positions(): FloatArray {
    return new (floatType(this.type.double))(
      this.workspace.buffer,
      this.#record.positions.address,
      this.type.count * 3,
    );
  }

  #writeIndices(indices: CheckedIndices): void {
    writeIndices(this.workspace, this.#record.indices, indices, this.type.count);
    this.workspace.kernel.padIndices(this.address);
  }

  /** If its memory has no room, the surface moves to one that has. */
  #allocateBeside(bytes: number): Allocation {
    const old = this.#allocation;
    const near = surfaceHeap().allocateIn(old.memory, bytes);
    if (near) return near;

    const positions = this.#positions();
    const list = new Uint32Array(this.workspace.buffer, this.#record.indices.address, this.count * 3);
    this.#settle(bytes);
    this.#positions().set(positions);
    this.#writeIndices({ list, length: list.length });
    surfaceHeap().release(old);
    return surfaceHeap().allocateIn(this.#allocation.memory, bytes) as Allocation;
  }

  /** Starts the surface afresh, in a new allocation that has so many free bytes after it. */
  #settle(free: number): void {
    const heap = surfaceHeap();
    const { count, double } = this.type;
    const layOut = ({ kernel, address }: SurfaceWorkspace, room: number, roomBytes: number): number =>
      kernel.layOutSurface(address, room, roomBytes, count, double, this.count);
    const bytes = layOut(workspaceIn(), 0, 0);
    const what = `A surface of ${this.count} triangles and ${count} vertices`;
    this.#allocation = heap.watch(heap.allocateMesh(bytes + free, what, 'Split it into several.'));
    heap.shrink(this.#allocation, bytes);
    this.address = this.#allocation.address;
    this.workspace = workspaceIn(this.#allocation.memory);
    this.#record = new SurfaceRecord(this.workspace.records.view, this.address);
    layOut(this.workspace, this.address, bytes);
  }
}
