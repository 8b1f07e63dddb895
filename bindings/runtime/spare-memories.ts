// Emptied memories, kept for a while because the pages of a new one are slow to write for the first time.

import type { Ledger } from './ledger.js';
import type { WasmMemory } from './wasm-memory.js';

/** The most that they may hold together. */
const MAX_BYTES = 128 * 2 ** 20;

export class SpareMemories {
  /** From the oldest on, each with whether a garbage collection has passed since it was emptied. */
  readonly #spares = new Map<WasmMemory, boolean>();
  /** An object that nothing holds is registered here, to hear of the next collection. */
  readonly #collections = new FinalizationRegistry<void>(() => this.#age());
  #listening = false;
  /** Those that only views of dropped meshes keep alive, and that the views' buffer leads to for so long. */
  readonly #viewed = new Set<WeakRef<WasmMemory>>();
  readonly #byBuffer = new WeakMap<ArrayBufferLike, WasmMemory>();

  constructor(readonly onDrop: (ledger: Ledger) => void) {}

  add(memory: WasmMemory): void {
    this.#spares.set(memory, false);
    if (memory.ledger.capacity > MAX_BYTES) this.#drop(memory);
    let bytes = 0;
    for (const each of this.#spares.keys()) bytes += each.ledger.capacity;
    for (const oldest of this.#spares.keys()) {
      if (bytes <= MAX_BYTES) break;
      bytes -= oldest.ledger.capacity;
      this.#drop(oldest);
    }
    this.#listen();
  }

  /** One whose capacity is in a range. */
  take(least: number, most: number): WasmMemory | undefined {
    for (const memory of this.#spares.keys()) {
      if (memory.ledger.capacity < least || memory.ledger.capacity > most) continue;
      this.#spares.delete(memory);
      return memory;
    }
    return undefined;
  }

  /** For a memory with no meshes but with bytes that a view may show. If one does, its free room is still worth using. */
  addViewed(memory: WasmMemory): void {
    this.onDrop(memory.ledger);
    if (memory.ledger.used > memory.ledger.capacity / 4) return;
    this.#byBuffer.set(memory.native.buffer, memory);
    this.#viewed.add(new WeakRef(memory));
  }

  /** One of those for a size class, if any is alive. */
  takeViewed(sizeClass: number): WasmMemory | undefined {
    for (const reference of this.#viewed) {
      const memory = reference.deref();
      if (memory && memory.ledger.sizeClass !== sizeClass) continue;
      this.#viewed.delete(reference);
      if (memory) return memory;
    }
    return undefined;
  }

  #drop(memory: WasmMemory): void {
    this.#spares.delete(memory);
    this.onDrop(memory.ledger);
  }

  #listen(): void {
    if (this.#listening || this.#spares.size === 0) return;
    this.#collections.register({}, undefined);
    this.#listening = true;
  }

  /** Lets go of those that nothing has wanted between two collections. */
  #age(): void {
    for (const [memory, idle] of this.#spares) {
      if (idle) this.#drop(memory);
      else this.#spares.set(memory, true);
    }
    this.#listening = false;
    this.#listen();
  }
}
