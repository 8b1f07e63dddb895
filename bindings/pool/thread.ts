// One worker, as requests that return promises. Web Workers and worker_threads look alike from here.

import type { Reply, StepInput, StepName, StepOutput } from './protocol.js';
import type { PoolWorker } from './types.js';

interface NodeWorker {
  on(event: string, listener: (value: never) => void): void;
}

interface KeepAlive {
  ref(): void;
  unref(): void;
}

interface Waiter {
  resolve(output: never): void;
  reject(error: unknown): void;
}

export class Thread {
  readonly #worker: PoolWorker;
  readonly #keepAlive: KeepAlive | undefined;
  readonly #waiters: Waiter[] = [];
  readonly #onFault: (cause: Error) => void;
  #ended: Error | undefined;

  /** `onFault` hears when the worker can do no more. */
  constructor(worker: PoolWorker, onFault: (cause: Error) => void) {
    this.#worker = worker;
    this.#onFault = onFault;
    const unreadable = (): void => onFault(new Error('a worker sent a message that could not be read'));
    // Bun's Web Workers have these too.
    if ('unref' in worker) this.#keepAlive = worker as PoolWorker & KeepAlive;
    if ('on' in worker) {
      const node = worker as PoolWorker & NodeWorker;
      node.on('message', (reply: Reply) => this.#receive(reply));
      node.on('messageerror', unreadable);
      node.on('error', (cause: Error) => onFault(new Error(`a worker failed (${cause?.message ?? cause})`, { cause })));
      node.on('exit', (code: number) => onFault(new Error(`a worker ended with exit code ${code}`)));
      return;
    }
    const web = worker as Worker;
    web.addEventListener('message', (event) => this.#receive(event.data));
    web.addEventListener('messageerror', unreadable);
    // Only Bun sends this.
    web.addEventListener('close', () => onFault(new Error('a worker ended')));
    web.addEventListener('error', (event) => {
      event.preventDefault();
      const unloaded =
        "a worker's script did not load. Check its URL and the page's worker-src policy, or pass createWorker";
      onFault(new Error(event.message ? `a worker failed (${event.message})` : unloaded));
    });
    // A browser sends no event when a worker is terminated, and its calls would wait for ever.
    const terminate = web.terminate.bind(web);
    web.terminate = () => {
      terminate();
      onFault(new Error('a worker was terminated'));
    };
  }

  call<S extends StepName>(step: S, input: StepInput<S>, transfer: ArrayBufferLike[] = []): Promise<StepOutput<S>> {
    return new Promise((resolve, reject) => {
      if (this.#ended) throw this.#ended;
      this.#worker.postMessage({ nearplane: step, input }, transfer as never[]);
      // Only a worker that owes an answer keeps Node alive.
      if (this.#waiters.push({ resolve, reject }) === 1) this.#keepAlive?.ref();
    });
  }

  /** Stops the worker, and rejects what it has not answered. */
  async end(reason: Error): Promise<void> {
    if (this.#ended) return;
    this.#ended = reason;
    for (const waiter of this.#waiters.splice(0)) waiter.reject(reason);
    await this.#worker.terminate();
  }

  #receive(reply: Reply | undefined): void {
    if (reply?.nearplane === undefined || this.#ended) return;
    if (reply.nearplane === 'closed') {
      this.#onFault(new Error('a worker closed itself'));
      return;
    }
    const waiter = this.#waiters.shift();
    if (this.#waiters.length === 0) this.#keepAlive?.unref();
    if (reply.nearplane === 'done') waiter?.resolve(reply.output as never);
    else waiter?.reject(reply.error);
  }
}
