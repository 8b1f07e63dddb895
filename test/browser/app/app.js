// What the tests call in the page.

import * as nearplane from 'nearplane';
import { createPool } from 'nearplane/pool';
import { synchronousWorkouts, workout } from './workout.js';

function inOwnWorker() {
  const worker = new Worker(new URL('./own-worker.js', import.meta.url), { type: 'module' });
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = ({ message }) => reject(new Error(`The page's own worker failed: ${message}`));
  });
}

async function runEverywhere(poolOptions) {
  const pool = await createPool({ threads: 3, ...poolOptions });
  const pooled = await workout(pool.createMesh);
  await pool.close();
  return { mode: pool.mode, pooled, main: await synchronousWorkouts(), ownWorker: await inOwnWorker() };
}

globalThis.app = { ...nearplane, createPool, runEverywhere };
