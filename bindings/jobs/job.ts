// A job is a call after its checks: a record for the kernel, and what memory the record needs.

import { Element, LensModel, type Opcode, Shape } from '../../assembly/enums.js';
import { type BoundsValues, JOB_BYTES, JobRecord, type PickedValues, type SnappedValues } from '../../build/records.js';
import type { CameraLike } from '../arguments/camera.js';
import type { Lens } from '../arguments/lens.js';
import type { VertexType } from '../arguments/positions.js';
import { writeLens } from './lens.js';

/** What a job gives. Its `kind` is all that the front ends know of an operation. */
export interface Output {
  /** The method's name. A mesh keeps one result for each. */
  readonly name: string;
  /** Numbers for each vertex, a list of indices, a raster, or a summary. */
  readonly kind: 'vertices' | 'indices' | 'raster' | 'summary';
  /** The type of each array of the result, and their names if the result is an object. */
  readonly elements: readonly Element[];
  readonly names?: readonly string[];
  /** The most elements that a vertex adds to each array. */
  readonly width: number;
  /** The float32s, or as many bytes, that a mesh keeps for each vertex: enough for any options. */
  readonly room?: number;
}

export const RASTER: Output = {
  name: 'depthMap',
  kind: 'raster',
  elements: [Element.Float32, Element.Int32],
  names: ['depth', 'index'],
  width: 0,
};

/** What one thread has found: the field of the kernel's `Results` that has the output's name. */
export type Summary = PickedValues | SnappedValues | BoundsValues;

/** Plain data, so that a worker can be sent it. */
export interface Job {
  /** The kernel's `Job` record. */
  bytes: Uint8Array;
  output: Output;
  /** Bytes of the polygon table, or 0, and the corners that start it. */
  polygonBytes: number;
  corners?: Float64Array;
  /** Cells of the raster, or 0. */
  cells: number;
  /** The job that draws the raster first, for a job that reads it. */
  occluders?: Job;
  /** The most `searchedShare` at which a search beats a sweep. 0 if the job cannot use a tree, and Infinity if it always does. */
  treeShare: number;
}

/** A job that is being planned, with the fields of its record. */
export interface Plan extends Job {
  readonly record: JobRecord;
}

export interface Operation<Options, Result> {
  /** Checks a call's arguments. */
  plan(vertices: VertexType, camera: CameraLike, options: Options): Plan;
  /** For a job that gives a summary: the answer, from the summary of each thread. */
  join?(summaries: readonly Summary[]): Result;
}

/** The elements that each array of a job's result needs. */
export function lengthOf({ output, cells }: Pick<Job, 'output' | 'cells'>, count: number): number {
  return output.kind === 'raster' ? cells : count * output.width;
}

/** A record outside wasm memory, and its bytes. */
export function newRecord<R>(
  type: new (buffer: ArrayBufferLike, at: number) => R,
  size: number,
): { record: R; bytes: Uint8Array } {
  const bytes = new Uint8Array(size);
  return { record: new type(bytes.buffer, 0), bytes };
}

let scratch: { record: JobRecord; bytes: Uint8Array } | undefined;

/** Starts a job with no shape and no occlusion. All share one record, so a job that outlives its call must go through `keep`. */
export function startJob(opcode: Opcode, output: Output, lens: Lens | undefined): Plan {
  scratch ??= newRecord(JobRecord, JOB_BYTES);
  const { record, bytes } = scratch;
  record.opcode = opcode;
  if (lens) writeLens(record, lens);
  else record.lensModel = LensModel.None;
  record.shape = Shape.Rect;
  record.selection.occludes = false;
  return { record, bytes, output, polygonBytes: 0, corners: undefined, cells: 0, occluders: undefined, treeShare: 0 };
}

let head: Uint8Array | undefined;

/** Ends a job's bytes after its `projection`. A plain projection reads no more, and a small call saves the copying. */
export function endAfterProjection(job: Plan): void {
  head ??= job.bytes.subarray(0, job.record.drawing.at);
  job.bytes = head;
}

export function keep({ bytes, output, polygonBytes, corners, cells, occluders, treeShare }: Job): Job {
  return {
    bytes: bytes.slice(),
    output,
    polygonBytes,
    corners,
    cells,
    occluders: occluders && keep(occluders),
    treeShare,
  };
}
