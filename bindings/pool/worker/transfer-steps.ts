// What a worker does in transfer mode, where it holds a slice of each mesh.

import type { FloatArray } from '../../jobs/arrays.js';
import { type ArrayJob, type Job, RESULT_TYPES, type ResultArray } from '../../jobs/job.js';
import { type Packing, packedSource } from '../../jobs/positions.js';
import { drawBriefly, fill, localHeap, summarize } from '../../runtime/local.js';
import { Storage } from '../../runtime/storage.js';

/** A `carrier` is a buffer to send the result back in, if it is large enough. */
export interface TransferSteps {
  /** `first` is the index in the whole mesh at which this slice starts. */
  store(input: { id: number; packing: Packing; first: number; positions?: FloatArray }): void;
  write(input: { id: number; first: number; positions: FloatArray }): void;
  drop(id: number): void;
  /** `nearest` is the depth of the whole mesh's occluders. */
  fill(input: { id: number; job: ArrayJob; nearest?: Float32Array; carrier?: ArrayBuffer }): ResultArray;
  summarize(input: { id: number; job: Job }): Float64Array;
  /** Gives the raster's bytes: the depths, then the indices. */
  draw(input: { id: number; job: Job; carrier?: ArrayBuffer }): ArrayBuffer;
}

function fitting(carrier: ArrayBuffer | undefined, bytes: number): ArrayBuffer {
  return carrier && carrier.byteLength >= bytes ? carrier : new ArrayBuffer(bytes);
}

export function transferSteps(): TransferSteps {
  const slices = new Map<number, Storage>();
  const sliceOf = (id: number): Storage => slices.get(id) as Storage;

  return {
    store({ id, packing, first, positions }) {
      slices.set(
        id,
        new Storage(localHeap(), positions ? packedSource(positions, packing.components) : packing, first),
      );
    },
    write({ id, first, positions }) {
      const slice = sliceOf(id);
      slice.write(packedSource(positions, slice.source.components), first);
    },
    drop(id) {
      slices.get(id)?.release();
      slices.delete(id);
    },
    fill({ id, job, nearest, carrier }) {
      const type = RESULT_TYPES[job.kind];
      const length = sliceOf(id).source.count * job.width;
      return fill(
        job,
        sliceOf(id),
        new type(fitting(carrier, length * type.BYTES_PER_ELEMENT), 0, length),
        false,
        nearest,
      );
    },
    summarize: ({ id, job }) => summarize(job, sliceOf(id)),
    draw: ({ id, job, carrier }) =>
      drawBriefly(job, sliceOf(id), ({ depth }) => {
        const buffer = fitting(carrier, job.cells * 8);
        new Uint8Array(buffer).set(new Uint8Array(depth.buffer, depth.byteOffset, job.cells * 8));
        return buffer;
      }),
  };
}
