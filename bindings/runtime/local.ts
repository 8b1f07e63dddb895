// Runs jobs on the calling thread.

import { POINT_WORKSPACE_BYTES } from '../../build/records.js';
import { type FloatArray, floatType, type NumberArray, trim } from '../arguments/arrays.js';
import type { MeshLayout, Vertices } from '../arguments/positions.js';
import type { Job, Summary } from '../jobs/job.js';
import { copyInto } from '../jobs/results.js';
import { type Allocation, Heap } from './heap.js';
import { kernelModule } from './point-binary.js';
import { PointWorkspace, type Target } from './point-workspace.js';
import { rasterArrays, tableBytes } from './tables.js';
import { smallestMemory, type WasmMemory } from './wasm-memory.js';

let heap: Heap | undefined;
let workspaces: WeakMap<WasmMemory, PointWorkspace> | undefined;
let staging: PointWorkspace | undefined;

/** This thread's unshared memories. Throws if the kernel cannot run here. */
export function localHeap(): Heap {
  // While there is room for it, so that one-shot calls still work once meshes have taken the rest.
  workspaceOf();
  heap ??= new Heap(POINT_WORKSPACE_BYTES, 1, false);
  return heap;
}

/** This thread's workspace in a memory; without one, in the small memory that one-shot calls stream through. */
export function workspaceOf(memory?: WasmMemory): PointWorkspace {
  if (!memory) {
    staging ??= new PointWorkspace(kernelModule(), smallestMemory(POINT_WORKSPACE_BYTES), 0);
    return staging;
  }
  workspaces ??= new WeakMap();
  let workspace = workspaces.get(memory);
  if (!workspace) {
    workspace = new PointWorkspace(kernelModule(), memory.native, 0);
    workspaces.set(memory, workspace);
  }
  return workspace;
}

/** Vertices `first` to `end`, packed into a new array. */
export function packed(vertices: Vertices, first: number, end: number): FloatArray {
  const array = new (floatType(vertices.double))((end - first) * vertices.components);
  workspaceOf().pack(vertices, first, end, array);
  return array;
}

/** Runs a job, without its occluders, over all the vertices. Returns the elements written to each array of the target. */
function pass(workspace: PointWorkspace, job: Job, tables: number, vertices: Vertices, target?: Target): number {
  workspace.begin(job, tables);
  // A search writes only to the mesh's own memory.
  if ((!target || target.room) && workspace.searchPays(job, vertices)) {
    return workspace.search(vertices.mesh as MeshLayout, target?.room);
  }
  return workspace.sweep(job, vertices, 0, vertices.count, target);
}

/** What a job gives on one thread: the arrays of its result, or its summary alone. */
export type Outcome = NumberArray[] | [Summary];

/**
 * Runs a job in the memory of its tables, or else in `home`, where the vertices are, and returns its
 * outcome. `nearest` stands in for drawing the job's occluders.
 */
export function executeWith(
  job: Job,
  vertices: Vertices,
  home: WasmMemory | undefined,
  tables: Allocation | undefined,
  target?: Target,
  nearest?: NumberArray,
): Outcome {
  const workspace = workspaceOf(tables?.memory ?? home);
  const address = tables?.address ?? 0;
  const { kind } = job.output;
  workspace.indexPolygon(job, address);
  if (nearest) {
    rasterArrays(job, workspace.buffer, address)[0].set(nearest);
  } else if (job.occluders) {
    pass(workspace, job.occluders, address, vertices);
  }
  const length = pass(workspace, job, address, vertices, kind === 'raster' ? undefined : target);
  if (kind === 'raster') {
    const raster = rasterArrays(job, workspace.buffer, address);
    return target ? copyInto(target.arrays, raster) : raster;
  }
  if (!target) return [workspace.summary(job)];
  const { arrays } = target;
  return arrays.length === 1 ? [trim(arrays[0], length)] : arrays.map((array) => trim(array, length));
}

/** The same, with tables that last for the call. */
export function execute(
  job: Job,
  vertices: Vertices,
  home?: WasmMemory,
  target?: Target,
  nearest?: NumberArray,
): Outcome {
  const bytes = tableBytes(job, 1);
  if (bytes === 0) return executeWith(job, vertices, home, undefined, target);
  const tables = localHeap().allocateTables(bytes, home);
  try {
    return executeWith(job, vertices, home, tables, target, nearest);
  } finally {
    localHeap().release(tables);
  }
}
