// A surface's allocation, which the kernel lays out, and room beside it for its calls.

import { SurfaceRecord } from '../../build/records.js';
import { floatType } from '../arguments/arrays.js';
import type { VertexType, Vertices } from '../arguments/positions.js';
import type { Job } from '../jobs/job.js';
import type { Allocation } from '../runtime/heap.js';
import { tableBytes } from '../runtime/tables.js';
import { type CheckedIndices, writeIndices } from './indices.js';
import type { SurfaceJob } from './jobs.js';
import { type LayOut, type SurfaceWorkspace, surfaces } from './kernel.js';

/** What `visibleOnly` needs for each triangle. A large surface keeps that much address space free, and so need not move. */
const CALL_BYTES = 42;

type Use<T> = (workspace: SurfaceWorkspace, tables: number) => T;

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
    const { kernel } = this.workspace;
    kernel.startSurface(this.address);
    try {
      writeIndices(this.workspace, this.#record.indices, indices, vertices.count);
    } catch (error) {
      this.release();
      throw error;
    }
    kernel.padIndices(this.address);
    this.write(vertices, 0);
  }

  write(vertices: Vertices, first: number): void {
    const { workspace } = this;
    const type = floatType(this.type.double);
    const address = this.#record.positions.address + first * 3 * type.BYTES_PER_ELEMENT;
    workspace.pack(vertices, 0, vertices.count, new type(workspace.buffer, address, vertices.count * 3));
    workspace.kernel.updateTree(this.address, first, vertices.count);
  }

  prepare(): void {
    this.workspace.kernel.prepareTree(this.workspace.address, this.address);
  }

  /** Loads a call's jobs, with their tables and the room that `layOut` divides beside the surface for as long as `use` runs. */
  run<T>(job: Job, surfaceJob: SurfaceJob, layOut: LayOut, use: Use<T>): T {
    const room = this.#allocateBeside(tableBytes(job, 1) + layOut(this.workspace, 0, 0));
    try {
      return use(this.#load(job, surfaceJob, layOut, room), room.address);
    } finally {
      surfaces.heap.release(room);
    }
  }

  /** The same for a depth map that the user will get views of. Its room lasts until the next. */
  runAndKeep<T>(job: Job, surfaceJob: SurfaceJob, layOut: LayOut, use: Use<T>): T {
    const bytes = tableBytes(job, 1) + layOut(this.workspace, 0, 0);
    if (this.#raster?.bytes !== bytes || this.#raster.memory !== this.#allocation.memory) {
      this.#releaseRaster();
      this.#raster = surfaces.heap.watch(this.#allocateBeside(bytes));
      this.#raster.markViewed();
    }
    return use(this.#load(job, surfaceJob, layOut, this.#raster), this.#raster.address);
  }

  release(): void {
    this.#releaseRaster();
    surfaces.heap.release(this.#allocation);
  }

  #load(job: Job, surfaceJob: SurfaceJob, layOut: LayOut, room: Allocation): SurfaceWorkspace {
    const { workspace } = this;
    workspace.loadSurfaceJob(surfaceJob.bytes);
    layOut(workspace, ...workspace.loadWithTables(job, room));
    return workspace;
  }

  #releaseRaster(): void {
    if (this.#raster) surfaces.heap.release(this.#raster);
    this.#raster = undefined;
  }

  /** If its memory has no room, the surface moves to one that has, and takes its tree along. */
  #allocateBeside(bytes: number): Allocation {
    const old = this.#allocation;
    const near = surfaces.heap.allocateIn(old.memory, bytes);
    if (near) return near;
    this.#settle(
      bytes,
      new Uint8Array(this.workspace.buffer, old.address, this.#record.projected.address - old.address),
    );
    surfaces.heap.release(old);
    return surfaces.heap.allocateIn(this.#allocation.memory, bytes) as Allocation;
  }

  /** Puts the surface in a new allocation that has so many free bytes after it, and that starts with `contents`. */
  #settle(free: number, contents?: Uint8Array): void {
    const heap = surfaces.heap;
    const { count, double } = this.type;
    const layOut: LayOut = ({ kernel, address }, ...room) =>
      kernel.layOutSurface(address, ...room, count, double, this.count);
    const bytes = layOut(surfaces.measuring, 0, 0);
    const what = `A surface of ${this.count} triangles and ${count} vertices`;
    const needs = free > 0 ? `${what}, with this call,` : what;
    this.#allocation = heap.watch(
      heap.allocateMesh(bytes, needs, 'Split it into several.', this.count * CALL_BYTES, free),
    );
    this.address = this.#allocation.address;
    this.workspace = surfaces.workspaceIn(this.#allocation.memory);
    this.#record = new SurfaceRecord(this.workspace.buffer, this.address);
    if (contents) new Uint8Array(this.workspace.buffer, this.address).set(contents);
    layOut(this.workspace, this.address, bytes);
  }
}
