// Transfer mode: each worker keeps a slice of a mesh, and sends its part of each result back.

import { type ArrayJob, type Job, RESULT_TYPES, type ResultArray, type Results } from '../jobs/job.js';
import { trim } from '../jobs/output.js';
import type { Packing, Source } from '../jobs/positions.js';
import type { DepthMap } from '../jobs/queries.js';
import { Slot } from '../runtime/heap.js';
import { RANGE } from '../runtime/lane.js';
import { laneOf, localHeap, packed } from '../runtime/local.js';
import type { MeshKind } from '../runtime/storage.js';
import { mergeLayer, rasterAddress, rasterView, tableBytes } from '../runtime/tables.js';
import type { Backend } from './backend.js';
import { allOf, type Crew } from './crew.js';
import type { Thread } from './thread.js';

/** The vertices that one worker holds. */
interface Slice {
  readonly thread: Thread;
  readonly first: number;
  readonly end: number;
  /** Carried the last result here, and goes back for the next, so that frames allocate nothing. */
  carrier?: ArrayBuffer;
}

let nextId = 0;

export class TransferBackend implements Backend {
  /** Settles once the workers hold the mesh. */
  readonly stored: Promise<unknown>;
  readonly #id = nextId++;
  readonly #count: number;
  readonly #slices: Slice[];
  readonly #raster = new Slot(localHeap());
  #results: Partial<Results> = {};

  constructor({ threads }: Crew, contents: Source | Packing) {
    const { count, components, double } = contents;
    const used = Math.max(1, Math.min(threads.length, Math.ceil(count / RANGE)));
    const border = (i: number): number => Math.floor((count * i) / used);
    this.#count = count;
    this.#slices = threads.slice(0, used).map((thread, i) => ({ thread, first: border(i), end: border(i + 1) }));
    this.stored = this.#each(({ thread, first, end }) => {
      const positions = 'arrays' in contents ? packed(contents, first, end) : undefined;
      const packing = { count: end - first, components, double };
      return thread.call('store', { id: this.#id, packing, first, positions }, positions && [positions.buffer]);
    });
  }

  async fill<K extends MeshKind>(job: ArrayJob<K>): Promise<Results[K]> {
    const { kind, width, occluders } = job;
    // Any worker's vertices may hide another's, so all are drawn before any is selected.
    const nearest = occluders && (await this.#nearest({ record: occluders, polygonBytes: 0, cells: job.cells }));
    const parts = await this.#each(async (slice) => {
      const carrier = takeCarrier(slice);
      const part = await slice.thread.call('fill', { id: this.#id, job, nearest, carrier }, carrier && [carrier]);
      slice.carrier = part.buffer as ArrayBuffer;
      return part;
    });

    const length = this.#count * width;
    let result: Results[K] | undefined = this.#results[kind];
    if (!result || result.length < length) result = this.#results[kind] = new RESULT_TYPES[kind](length);
    let at = 0;
    for (const part of parts) {
      result.set(part, at);
      at += part.length;
    }
    return trim(result, at);
  }

  summarize(job: Job): Promise<Float64Array[]> {
    return this.#each(({ thread }) => thread.call('summarize', { id: this.#id, job }));
  }

  draw(job: Job): Promise<DepthMap> {
    return this.#draw(job, this.#raster);
  }

  async copy<T extends ResultArray | Int32Array>(result: T): Promise<T> {
    return result.slice() as T;
  }

  async write(source: Source, start: number): Promise<void> {
    await this.#each(async ({ thread, first, end }) => {
      const from = Math.max(first, start);
      const to = Math.min(end, start + source.count);
      if (from >= to) return;
      const positions = packed(source, from - start, to - start);
      await thread.call('write', { id: this.#id, first: from - first, positions }, [positions.buffer]);
    });
  }

  async release(): Promise<void> {
    this.#raster.release();
    this.#results = {};
    await this.#each(({ thread }) => thread.call('drop', this.#id));
  }

  #each<T>(task: (slice: Slice) => Promise<T>): Promise<T[]> {
    return allOf(this.#slices.map(task));
  }

  async #draw(job: Job, slot: Slot): Promise<DepthMap> {
    const rasters = await this.#each(async (slice) => {
      const carrier = takeCarrier(slice);
      slice.carrier = await slice.thread.call('draw', { id: this.#id, job, carrier }, carrier && [carrier]);
      return new Uint8Array(slice.carrier, 0, job.cells * 8);
    });
    const { arena, address } = slot.fit(tableBytes(job, Math.min(2, rasters.length)));
    const { buffer, kernel } = laneOf(arena);
    rasters.forEach((raster, i) => {
      new Uint8Array(buffer, rasterAddress(job, address, Math.min(i, 1)), raster.length).set(raster);
      if (i > 0) mergeLayer(kernel, job, address, 1, 0, job.cells);
    });
    return rasterView(job, buffer, address);
  }

  async #nearest(job: Job): Promise<Float32Array> {
    const slot = new Slot(localHeap());
    try {
      return (await this.#draw(job, slot)).depth.slice();
    } finally {
      slot.release();
    }
  }
}

function takeCarrier(slice: Slice): ArrayBuffer | undefined {
  const { carrier } = slice;
  slice.carrier = undefined;
  return carrier;
}
