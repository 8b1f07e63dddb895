// Shared mode: a mesh and its results lie in one shared memory, and workers take ranges of it.

import type { Region } from '../../build/records.js';
import { type FloatArray, type NumberArray, trim } from '../arguments/arrays.js';
import type { VertexType, Vertices } from '../arguments/positions.js';
import type { Job, Summary } from '../jobs/job.js';
import type { Allocation } from '../runtime/heap.js';
import { MeshData } from '../runtime/mesh-data.js';
import { RANGE } from '../runtime/point-workspace.js';
import { rasterArrays, tableBytes } from '../runtime/tables.js';
import type { Backend } from './backend.js';
import { buffersOf, Control, type Place, type Swept } from './protocol.js';
import type { SharedMemories } from './shared-memories.js';
import type { Thread } from './thread.js';
import { allOf } from './workers.js';

/** The most cells in all the layers of one raster, unless one layer alone is larger. */
const LAYERED_CELLS = 2 ** 25;

function alwaysSearches({ job, mesh, memory, home }: Place): boolean {
  return mesh.tree !== 0 && memory === home && job.treeShare === Infinity;
}

export class SharedBackend implements Backend {
  readonly type: VertexType;
  readonly #memories: SharedMemories;
  readonly #data: MeshData;
  /** As many as there are ranges to take. */
  readonly #threads: Thread[];

  constructor(memories: SharedMemories, contents: Vertices | VertexType, isStatic: boolean) {
    this.#memories = memories;
    this.#data = new MeshData(memories.heap, contents, isStatic);
    this.type = this.#data.layout;
    this.#threads = memories.workers.threads.slice(0, Math.max(1, Math.ceil(contents.count / RANGE)));
  }

  get positions(): FloatArray | undefined {
    return this.#data.positions;
  }

  async run(job: Job, into?: NumberArray[]): Promise<NumberArray[] | Summary[]> {
    if (this.#data.tree) await this.prepare(job);
    const arrays = await (job.output.kind === 'raster' ? this.#runRaster(job) : this.#runWithTables(job));
    return into ? this.#threads[0].call('copy', { arrays: arrays as NumberArray[], into }, buffersOf(into)) : arrays;
  }

  copy(arrays: readonly NumberArray[]): Promise<NumberArray[]> {
    return this.#threads[0].call('copy', { arrays });
  }

  async write(vertices: Vertices, first: number): Promise<void> {
    const { tree, memory } = this.#data;
    const { count } = vertices;
    this.#data.write(vertices, first);
    if (!tree?.wantsRefit(count)) return;
    const home = await this.#memories.idOf(memory);
    tree.didRefit(await this.#threads[0].call('refitTree', { home, tree: tree.room.address, first, count }));
  }

  async hide(bits: Uint8Array | undefined): Promise<void> {
    this.#data.hide(bits);
  }

  async prepare(job?: Job): Promise<void> {
    const { tree, memory, layout } = this.#data;
    if (!tree?.wantsBuild(job)) return;
    await this.#threads[0].call('buildTree', {
      home: await this.#memories.idOf(memory),
      mesh: layout,
      room: tree.room,
    });
    tree.didBuild();
  }

  async release(): Promise<void> {
    this.#data.release();
  }

  async #runRaster(job: Job): Promise<NumberArray[]> {
    const tables = this.#data.rasterOf(job, this.#layersOf(job));
    await this.#draw(await this.#placeOf(job, tables));
    return rasterArrays(job, tables.memory.native.buffer, tables.address);
  }

  async #runWithTables(job: Job): Promise<NumberArray[] | Summary[]> {
    const { heap } = this.#memories;
    const bytes = tableBytes(job, this.#layersOf(job));
    const tables = bytes > 0 ? heap.allocateTables(bytes, this.#data.memory) : undefined;
    try {
      // The corners and the other job need not travel with every step.
      const place = await this.#placeOf({ ...job, corners: undefined, occluders: undefined }, tables);
      if (job.corners) await this.#threads[0].call('indexPolygon', { ...place, job });
      if (job.occluders) await this.#draw({ ...place, job: job.occluders });
      const result = job.output.kind === 'summary' ? undefined : this.#data.resultOf(job.output);
      const reports = await this.#sweep(place, this.#threads.length, result?.room);
      const length = Math.max(...reports.map((report) => report.length));
      return result?.arrays.map((array) => trim(array, length)) ?? reports.map(({ summary }) => summary as Summary);
    } finally {
      if (tables) heap.release(tables);
    }
  }

  /** Each drawing worker has a layer to clear and merge, which pays only with vertices enough. */
  #layersOf({ cells }: Job): number {
    const worthwhile = Math.min((4 * this.#data.layout.count) / cells, LAYERED_CELLS / cells);
    return cells === 0 ? 0 : Math.max(1, Math.min(this.#threads.length, Math.floor(worthwhile)));
  }

  /** A job runs in the memory that holds its tables. */
  async #placeOf(job: Job, tables: Allocation | undefined): Promise<Place> {
    const home = await this.#memories.idOf(this.#data.memory);
    const memory = tables ? await this.#memories.idOf(tables.memory) : home;
    return { job, memory, tables: tables?.address ?? 0, home, mesh: this.#data.layout };
  }

  #sweep(place: Place, most: number, result?: Region): Promise<Swept[]> {
    // For a job that always searches, there is no use in waking the others.
    const workers = alwaysSearches(place) ? 1 : most;
    const { control } = this.#memories;
    Atomics.store(control, Control.Next, 0);
    Atomics.store(control, Control.Working, workers);
    return allOf(this.#threads.slice(0, workers).map((thread) => thread.call('sweep', { ...place, workers, result })));
  }

  async #draw(place: Place): Promise<void> {
    const layers = alwaysSearches(place) ? 1 : this.#layersOf(place.job);
    await this.#sweep(place, layers);
    if (layers === 1) return;
    await allOf(this.#threads.slice(0, layers).map((thread) => thread.call('merge', { ...place, layers })));
  }
}
