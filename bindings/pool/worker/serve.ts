// Answers a pool's requests.

import { workspaceOf } from '../../runtime/local.js';
import { buffersOf, type Relayed, type Reply, type Request, type Setup } from '../protocol.js';
import { sharedSteps } from './shared-steps.js';
import { transferSteps } from './transfer-steps.js';

/** Returns the handler of this worker's messages. */
export function serve(post: (reply: Reply, transfer: ArrayBuffer[]) => void): (request?: Request) => void {
  const steps: Record<string, (input: never) => unknown> = {
    start({ index, control }: Setup): void {
      if (!control) workspaceOf();
      Object.assign(steps, control ? sharedSteps(index, control) : transferSteps());
    },
  };
  return (request) => {
    if (request?.nearplane === undefined) return;
    try {
      const output = steps[request.nearplane](request.input as never);
      // Arrays that a step returns are no longer needed here, and are handed over rather than copied.
      const arrays = Array.isArray(output) ? output : (output as Relayed | undefined)?.arrays;
      post({ nearplane: 'done', output }, buffersOf(arrays));
    } catch (error) {
      // Not every engine can clone a wasm trap.
      const plain = error instanceof WebAssembly.RuntimeError ? new Error(String(error)) : error;
      post({ nearplane: 'failed', error: plain }, []);
    }
  };
}
