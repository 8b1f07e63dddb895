import { flag, object, wholeNumber, wrongNumber, wrongType } from '../arguments.js';
import type { Positions } from '../jobs/positions.js';
import { kernelModule } from '../runtime/kernel.js';
import { readContents } from '../runtime/storage.js';
import { Crew } from './crew.js';
import { type PoolMesh, QueuedMesh } from './pool-mesh.js';
import { SharedBackend, SharedMemories } from './shared-backend.js';
import type { PoolWorker } from './thread.js';
import { TransferBackend } from './transfer-backend.js';

/** Options of `createPool`. */
export interface PoolOptions {
  /** The number of workers, from 1 to 64. One for each core, up to 8, unless given. */
  threads?: number;
  /** `false` forces transfer mode; `true` rejects where memory cannot be shared. */
  shared?: boolean;
  /** Makes a worker that runs `nearplane/worker`, for bundlers that cannot find it themselves. */
  createWorker?: () => PoolWorker;
}

/** Workers that run meshes' operations off the calling thread. */
export interface Pool {
  /** `'shared'` in Node and on cross-origin isolated pages, and otherwise `'transfer'`. */
  readonly mode: 'shared' | 'transfer';
  /** The number of workers. */
  readonly threads: number;
  /** Copies positions to the pool, or makes room for `count` float32 vertices at the origin. */
  createMesh(positions: Float32Array | number): Promise<PoolMesh<Float32Array>>;
  createMesh(positions: Float64Array): Promise<PoolMesh<Float64Array>>;
  createMesh(positions: Positions | number): Promise<PoolMesh>;
  /** Lets the calls already made finish, and ends the workers. Later calls reject. */
  close(): Promise<void>;
}

/** What differs between Node and the web. */
export interface Platform {
  cores: number;
  canShare: boolean;
  createWorker(): PoolWorker;
}

/** Past this, memory bandwidth bounds a projection and more workers only add wake-ups. */
const DEFAULT_MAX_THREADS = 8;
const MAX_THREADS = 64;

export async function openPool(options: PoolOptions, platform: Platform): Promise<Pool> {
  const {
    threads = Math.min(platform.cores, DEFAULT_MAX_THREADS),
    shared = platform.canShare,
    createWorker = platform.createWorker,
  } = object('options', options, '{ threads }');
  if (wholeNumber('threads', threads, 1) > MAX_THREADS) throw wrongNumber('threads', threads, `at most ${MAX_THREADS}`);
  if (typeof createWorker !== 'function')
    throw wrongType('createWorker', createWorker, 'a function that returns a new Worker');
  if (flag('shared', shared) && !platform.canShare) {
    throw new TypeError(
      'shared is true, but this page is not cross-origin isolated. Serve it with the Cross-Origin-Opener-Policy and Cross-Origin-Embedder-Policy headers, or leave shared out.',
    );
  }
  // This thread packs positions and merges rasters, so it needs the kernel too.
  kernelModule();

  const crew = new Crew();
  const memories = shared ? new SharedMemories(crew, threads) : undefined;
  await crew.start(threads, createWorker, memories?.control);

  async function createMesh(positions: Positions | number): Promise<PoolMesh> {
    crew.checkOpen();
    const contents = readContents(positions);
    if (memories) return new QueuedMesh(crew, new SharedBackend(memories, contents), contents);

    const backend = new TransferBackend(crew, contents);
    const mesh = new QueuedMesh(crew, backend, contents);
    try {
      await crew.follow(backend.stored);
    } catch (error) {
      await mesh.dispose();
      throw error;
    }
    return mesh;
  }

  return {
    mode: shared ? 'shared' : 'transfer',
    threads,
    createMesh: createMesh as Pool['createMesh'],
    close: () => crew.close(),
  };
}
