// The benchmark's side in a browser, driven by browser.ts.

import { createPool, type Pool } from 'nearplane/pool';
import { runCases } from './cases.js';
import { timeFirstCall } from './first-call.js';

let busy = 0;
/** When the handling of the current message began. */
let start = 0;

/** This thread works only while it handles a worker's message, so listeners on either side time it. */
async function createTimedPool(shared: boolean): Promise<Pool> {
  const workers: Worker[] = [];
  const createWorker = (): Worker => {
    const worker = new Worker('./worker.js', { type: 'module' });
    worker.addEventListener('message', () => {
      start = performance.now();
    });
    workers.push(worker);
    return worker;
  };
  const pool = await createPool({ threads: 2, shared, createWorker });
  for (const worker of workers) {
    worker.addEventListener('message', () => {
      busy += performance.now() - start;
    });
  }
  return pool;
}

const platform = { createPool: createTimedPool, busyTime: () => busy + performance.now() - start };

export const page = { timeFirstCall, runCases: (filter: string) => runCases(platform, new RegExp(filter)) };
Object.assign(globalThis, { page });
