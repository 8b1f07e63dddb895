// What the binaries of surfaces and of scenes have in common on this side: a heap, and a workspace in each of its memories.

import { type Region, SURFACE_JOB_BYTES, type SurfaceWorkspaceRecord } from '../../build/records.js';
import type { Job } from '../jobs/job.js';
import { Heap } from '../runtime/heap.js';
import { lazyModule } from '../runtime/kernel.js';
import { tableBytes } from '../runtime/tables.js';
import { smallestMemory, type WasmMemory } from '../runtime/wasm-memory.js';
import { type Kernel, Workspace } from '../runtime/workspace.js';

/** A room's address and size. With 0 for both, a function that lays one out only says how large it must be. */
export type Room = [room: number, roomBytes: number];

/** The exports that both have. */
export type TriangleKernel = Kernel & {
  countUp(list: number, listBytes: number, count: number): void;
  findIndexPast(list: number, count: number, limit: number): number;
  prepareTree(workspace: number, surface: number): void;
};

type RecordType<R> = new (buffer: ArrayBufferLike, at: number) => R;

export class TriangleWorkspace<K extends TriangleKernel, R extends SurfaceWorkspaceRecord> extends Workspace<K, R> {
  readonly #surfaceJob = new Uint8Array(this.buffer, this.records.surfaceJob.at, SURFACE_JOB_BYTES);

  loadSurfaceJob(bytes: Uint8Array): void {
    this.#surfaceJob.set(bytes);
  }

  /** Loads a job, with its tables at the start of a room, and returns the rest of the room. */
  loadWithTables(job: Job, { address, bytes }: Region): Room {
    const tables = tableBytes(job, 1);
    this.indexPolygon(job, address);
    this.load(job, address);
    return [address + tables, bytes - tables];
  }
}

export class Binary<K extends TriangleKernel, R extends SurfaceWorkspaceRecord> {
  readonly #module: () => WebAssembly.Module;
  readonly #workspaces = new WeakMap<WasmMemory, TriangleWorkspace<K, R>>();
  #measuring: TriangleWorkspace<K, R> | undefined;
  #heap: Heap | undefined;

  /** `text` is the binary as the build embeds it. */
  constructor(
    text: string,
    readonly recordType: RecordType<R>,
    readonly recordBytes: number,
  ) {
    this.#module = lazyModule(text);
  }

  /** Two binaries cannot share a memory, since each keeps its constants at the start. */
  get heap(): Heap {
    this.#heap ??= new Heap(this.recordBytes, 1, false);
    return this.#heap;
  }

  /** A small workspace for measuring rooms. Throws if the kernel cannot run here. */
  get measuring(): TriangleWorkspace<K, R> {
    this.#module();
    this.#measuring ??= this.#newWorkspace(smallestMemory(this.recordBytes));
    return this.#measuring;
  }

  workspaceIn(memory: WasmMemory): TriangleWorkspace<K, R> {
    const workspace = this.#workspaces.get(memory) ?? this.#newWorkspace(memory.native);
    this.#workspaces.set(memory, workspace);
    return workspace;
  }

  #newWorkspace(memory: WebAssembly.Memory): TriangleWorkspace<K, R> {
    return new TriangleWorkspace(this.#module(), memory, 0, this.recordType, this.recordBytes);
  }
}
