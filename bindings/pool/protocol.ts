// The messages between a pool and its workers. A worker answers each request once, in order.

import type { Region } from '../../build/records.js';
import type { FloatArray, NumberArray } from '../arguments/arrays.js';
import type { MeshLayout, VertexType } from '../arguments/positions.js';
import type { Job, Summary } from '../jobs/job.js';

export interface Setup {
  /** This worker's place in the pool. */
  index: number;
  /** In shared mode: the counters by which the workers divide a sweep. */
  control?: Int32Array;
}

/** Where a job's data lies in shared mode. Memories go by the numbers that they were attached under. */
export interface Place {
  job: Job;
  /** The memory to run in, and the address of the job's tables there. */
  memory: number;
  tables: number;
  /** The mesh's own memory. */
  home: number;
  mesh: MeshLayout;
}

export interface Swept {
  /** Elements in each array of the whole result, from the last worker to finish, and 0 from the others. */
  length: number;
  summary?: Summary;
}

export interface SharedSteps {
  attach(input: { id: number; memory: WebAssembly.Memory }): void;
  detach(id: number): void;
  indexPolygon(input: Place): void;
  buildTree(input: { home: number; mesh: MeshLayout; room: Region }): void;
  /** Gives the number of vertices that widened a box. */
  refitTree(input: { home: number; tree: number; first: number; count: number }): number;
  /**
   * Takes ranges of the mesh until none is left. `result` is a room in the mesh's memory.
   * A job that draws uses this worker's layer. Where a search beats a sweep by so many `workers`,
   * the first does it alone.
   */
  sweep(input: Place & { workers: number; result?: Region }): Swept;
  /** Merges this worker's stripe of every layer into the first. */
  merge(input: Place & { layers: number }): void;
  /** Copies a result, to new arrays unless given some. */
  copy(input: { arrays: readonly NumberArray[]; into?: NumberArray[] }): NumberArray[];
}

/** A result on its way from worker to worker, and how many elements of each array are written. */
export interface Relayed {
  arrays: NumberArray[];
  length: number;
}

/** Each worker holds a slice of a mesh, which it knows by `id`. */
export interface TransferSteps {
  /** `base` is the index in the whole mesh at which this slice starts. */
  store(input: { id: number; type: VertexType; isStatic: boolean; base: number; positions?: FloatArray }): void;
  write(input: { id: number; first: number; positions: FloatArray }): void;
  hide(input: { id: number; bits?: Uint8Array }): void;
  prepare(id: number): void;
  drop(id: number): void;
  /** Gives the numbers of the slice's vertices `first` to `end`, in `carrier` if that is large enough. */
  fill(input: { id: number; job: Job; first: number; end: number; carrier?: ArrayBuffer }): NumberArray[];
  /**
   * Runs a job into `arrays`, and gives them back. Without them, the slice keeps its result for
   * `append`. `nearest` is the depth of the whole mesh's occluders.
   */
  compute(input: { id: number; job: Job; nearest?: NumberArray; arrays?: NumberArray[] }): Relayed | undefined;
  /** Adds the result that the slice has kept to that of the slices before it. */
  append(input: Relayed & { job: Job }): Relayed;
  summarize(input: { id: number; job: Job; nearest?: NumberArray }): Summary;
}

/** All that a worker can be asked to do. */
type Steps = { start(setup: Setup): void } & SharedSteps & TransferSteps;

export type StepName = keyof Steps;
export type StepInput<S extends StepName> = Parameters<Steps[S]>[0];
export type StepOutput<S extends StepName> = ReturnType<Steps[S]>;

export interface Request {
  /** The step. The key sets these messages apart from any others that a worker sees. */
  nearplane: StepName;
  input: unknown;
}

export type Reply =
  { nearplane: 'done'; output: unknown } | { nearplane: 'failed'; error: unknown } | { nearplane: 'closed' };

/** Slots of the control array. */
export enum Control {
  /** The next range that nobody has taken. */
  Next,
  /** Workers that have not finished. */
  Working,
  /** From here on, the length of each range's list of indices. */
  Lengths,
}

/** Slots enough for the largest mesh that a memory holds. */
export const CONTROL_SLOTS = 8192;

/** The buffers to hand over with some arrays: each once, and none that is shared. */
export function buffersOf(arrays: readonly NumberArray[] = []): ArrayBuffer[] {
  const buffers = new Set(arrays.map(({ buffer }) => buffer));
  return [...buffers].filter((buffer): buffer is ArrayBuffer => buffer[Symbol.toStringTag] === 'ArrayBuffer');
}
