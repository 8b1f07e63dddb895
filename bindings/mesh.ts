// Resident meshes: positions and results live in wasm memory, so a frame copies nothing.

import type { ArrayJob, Results } from './jobs/job.js';
import { checkDepthMapOut, checkOut, copyDepthMapInto, safeFrom } from './jobs/output.js';
import type { Positions, Source } from './jobs/positions.js';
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
} from './jobs/queries.js';
import {
  type ClassifyOptions,
  type CullOptions,
  type ProjectOptions,
  planFrustumTest,
  planProject,
} from './jobs/transforms.js';
import type { MatrixLike } from './matrices/matrix.js';
import { draw, fill, localHeap, summarize } from './runtime/local.js';
import { disposedError, type MeshKind, readContents, readUpdate, Storage } from './runtime/storage.js';
import { tableBytes } from './runtime/tables.js';

/**
 * Vertices in wasm memory. Each operation is the function of the same name. An array that it
 * returns is a view, which this mesh's next call of the same method overwrites; pass `out`, or
 * `slice` it, to keep it longer.
 */
export interface Mesh<Floats = Float32Array | Float64Array> {
  /** The number of vertices. */
  readonly count: number;
  /**
   * The vertices, live and writable: packed x y z, or x y z w if homogeneous. They are float64 if
   * they came as float64, 32-bit integers or a plain array, and otherwise float32.
   */
  readonly positions: Floats;
  project(matrix: MatrixLike, options?: ProjectOptions): Float32Array;
  classify(matrix: MatrixLike, options?: ClassifyOptions): Uint8Array;
  cull(matrix: MatrixLike, options?: CullOptions): Uint32Array;
  select(matrix: MatrixLike, options: SelectOptions): Uint32Array;
  pick(matrix: MatrixLike, options: PickOptions): number;
  depthMap(matrix: MatrixLike, options: DepthMapOptions): DepthMap;
  screenBounds(matrix: MatrixLike, options: ScreenOptions): ScreenBounds | null;
  /** Replaces vertices from index `first` on (0 unless given), in the mesh's own float type. */
  update(positions: Positions, first?: number): void;
  /** Frees the memory. Views of it stay attached, but another mesh may overwrite them. */
  dispose(): void;
}

class LocalMesh implements Mesh {
  readonly count: number;
  #storage: Storage | undefined;

  constructor(storage: Storage) {
    this.count = storage.source.count;
    this.#storage = storage;
  }

  get positions(): Float32Array | Float64Array {
    return this.#live.positions;
  }

  project(matrix: MatrixLike, options: ProjectOptions = {}): Float32Array {
    return this.#fill(planProject(this.#source, matrix, options), options.out);
  }

  classify(matrix: MatrixLike, options: ClassifyOptions = {}): Uint8Array {
    return this.#fill(planFrustumTest('classify', this.#source, matrix, options), options.out);
  }

  cull(matrix: MatrixLike, options: CullOptions = {}): Uint32Array {
    return this.#fill(planFrustumTest('cull', this.#source, matrix, options), options.out);
  }

  select(matrix: MatrixLike, options: SelectOptions): Uint32Array {
    return this.#fill(planSelect(this.#source, matrix, options), options.out);
  }

  pick(matrix: MatrixLike, options: PickOptions): number {
    return joinPicks([summarize(planPick(this.#source, matrix, options), this.#live)]);
  }

  depthMap(matrix: MatrixLike, options: DepthMapOptions): DepthMap {
    const job = planDepthMap(this.#source, matrix, options);
    checkDepthMapOut(options.out, job.cells);
    const map = draw(job, this.#live, this.#live.raster.fit(tableBytes(job, 1)));
    return options.out ? copyDepthMapInto(options.out, map) : map;
  }

  screenBounds(matrix: MatrixLike, options: ScreenOptions): ScreenBounds | null {
    return joinBounds([summarize(planBounds(this.#source, matrix, options), this.#live)]);
  }

  update(positions: Positions, first = 0): void {
    this.#live.write(readUpdate(this.#source, positions, first), first);
  }

  dispose(): void {
    this.#storage?.release();
    this.#storage = undefined;
  }

  get #live(): Storage {
    if (!this.#storage) throw disposedError();
    return this.#storage;
  }

  get #source(): Source {
    return this.#live.source;
  }

  #fill<K extends MeshKind>(job: ArrayJob<K>, out: Results[K] | undefined): Results[K] {
    const storage = this.#live;
    checkOut(out, job, this.count);
    if (!out) return fill(job, storage, storage.resultOf(job), true);
    return fill(job, { source: safeFrom(storage.source, out, job.width), arena: storage.arena }, out, false);
  }
}

/**
 * Copies positions into wasm memory, or makes room for `count` float32 vertices at the origin.
 * Throws a `RangeError` if they do not fit in a wasm memory: the one-shot calls take any size.
 */
export function createMesh(positions: Float32Array | number): Mesh<Float32Array>;
export function createMesh(positions: Float64Array): Mesh<Float64Array>;
export function createMesh(positions: Positions | number): Mesh;
export function createMesh(positions: Positions | number): Mesh {
  const contents = readContents(positions);
  return new LocalMesh(new Storage(localHeap(), contents));
}
