// A pool's mesh: checks each call at once, runs it in turn, and decides who owns its result.

import { type ArrayJob, type Job, keep, type Results } from '../jobs/job.js';
import { checkDepthMapOut, checkOut, copyDepthMapInto, copyInto } from '../jobs/output.js';
import { type Packing, type Positions, packedSource } from '../jobs/positions.js';
import {
  type DepthMap,
  type DepthMapOptions,
  joinBounds,
  joinPicks,
  type PickOptions,
  planBounds,
  planDepthMap,
  planPick,
  planSelect,
  type ScreenBounds,
  type ScreenOptions,
  type SelectOptions,
} from '../jobs/queries.js';
import {
  type ClassifyOptions,
  type CullOptions,
  type ProjectOptions,
  planFrustumTest,
  planProject,
} from '../jobs/transforms.js';
import type { MatrixLike } from '../matrices/matrix.js';
import { packed } from '../runtime/local.js';
import { disposedError, type MeshKind, readUpdate } from '../runtime/storage.js';
import type { Backend } from './backend.js';
import type { Crew } from './crew.js';

/**
 * A `Mesh` whose methods run on a pool. Calls run in the order made, with the matrix and options
 * as they were at the call, and bad arguments reject. An array that a method gives lasts until
 * that method is next called on this mesh; a call that was already queued never overwrites it.
 */
export interface PoolMesh<Floats = Float32Array | Float64Array> {
  /** The number of vertices. */
  readonly count: number;
  /** The live vertices in shared mode, and `undefined` in transfer mode. Write between calls. */
  readonly positions: Floats | undefined;
  project(matrix: MatrixLike, options?: ProjectOptions): Promise<Float32Array>;
  classify(matrix: MatrixLike, options?: ClassifyOptions): Promise<Uint8Array>;
  cull(matrix: MatrixLike, options?: CullOptions): Promise<Uint32Array>;
  select(matrix: MatrixLike, options: SelectOptions): Promise<Uint32Array>;
  pick(matrix: MatrixLike, options: PickOptions): Promise<number>;
  depthMap(matrix: MatrixLike, options: DepthMapOptions): Promise<DepthMap>;
  screenBounds(matrix: MatrixLike, options: ScreenOptions): Promise<ScreenBounds | null>;
  /** Replaces vertices from index `first` on (0 unless given). `positions` is read at the call. */
  update(positions: Positions, first?: number): Promise<void>;
  /** Frees the memory once the calls already made have finished. It never rejects. */
  dispose(): Promise<void>;
}

export class QueuedMesh implements PoolMesh {
  readonly count: number;
  readonly #crew: Crew;
  readonly #packing: Packing;
  #backend: Backend | undefined;
  #disposal: Promise<void> | undefined;
  /** The unsettled calls, by what they will overwrite. */
  readonly #pending: string[] = [];

  constructor(crew: Crew, backend: Backend, { count, components, double }: Packing) {
    this.count = count;
    this.#crew = crew;
    this.#backend = backend;
    this.#packing = { count, components, double };
  }

  get positions(): Float32Array | Float64Array | undefined {
    return this.#live.positions;
  }

  async project(matrix: MatrixLike, options: ProjectOptions = {}): Promise<Float32Array> {
    return this.#fill(planProject(this.#packing, matrix, options), options.out);
  }

  async classify(matrix: MatrixLike, options: ClassifyOptions = {}): Promise<Uint8Array> {
    return this.#fill(planFrustumTest('classify', this.#packing, matrix, options), options.out);
  }

  async cull(matrix: MatrixLike, options: CullOptions = {}): Promise<Uint32Array> {
    return this.#fill(planFrustumTest('cull', this.#packing, matrix, options), options.out);
  }

  async select(matrix: MatrixLike, options: SelectOptions): Promise<Uint32Array> {
    return this.#fill(planSelect(this.#packing, matrix, options), options.out);
  }

  async pick(matrix: MatrixLike, options: PickOptions): Promise<number> {
    return joinPicks(await this.#summarize(planPick(this.#packing, matrix, options)));
  }

  async screenBounds(matrix: MatrixLike, options: ScreenOptions): Promise<ScreenBounds | null> {
    return joinBounds(await this.#summarize(planBounds(this.#packing, matrix, options)));
  }

  async depthMap(matrix: MatrixLike, options: DepthMapOptions): Promise<DepthMap> {
    const job = keep(planDepthMap(this.#packing, matrix, options));
    const { out } = options;
    checkDepthMapOut(out, job.cells);
    return this.#enqueue('depthMap', async (backend) => {
      const map = await backend.draw(job);
      if (out) {
        checkDepthMapOut(out, job.cells);
        return copyDepthMapInto(out, map);
      }
      return this.#isThreatened('depthMap')
        ? { depth: await backend.copy(map.depth), index: await backend.copy(map.index) }
        : map;
    });
  }

  async update(positions: Positions, first = 0): Promise<void> {
    const source = readUpdate(this.#packing, positions, first);
    if (this.#pending.length === 0) {
      this.#crew.checkOpen();
      return this.#crew.follow(this.#live.write(source, first));
    }
    // Earlier calls still need the old vertices, and the caller may reuse its array meanwhile.
    const copy = packedSource(packed(source, 0, source.count), source.components);
    return this.#enqueue('update', (backend) => backend.write(copy, first));
  }

  dispose(): Promise<void> {
    // A closed pool has let go of the memory already.
    this.#disposal ??= this.#enqueue('dispose', (backend) => backend.release()).catch(() => {});
    this.#backend = undefined;
    return this.#disposal;
  }

  get #live(): Backend {
    if (!this.#backend) throw disposedError();
    return this.#backend;
  }

  async #enqueue<T>(name: string, task: (backend: Backend) => Promise<T>): Promise<T> {
    const backend = this.#live;
    const result = this.#crew.enqueue(() => task(backend));
    this.#pending.push(name);
    try {
      return await result;
    } finally {
      this.#pending.shift();
    }
  }

  /** Whether a call behind the running one will overwrite or free its result. */
  #isThreatened(name: string): boolean {
    return this.#pending.includes(name, 1) || this.#disposal !== undefined;
  }

  #summarize(planned: Job): Promise<Float64Array[]> {
    const job = keep(planned);
    return this.#enqueue('summary', (backend) => backend.summarize(job));
  }

  #fill<K extends MeshKind>(planned: ArrayJob<K>, out: Results[K] | undefined): Promise<Results[K]> {
    const job = keep(planned);
    checkOut(out, job, this.count);
    return this.#enqueue(job.kind, async (backend) => {
      const result = await backend.fill(job);
      // `out` is written only once the whole result is there, and may have been detached by now.
      checkOut(out, job, this.count);
      if (out) return copyInto(out, result);
      return this.#isThreatened(job.kind) ? backend.copy(result) : result;
    });
  }
}
