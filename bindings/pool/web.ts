// `nearplane/pool` in browsers.

import { openPool } from './pool.js';
import type { Pool, PoolOptions } from './types.js';

export type { Pool, PoolMesh, PoolOptions, PoolWorker, TransferOptions } from './types.js';

/**
 * Starts a pool of workers. It rejects with the cause if one cannot start. An idle pool uses no
 * CPU and does not keep Node alive.
 */
export function createPool(options: PoolOptions = {}): Promise<Pool> {
  return openPool(options, {
    cores: globalThis.navigator?.hardwareConcurrency || 2,
    canShare: globalThis.crossOriginIsolated === true,
    // Bundlers look for exactly this expression. The path is that of the built file.
    createWorker: () => new Worker(new URL('./worker.js', import.meta.url), { type: 'module' }),
  });
}
