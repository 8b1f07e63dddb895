// A job is a call after its checks: a record for the kernel, and what memory the record needs.

import { Field, type Operation } from '../../assembly/record.js';
import type { ArrayType } from './arrays.js';
import type { Packing } from './positions.js';

export interface Job {
  record: Float64Array;
  /** Bytes of the polygon table, or 0, and the corners that start it. */
  polygonBytes: number;
  corners?: Float64Array;
  /** Cells of the raster, or 0. */
  cells: number;
  /** The record that draws the raster first, for a job that reads it. */
  occluders?: Float64Array;
}

/** The array that each operation with a result for each vertex, or a list of them, gives. */
export interface Results {
  project: Float32Array;
  unproject: Float64Array;
  classify: Uint8Array;
  cull: Uint32Array;
  select: Uint32Array;
}

export type Kind = keyof Results;
export type ResultArray = Results[Kind];

export const RESULT_TYPES: { [K in Kind]: ArrayType<Results[K]> } = {
  project: Float32Array,
  unproject: Float64Array,
  classify: Uint8Array,
  cull: Uint32Array,
  select: Uint32Array,
};

export interface ArrayJob<K extends Kind = Kind> extends Job {
  kind: K;
  /** The most elements of result that a vertex gives. */
  width: number;
}

/** Whether the result is a list of indices, whose length is known only afterwards. */
export function isList(kind: Kind): boolean {
  return kind === 'cull' || kind === 'select';
}

let scratch: Float64Array | undefined;

/** Starts a record. All jobs share it, so one that outlives its call must go through `keep`. */
export function startRecord(operation: Operation, { double, components }: Packing): Float64Array {
  scratch ??= new Float64Array(Field.Count);
  // The views, which come first, are written before they are read.
  for (let slot = Field.Operation; slot < Field.Count; slot++) scratch[slot] = 0;
  scratch[Field.Operation] = operation;
  scratch[Field.Double] = Number(double);
  scratch[Field.Components] = components;
  return scratch;
}

export function keep<J extends Job>(job: J): J {
  return { ...job, record: job.record.slice() };
}
