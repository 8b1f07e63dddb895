// `nearplane/worker` in Node, and in Bun and Deno, which have both kinds of worker.

import { parentPort } from 'node:worker_threads';
import { serve } from './serve.js';
import { serveWebWorker } from './web-scope.js';

const port = parentPort;
if (port)
  port.on(
    'message',
    serve((reply, transfer) => port.postMessage(reply, transfer)),
  );
else if ('WorkerGlobalScope' in globalThis) serveWebWorker();
else throw new Error("'nearplane/worker' runs in a worker thread. On this one, import 'nearplane/pool'.");
