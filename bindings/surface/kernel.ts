// The surfaces' own binary, and the memories that it runs in.

import binary from '../../build/surface.wasm';
import { type Positions, readPositions, type Vertices } from '../arguments/positions.js';
import { Heap } from '../runtime/heap.js';
import { instantiate, type Kernel, lazyModule } from '../runtime/kernel.js';
import { smallestMemory, type WasmMemory } from '../runtime/wasm-memory.js';
import { Workspace } from '../runtime/workspace.js';

/** Its exports, each of which is described in assembly/triangles/. */
export type SurfaceKernel = Kernel & {
  countUp(list: number, count: number): void;
  findIndexPast(list: number, count: number, limit: number): number;
  buildTriangleTree(job: number, tree: number): void;
  fitTriangleTree(tree: number, vertices: number): void;
  projectCorners(job: number, vertices: number): void;
  drawTriangles(job: number): void;
  boundTriangles(job: number): void;
  pickTriangle(job: number, x: number, y: number): number;
  selectTriangles(job: number, output: number): number;
  selectPoints(job: number, points: number, output: number, count: number): number;
  dropHiddenByRays(job: number, list: number, count: number): number;
  dropHiddenByGrid(job: number, list: number, count: number, spare: number): number;
  markWinners(job: number): void;
  findCentroids(tree: number, list: number, count: number, points: number): void;
  keepMarked(tree: number, list: number, count: number, seen: number, seenCount: number): number;
  projectSegments(job: number, positions: number, indices: number, output: number, count: number): void;
};

export type SurfaceWorkspace = Workspace<SurfaceKernel>;

const surfaceModule = /* @__PURE__ */ lazyModule(binary);
const workspaces = /* @__PURE__ */ new WeakMap<WasmMemory, SurfaceWorkspace>();
let heap: Heap | undefined;

/** Two binaries cannot share a memory, since each keeps its constants at the start. Throws if this one cannot run here. */
export function surfaceHeap(): Heap {
  if (!heap) instantiate(surfaceModule(), smallestMemory());
  heap ??= new Heap(1, false);
  return heap;
}

export function workspaceIn(memory: WasmMemory): SurfaceWorkspace {
  const workspace = workspaces.get(memory) ?? new Workspace<SurfaceKernel>(surfaceModule(), memory.native, 0);
  workspaces.set(memory, workspace);
  return workspace;
}

export function readXyz(positions: Positions): Vertices {
  const vertices = readPositions(positions);
  if (vertices.components === 3) return vertices;
  throw new TypeError('positions is homogeneous, but surfaces and segments take only x y z. Divide by w first.');
}
