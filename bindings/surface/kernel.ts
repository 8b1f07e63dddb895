// The surfaces' own binary, and the memories that it runs in.

import { SURFACE_JOB_BYTES, SURFACE_WORKSPACE_BYTES, SurfaceWorkspaceRecord } from '../../build/records.js';
import binary from '../../build/surface.wasm';
import { type Positions, readPositions, type Vertices } from '../arguments/positions.js';
import { Heap } from '../runtime/heap.js';
import { lazyModule } from '../runtime/kernel.js';
import { smallestMemory, type WasmMemory } from '../runtime/wasm-memory.js';
import { type Kernel, Workspace } from '../runtime/workspace.js';

/** A room's address and size. With 0 for both, a function that lays one out only says how large it must be. */
type Room = [room: number, roomBytes: number];

/** The exports of assembly/surface.ts, each of which is described in assembly/triangles/. */
type SurfaceKernel = Kernel & {
  countUp(list: number, listBytes: number, count: number): void;
  findIndexPast(list: number, count: number, limit: number): number;
  layOutSurface(...given: [workspace: number, ...Room, vertices: number, double: boolean, triangles: number]): number;
  startSurface(surface: number): void;
  padIndices(surface: number): void;
  prepareTree(workspace: number, surface: number): void;
  updateTree(surface: number, first: number, count: number): void;
  layOutDrawing(...given: [workspace: number, ...Room, columns: number, rows: number]): number;
  drawTriangles(workspace: number, surface: number, front: number): void;
  boundTriangles(workspace: number, surface: number): void;
  pickTriangle(workspace: number, surface: number, x: number, y: number): number;
  layOutSelection(...given: [workspace: number, ...Room, triangles: number]): number;
  selectTriangles(workspace: number, surface: number): number;
  layOutVisibleOnly(...given: [workspace: number, ...Room, triangles: number, columns: number, rows: number]): number;
  selectVisible(workspace: number, surface: number): number;
  layOutVisibility(...given: [workspace: number, ...Room, points: number, double: boolean]): number;
  listVisible(workspace: number, surface: number, base: number, points: number): number;
  layOutSegments(...given: [workspace: number, ...Room, vertices: number, double: boolean, count: number]): number;
  projectSegments(workspace: number, double: boolean, count: number): void;
};

/** Calls one of the kernel's functions that lay out a room. */
export type LayOut = (workspace: SurfaceWorkspace, ...room: Room) => number;

export class SurfaceWorkspace extends Workspace<SurfaceKernel, SurfaceWorkspaceRecord> {
  readonly #surfaceJob: Uint8Array;

  constructor(memory: WebAssembly.Memory) {
    super(surfaceModule(), memory, 0, SurfaceWorkspaceRecord, SURFACE_WORKSPACE_BYTES);
    this.#surfaceJob = new Uint8Array(this.buffer, this.records.surfaceJob.at, SURFACE_JOB_BYTES);
  }

  loadSurfaceJob(bytes: Uint8Array): void {
    this.#surfaceJob.set(bytes);
  }
}

const surfaceModule = /* @__PURE__ */ lazyModule(binary);
const workspaces = /* @__PURE__ */ new WeakMap<WasmMemory, SurfaceWorkspace>();
let measuring: SurfaceWorkspace | undefined;
let heap: Heap | undefined;

/** Two binaries cannot share a memory, since each keeps its constants at the start. */
export function surfaceHeap(): Heap {
  heap ??= new Heap(SURFACE_WORKSPACE_BYTES, 1, false);
  return heap;
}

/** A memory's workspace; without one, a small one for measuring rooms. Throws if the kernel cannot run here. */
export function workspaceIn(memory?: WasmMemory): SurfaceWorkspace {
  if (!memory) {
    surfaceModule();
    measuring ??= new SurfaceWorkspace(smallestMemory(SURFACE_WORKSPACE_BYTES));
    return measuring;
  }
  const workspace = workspaces.get(memory) ?? new SurfaceWorkspace(memory.native);
  workspaces.set(memory, workspace);
  return workspace;
}

export function readXyz(positions: Positions): Vertices {
  const vertices = readPositions(positions);
  if (vertices.components === 3) return vertices;
  throw new TypeError('positions is homogeneous, but surfaces and segments take only x y z. Divide by w first.');
}
