// Shared mode: a mesh and its results lie in one shared memory, and workers take ranges of it.

import type { FloatArray } from '../jobs/arrays.js';
import type { ArrayJob, Job, ResultArray, Results } from '../jobs/job.js';
import { trim } from '../jobs/output.js';
import type { Packing, Source } from '../jobs/positions.js';
import type { DepthMap } from '../jobs/queries.js';
import type { Arena, Region } from '../runtime/arena.js';
import { Heap } from '../runtime/heap.js';
import { RANGE } from '../runtime/lane.js';
import { type MeshKind, Storage } from '../runtime/storage.js';
import { rasterView, tableBytes } from '../runtime/tables.js';
import type { Backend } from './backend.js';
import { remindCollector } from './collector.js';
import { allOf, type Crew } from './crew.js';
import { CONTROL_SLOTS, Control } from './protocol.js';
import type { Place, Sweep, Swept } from './worker/shared-steps.js';

/** The most cells in all the layers of one raster, unless one layer alone is larger. */
const LAYERED_CELLS = 2 ** 25;

/** A pool's shared memories, each of which its workers know by a number. */
export class SharedMemories {
  readonly control = new Int32Array(new SharedArrayBuffer(CONTROL_SLOTS * 4));
  readonly heap: Heap;
  readonly #ids = new WeakMap<Arena, number>();
  #nextId = 0;

  constructor(
    readonly crew: Crew,
    threads: number,
  ) {
    this.heap = new Heap(threads, true, (arena) => this.#forget(arena));
  }

  /** A memory's number. The workers are sent the memory the first time. */
  async idOf(arena: Arena): Promise<number> {
    const known = this.#ids.get(arena);
    if (known !== undefined) return known;
    const id = this.#nextId++;
    await allOf(this.crew.threads.map((thread) => thread.call('attach', { id, memory: arena.memory })));
    this.#ids.set(arena, id);
    return id;
  }

  #forget(arena: Arena): void {
    remindCollector(arena.capacity);
    const id = this.#ids.get(arena);
    if (id === undefined) return;
    // This fails only if the pool has closed, which lets go of the memory too.
    void Promise.allSettled(this.crew.threads.map((thread) => thread.call('detach', id)));
  }
}

export class SharedBackend implements Backend {
  readonly positions: FloatArray;
  readonly #memories: SharedMemories;
  readonly #storage: Storage;
  /** As many workers as there are ranges to take. */
  readonly #workers: number;

  constructor(memories: SharedMemories, contents: Source | Packing) {
    this.#memories = memories;
    this.#storage = new Storage(memories.heap, contents);
    this.positions = this.#storage.positions;
    this.#workers = Math.max(1, Math.min(memories.crew.threads.length, Math.ceil(contents.count / RANGE)));
  }

  async fill<K extends MeshKind>(job: ArrayJob<K>): Promise<Results[K]> {
    const { heap, crew } = this.#memories;
    const result = this.#storage.resultOf(job);
    const layers = this.#layersOf(job);
    const bytes = tableBytes(job, layers);
    const region = bytes > 0 ? heap.allocateTables(bytes, this.#storage.arena) : undefined;
    try {
      const place = await this.#placeOf(region);
      if (job.corners) await crew.threads[0].call('indexPolygon', { job, ...place });
      // The corners and the other record need not travel with every step.
      const bare = { record: job.record, polygonBytes: job.polygonBytes, cells: job.cells };
      if (job.occluders) await this.#draw({ ...bare, record: job.occluders }, place, layers);
      const target = { kind: job.kind, width: job.width, address: result.byteOffset };
      const reports = await this.#sweep({ job: bare, ...place, target }, this.#workers);
      return trim(result, Math.max(...reports.map(({ length }) => length)));
    } finally {
      if (region) heap.release(region);
    }
  }

  async summarize(job: Job): Promise<Float64Array[]> {
    const reports = await this.#sweep({ job, ...(await this.#placeOf(undefined)) }, this.#workers);
    return reports.map(({ summary }) => summary as Float64Array);
  }

  async draw(job: Job): Promise<DepthMap> {
    const layers = this.#layersOf(job);
    const region = this.#storage.raster.fit(tableBytes(job, layers));
    await this.#draw(job, await this.#placeOf(region), layers);
    return rasterView(job, region.arena.memory.buffer, region.address);
  }

  copy<T extends ResultArray | Int32Array>(result: T): Promise<T> {
    return this.#memories.crew.threads[0].call('copy', result) as Promise<T>;
  }

  async write(source: Source, first: number): Promise<void> {
    this.#storage.write(source, first);
  }

  async release(): Promise<void> {
    this.#storage.release();
  }

  /** Each drawing worker has a layer to clear and merge, which pays only with vertices enough. */
  #layersOf({ cells }: Job): number {
    const worthwhile = Math.min((4 * this.#storage.source.count) / cells, LAYERED_CELLS / cells);
    return cells === 0 ? 0 : Math.max(1, Math.min(this.#workers, Math.floor(worthwhile)));
  }

  /** A job runs in the memory that holds its tables. */
  async #placeOf(region: Region | undefined): Promise<Place> {
    const { arena, source } = this.#storage;
    const { count, components, double } = source;
    return {
      memory: await this.#memories.idOf(region?.arena ?? arena),
      tables: region?.address ?? 0,
      mesh: { memory: await this.#memories.idOf(arena), address: this.positions.byteOffset, count, components, double },
    };
  }

  #sweep(sweep: Sweep, workers: number): Promise<Swept[]> {
    const { control, crew } = this.#memories;
    Atomics.store(control, Control.Next, 0);
    Atomics.store(control, Control.Working, workers);
    return allOf(crew.threads.slice(0, workers).map((thread) => thread.call('sweep', sweep)));
  }

  async #draw(job: Job, place: Place, layers: number): Promise<void> {
    await this.#sweep({ job, ...place }, layers);
    if (layers === 1) return;
    const threads = this.#memories.crew.threads.slice(0, layers);
    await allOf(threads.map((thread) => thread.call('merge', { job, ...place, layers })));
  }
}
