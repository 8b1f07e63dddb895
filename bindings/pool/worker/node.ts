// `nearplane/worker` in Node.

import { parentPort } from 'node:worker_threads';
import { serve } from './serve.js';

const port = parentPort;
if (!port) throw new Error("'nearplane/worker' runs in a worker thread. On this one, import 'nearplane/pool'.");
port.on(
  'message',
  serve((reply, transfer) => port.postMessage(reply, transfer)),
);
