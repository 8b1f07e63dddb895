// Answers a pool's requests.

import { kernelModule } from '../../runtime/kernel.js';
import type { Reply, Request, Setup } from '../protocol.js';
import { sharedSteps } from './shared-steps.js';
import { transferSteps } from './transfer-steps.js';

/** Every array that a step returns is the worker's own, and is handed over rather than copied. */
function buffersOf(output: unknown): ArrayBuffer[] {
  const buffer = ArrayBuffer.isView(output) ? output.buffer : output;
  return buffer instanceof ArrayBuffer ? [buffer] : [];
}

/** Returns the handler of this worker's messages. */
export function serve(post: (reply: Reply, transfer: ArrayBuffer[]) => void): (request?: Request) => void {
  const steps: Record<string, (input: never) => unknown> = {
    start({ index, control }: Setup): void {
      if (!control) kernelModule();
      Object.assign(steps, control ? sharedSteps(index, control) : transferSteps());
    },
  };
  return (request) => {
    if (request?.nearplane === undefined) return;
    try {
      const output = steps[request.nearplane](request.input as never);
      post({ nearplane: 'done', output }, buffersOf(output));
    } catch (error) {
      // Not every engine can clone a wasm trap.
      const plain = error instanceof WebAssembly.RuntimeError ? new Error(String(error)) : error;
      post({ nearplane: 'failed', error: plain }, []);
    }
  };
}
