import type { Reply } from '../protocol.js';
import { serve } from './serve.js';

/** Answers a pool from a Web Worker. */
export function serveWebWorker(): void {
  const post = (reply: Reply, transfer: ArrayBuffer[]): void => postMessage(reply, { transfer });
  const handle = serve(post);
  addEventListener('message', (event) => handle(event.data));
  addEventListener('messageerror', () =>
    post({ nearplane: 'failed', error: new Error('A worker could not read its request.') }, []),
  );

  // A browser tells the page nothing when a worker closes itself.
  const closeQuietly = close.bind(globalThis);
  globalThis.close = () => {
    post({ nearplane: 'closed' }, []);
    closeQuietly();
  };
}
