// A job is a call after its checks: a record for the kernel, and what memory the record needs.

import { type Element, Field, type Opcode } from '../../assembly/record.js';
import type { NumberArray } from '../arguments/arrays.js';
import type { CameraLike } from '../arguments/camera.js';
import type { VertexType } from '../arguments/positions.js';

/** What a job gives. Its `kind` is all that the front ends know of an operation. */
export interface Output {
  /** The method's name. A mesh keeps one result for each. */
  readonly name: string;
  /** Numbers for each vertex, a list of indices, a raster, or the record's summary. */
  readonly kind: 'vertices' | 'indices' | 'raster' | 'summary';
  /** The type of each array of the result, and their names if the result is an object. */
  readonly elements: readonly Element[];
  readonly names?: readonly string[];
  /** The most elements that a vertex adds to each array. */
  readonly width: number;
  /** The float32s, or as many bytes, that a mesh keeps for each vertex: enough for any options. */
  readonly room?: number;
}

/** Plain data, so that a worker can be sent it. */
export interface Job {
  record: Float64Array;
  output: Output;
  /** Bytes of the polygon table, or 0, and the corners that start it. */
  polygonBytes: number;
  corners?: Float64Array;
  /** Cells of the raster, or 0. */
  cells: number;
  /** The record that draws the raster first, for a job that reads it. */
  occluders?: Float64Array;
}

export interface Operation<Options, Result> {
  /** Checks a call's arguments. */
  plan(vertices: VertexType, camera: CameraLike, options: Options): Job;
  /** For a job that gives a summary: the answer, from the summary of each thread. */
  join?(summaries: readonly NumberArray[]): Result;
}

/** The elements that each array of a job's result needs. */
export function lengthOf({ output, cells }: Job, count: number): number {
  return output.kind === 'raster' ? cells : count * output.width;
}

let scratch: Float64Array | undefined;

/** Starts a job. All share one record, so a job that outlives its call must go through `keep`. */
export function startJob(opcode: Opcode, output: Output, { double, components }: VertexType): Job {
  scratch ??= new Float64Array(Field.Count);
  const record = scratch;
  // The other slots are written before they are read.
  for (let slot = Field.Opcode; slot < Field.SummaryEnd; slot++) record[slot] = 0;
  record[Field.Opcode] = opcode;
  record[Field.Length] = Field.SummaryEnd;
  record[Field.Double] = double ? 1 : 0;
  record[Field.Components] = components;
  return { record, output, polygonBytes: 0, corners: undefined, cells: 0, occluders: undefined };
}

export function keep(job: Job): Job {
  return { ...job, record: job.record.slice(), occluders: job.occluders?.slice() };
}
