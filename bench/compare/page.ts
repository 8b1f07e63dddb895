// The comparison's side in a browser, driven by main.ts.

import { platformWith } from '../run/browser-platform.js';
import { comparePairs, type Pair } from './pairs.js';
import type * as sideModule from './side.js';

async function* compare(filter: string): AsyncGenerator<Pair> {
  const sides = ['before', 'after'].map(async (folder) => {
    const side: typeof sideModule = await import(`${location.origin}/${folder}/side.js`);
    return { ...side, platform: platformWith(side.createPool, `./${folder}/worker.js`) };
  });
  yield* comparePairs(await Promise.all(sides), new RegExp(filter));
}

export const page = { compare };
Object.assign(globalThis, { page });
