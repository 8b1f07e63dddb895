// Runs jobs on the calling thread.

import { type FloatArray, floatType } from '../jobs/arrays.js';
import type { ArrayJob, Job, Kind, Results } from '../jobs/job.js';
import { trim } from '../jobs/output.js';
import type { Source } from '../jobs/positions.js';
import type { DepthMap } from '../jobs/queries.js';
import { Arena, type Region } from './arena.js';
import { Heap } from './heap.js';
import { kernelModule } from './kernel.js';
import { Lane } from './lane.js';
import { rasterView, tableBytes } from './tables.js';

/** Vertices to run over. */
interface Subject {
  readonly source: Source;
  /** The memory that they are in, if they are in one. */
  readonly arena?: Arena;
  /** The index of the first, if they are a slice of a larger mesh. */
  readonly base?: number;
}

let heap: Heap | undefined;
let lanes: WeakMap<Arena, Lane> | undefined;
let stagingLane: Lane | undefined;

/** This thread's unshared memories. Throws if the kernel cannot run here. */
export function localHeap(): Heap {
  kernelModule();
  heap ??= new Heap(1, false);
  return heap;
}

/** The lane of a memory; without one, the small fixed memory that one-shot calls stream through. */
export function laneOf(arena?: Arena): Lane {
  if (!arena) {
    stagingLane ??= new Lane(kernelModule(), new Arena(0, 1, false).memory, 0);
    return stagingLane;
  }
  lanes ??= new WeakMap();
  let lane = lanes.get(arena);
  if (!lane) {
    lane = new Lane(kernelModule(), arena.memory, 0);
    lanes.set(arena, lane);
  }
  return lane;
}

/** Vertices `first` to `end` of a source, packed into a new array. */
export function packed(source: Source, first: number, end: number): FloatArray {
  const array = new (floatType(source.double))((end - first) * source.components);
  laneOf().pack(source, first, end, array);
  return array;
}

function pass(lane: Lane, job: Job, record: Float64Array, { source, base = 0 }: Subject, tables: number): void {
  lane.begin(job, record, tables, 0);
  lane.sweep(source, 0, source.count, base);
}

/**
 * Runs a job into `array`, and returns the part written. The kernel writes straight to an array
 * that is `ours`. `nearest` stands in for drawing the job's occluders.
 */
export function fill<K extends Kind>(
  job: ArrayJob<K>,
  subject: Subject,
  array: Results[K],
  ours: boolean,
  nearest?: Float32Array,
): Results[K] {
  const { source, arena, base = 0 } = subject;
  const region = job.corners || job.occluders ? localHeap().allocateTables(tableBytes(job, 1), arena) : undefined;
  try {
    const lane = laneOf(region?.arena ?? arena);
    const tables = region?.address ?? 0;
    lane.indexPolygon(job, tables);
    if (nearest) rasterView(job, lane.buffer, tables).depth.set(nearest);
    else if (job.occluders) pass(lane, job, job.occluders, subject, tables);
    lane.begin(job, job.record, tables, 0);
    const target = { array, kind: job.kind, width: job.width, direct: ours && array.buffer === lane.buffer };
    return trim(array, lane.sweep(source, 0, source.count, base, target));
  } finally {
    if (region) localHeap().release(region);
  }
}

export function summarize(job: Job, subject: Subject): Float64Array {
  const lane = laneOf(subject.arena);
  pass(lane, job, job.record, subject, 0);
  return lane.summary();
}

/** Draws into a region, and returns views of it. */
export function draw(job: Job, subject: Subject, { arena, address }: Region): DepthMap {
  pass(laneOf(arena), job, job.record, subject, address);
  return rasterView(job, arena.memory.buffer, address);
}

/** Draws into a region that is released once `use` has read it. */
export function drawBriefly<T>(job: Job, subject: Subject, use: (map: DepthMap) => T): T {
  const region = localHeap().allocateTables(tableBytes(job, 1), subject.arena);
  try {
    return use(draw(job, subject, region));
  } finally {
    localHeap().release(region);
  }
}
