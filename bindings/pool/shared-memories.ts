import { POINT_WORKSPACE_BYTES } from '../../build/records.js';
import { Heap } from '../runtime/heap.js';
import type { Ledger } from '../runtime/ledger.js';
import type { WasmMemory } from '../runtime/wasm-memory.js';
import { remindCollector } from './collector.js';
import { CONTROL_SLOTS } from './protocol.js';
import { allOf, type Workers } from './workers.js';

/** A pool's shared memories, each of which its workers know by a number. */
export class SharedMemories {
  readonly control = new Int32Array(new SharedArrayBuffer(CONTROL_SLOTS * 4));
  readonly heap: Heap;
  readonly #ids = new WeakMap<Ledger, number>();
  #nextId = 0;

  constructor(
    readonly workers: Workers,
    threads: number,
  ) {
    this.heap = new Heap(POINT_WORKSPACE_BYTES, threads, true, (ledger) => this.#forget(ledger));
  }

  /** A memory's number. The workers are sent the memory the first time. */
  async idOf(memory: WasmMemory): Promise<number> {
    const known = this.#ids.get(memory.ledger);
    if (known !== undefined) return known;
    const id = this.#nextId++;
    await allOf(this.workers.threads.map((thread) => thread.call('attach', { id, memory: memory.native })));
    this.#ids.set(memory.ledger, id);
    return id;
  }

  #forget(ledger: Ledger): void {
    remindCollector(ledger.capacity);
    const id = this.#ids.get(ledger);
    if (id === undefined) return;
    this.#ids.delete(ledger);
    // This fails only if the pool has closed, which lets go of the memory too.
    void Promise.allSettled(this.workers.threads.map((thread) => thread.call('detach', id)));
  }
}
