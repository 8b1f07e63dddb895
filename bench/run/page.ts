// The benchmark's side in a browser, driven by browser.ts.

import { createPool } from 'nearplane/pool';
import { timeFirstCall } from '../cases/first-call.js';
import { runCases } from '../cases/index.js';
import { platformWith } from './browser-platform.js';

const platform = platformWith(createPool, './worker.js');

export const page = { timeFirstCall, runCases: (filter: string) => runCases(platform, new RegExp(filter)) };
Object.assign(globalThis, { page });
