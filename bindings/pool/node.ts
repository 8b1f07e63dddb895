// `nearplane/pool` in Node. It takes its types and its doc comment from web.ts.

import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { openPool } from './pool.js';
import type { createPool as webCreatePool } from './web.js';

export const createPool: typeof webCreatePool = (options = {}) =>
  openPool(options, {
    cores: availableParallelism(),
    canShare: true,
    // The parent's flags are left out: some, such as --input-type, stop a worker from loading a file.
    createWorker: () => new Worker(new URL('./worker.node.js', import.meta.url), { execArgv: [] }),
  });
