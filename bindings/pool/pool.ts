import { type MeshOptions, readContents, readStatic } from '../arguments/mesh-arguments.js';
import type { Positions } from '../arguments/positions.js';
import { checkKeys, type Keys } from '../checks/slips.js';
import { flag, object, wholeNumber, wrongNumber, wrongType } from '../checks/values.js';
import { disposable } from '../disposal.js';
import { workspaceOf } from '../runtime/local.js';
import { remindCollector } from './collector.js';
import { QueuedMesh } from './pool-mesh.js';
import { SharedBackend } from './shared-backend.js';
import { SharedMemories } from './shared-memories.js';
import { TransferBackend } from './transfer-backend.js';
import type { Pool, PoolMesh, PoolOptions, PoolWorker } from './types.js';
import { Workers } from './workers.js';

/** What differs between Node and the web. */
export interface Platform {
  cores: number;
  canShare: boolean;
  createWorker(): PoolWorker;
}

/** Past this, memory bandwidth bounds a projection and more workers only add wake-ups. */
const DEFAULT_MAX_THREADS = 8;
const MAX_THREADS = 64;
/** About what a mesh's positions and one projection take. */
const MESH_BYTES_A_VERTEX = 24;
const KEYS: Keys = { reads: ['threads', 'shared', 'createWorker'], synonyms: { worker: 'threads' } };

export async function openPool(options: PoolOptions, platform: Platform): Promise<Pool> {
  const {
    threads = Math.min(platform.cores, DEFAULT_MAX_THREADS),
    shared = platform.canShare,
    createWorker = platform.createWorker,
  } = object('options', options, '{ threads }');
  checkKeys('options', options, KEYS);
  if (wholeNumber('threads', threads, 1) > MAX_THREADS) throw wrongNumber('threads', threads, `at most ${MAX_THREADS}`);
  if (typeof createWorker !== 'function')
    throw wrongType('createWorker', createWorker, 'a function that returns a new Worker');
  if (flag('shared', shared) && !platform.canShare) {
    throw new TypeError(
      'shared is true, but this page is not cross-origin isolated. Serve it with the Cross-Origin-Opener-Policy and Cross-Origin-Embedder-Policy headers, or leave shared out.',
    );
  }
  // This thread packs positions, so it needs the kernel too.
  workspaceOf();

  const workers = new Workers();
  const memories = shared ? new SharedMemories(workers, threads) : undefined;
  await workers.start(threads, createWorker, memories?.control);

  async function createMesh(positions: Positions | number, options?: MeshOptions | number): Promise<PoolMesh> {
    workers.checkOpen();
    const contents = readContents(positions);
    const isStatic = readStatic(options);
    // Meshes that have been dropped are freed only once this thread has collected garbage.
    remindCollector(contents.count * MESH_BYTES_A_VERTEX);
    const backend = memories
      ? new SharedBackend(memories, contents, isStatic)
      : new TransferBackend(workers.threads, contents, isStatic);
    const mesh = new QueuedMesh(workers, backend);
    try {
      if ('stored' in backend) await workers.follow(backend.stored);
    } catch (error) {
      await mesh.dispose();
      throw error;
    }
    return disposable(mesh, 'asyncDispose', mesh.dispose);
  }

  const close = (): Promise<void> => workers.close();
  const mode: Pool['mode'] = shared ? 'shared' : 'transfer';
  return disposable({ mode, threads, createMesh: createMesh as Pool['createMesh'], close }, 'asyncDispose', close);
}
