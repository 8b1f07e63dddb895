// One wasm memory, and which of its bytes are free. It never grows, so no view ever detaches.

import { reservedBytes } from './lane.js';
import { align } from './tables.js';

const PAGE = 65536;

/** A page short of 4 GiB, so that the end of any array is still an address. */
export const MAX_BYTES = 65535 * PAGE;

export interface Region {
  readonly arena: Arena;
  readonly address: number;
  readonly bytes: number;
}

export class Arena {
  readonly memory: WebAssembly.Memory;
  readonly capacity: number;
  /** The free spans in order, as start, end, start, end, … No two touch. */
  readonly #free: number[];

  constructor(bytes: number, lanes: number, shared: boolean) {
    const start = reservedBytes(lanes);
    const pages = Math.ceil((start + bytes) / PAGE);
    this.memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared });
    this.capacity = pages * PAGE - start;
    this.#free = [start, pages * PAGE];
  }

  get isEmpty(): boolean {
    return this.#free[1] - this.#free[0] === this.capacity;
  }

  allocate(wanted: number): Region | undefined {
    const free = this.#free;
    const bytes = align(Math.max(1, wanted));
    for (let i = 0; i < free.length; i += 2) {
      const address = free[i];
      if (address + bytes > free[i + 1]) continue;
      free[i] += bytes;
      if (free[i] === free[i + 1]) free.splice(i, 2);
      return { arena: this, address, bytes };
    }
    return undefined;
  }

  release({ address, bytes }: Region): void {
    const free = this.#free;
    let i = 0;
    while (i < free.length && free[i] < address) i += 2;
    free.splice(i, 0, address, address + bytes);
    if (free[i + 1] === free[i + 2]) free.splice(i + 1, 2);
    if (free[i - 1] === free[i]) free.splice(i - 1, 2);
  }
}
