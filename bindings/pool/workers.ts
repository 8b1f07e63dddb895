// A pool's workers, and the queue that keeps its calls in order.

import { wrongType } from '../checks/values.js';
import { Thread } from './thread.js';
import type { PoolWorker } from './types.js';

/** A script that loads but is not the pool's worker would never answer. */
const START_SECONDS = 30;

function ignore(): void {}

/** Like `Promise.all`, but it waits for every promise, so no worker is still writing when it fails. */
export async function allOf<T>(promises: Promise<T>[]): Promise<T[]> {
  await Promise.allSettled(promises);
  return Promise.all(promises);
}

export class Workers {
  readonly threads: Thread[] = [];
  #queue: Promise<void> = Promise.resolve();
  /** Why new calls are refused. */
  #closed: Error | undefined;
  /** Why even the calls already made cannot finish. */
  #fault: Error | undefined;
  #closing: Promise<void> | undefined;

  async start(count: number, createWorker: () => PoolWorker, control?: Int32Array): Promise<void> {
    const silence = new Error(`a worker did not answer in ${START_SECONDS} s. Does it import 'nearplane/worker'?`);
    const timer = setTimeout(() => this.#fail(silence), START_SECONDS * 1000);
    try {
      const workers = new Set<PoolWorker>();
      while (workers.size < count) {
        const worker = createWorker();
        if (typeof worker?.postMessage !== 'function' || workers.has(worker)) {
          throw wrongType('The result of createWorker', worker, 'a new Worker each time');
        }
        workers.add(worker);
        this.threads.push(new Thread(worker, (cause) => this.#fail(cause)));
      }
      await allOf(this.threads.map((thread, index) => thread.call('start', { index, control })));
    } catch (error) {
      await this.close();
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  checkOpen(): void {
    if (this.#closed) throw this.#closed;
  }

  /** Runs a task after all those before it. */
  enqueue<T>(task: () => T | Promise<T>): Promise<T> {
    this.checkOpen();
    const result = this.#queue.then(() => {
      if (this.#fault) throw this.#fault;
      return task();
    });
    this.#queue = result.then(ignore, ignore);
    return result;
  }

  /** Gives work that has already started a place in the queue, so that `close` waits for it. */
  async follow(work: Promise<unknown>): Promise<void> {
    await allOf([work, this.enqueue(() => work)]);
  }

  /** Refuses new calls, lets those already made finish, and ends the workers. */
  close(): Promise<void> {
    this.#closed ??= new Error('The pool is closed. Create a new one.');
    const reason = this.#closed;
    this.#closing ??= this.#queue.then(() => allOf(this.threads.map((thread) => thread.end(reason)))).then(ignore);
    return this.#closing;
  }

  /** A lost worker takes its share of every mesh with it, or may have left a result half written. */
  #fail(cause: Error): void {
    if (this.#fault) return;
    this.#fault = new Error(`The pool is closed: ${cause.message}`, { cause });
    this.#closed ??= this.#fault;
    for (const thread of this.threads) void thread.end(this.#fault);
  }
}
