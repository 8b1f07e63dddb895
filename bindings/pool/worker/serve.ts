// Answers a pool's requests.

import type { NumberArray } from '../../arguments/arrays.js';
import { kernelModule } from '../../runtime/point-kernel.js';
import { buffersOf, type Reply, type Request, type Setup } from '../protocol.js';
import { sharedSteps } from './shared-steps.js';
import { transferSteps } from './transfer-steps.js';

/** Returns the handler of this worker's messages. */
export function serve(post: (reply: Reply, transfer: ArrayBuffer[]) => void): (request?: Request) => void {
  const steps: Record<string, (input: never) => unknown> = {
    start({ index, control, previous, next }: Setup): void {
      if (!control) kernelModule();
      Object.assign(steps, control ? sharedSteps(index, control) : transferSteps(previous, next));
    },
  };

  async function answer({ nearplane: step, input }: Request): Promise<void> {
    try {
      const output = await steps[step](input as never);
      // Arrays that a step returns are no longer needed here, and are handed over rather than copied.
      post({ nearplane: 'done', output }, Array.isArray(output) ? buffersOf(output as NumberArray[]) : []);
    } catch (error) {
      // Not every engine can clone a wasm trap.
      const plain = error instanceof WebAssembly.RuntimeError ? new Error(String(error)) : error;
      post({ nearplane: 'failed', error: plain }, []);
    }
  }

  // A step may wait for another worker, and the next must not overtake it.
  let queue = Promise.resolve();
  return (request) => {
    if (request?.nearplane !== undefined) queue = queue.then(() => answer(request));
  };
}
