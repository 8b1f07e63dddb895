// One wasm memory, and which of its bytes are free. It never grows, so no view ever detaches.

import { align } from './tables.js';
import { reservedBytes } from './workspace.js';

const PAGE = 65536;

/** A page short of 4 GiB, so that the end of any array is still an address. */
export const MAX_BYTES = 65535 * PAGE;

export interface Allocation {
  readonly memory: WasmMemory;
  readonly address: number;
  readonly bytes: number;
}

export class WasmMemory {
  readonly native: WebAssembly.Memory;
  readonly capacity: number;
  /** Bytes that are allocated. */
  used = 0;
  /** The free spans in order, as start, end, start, end, … No two touch. */
  readonly #free: number[];

  /** It starts with a workspace for each of `threads`. */
  constructor(bytes: number, threads: number, shared: boolean) {
    const start = reservedBytes(threads);
    const pages = Math.ceil((start + bytes) / PAGE);
    this.native = new WebAssembly.Memory({ initial: pages, maximum: pages, shared });
    this.capacity = pages * PAGE - start;
    this.#free = [start, pages * PAGE];
  }

  /** Gives nothing unless `spare` bytes would be left. */
  allocate(wanted: number, spare = 0): Allocation | undefined {
    const free = this.#free;
    const bytes = align(Math.max(1, wanted));
    if (this.used + bytes + spare > this.capacity) return undefined;
    for (let i = 0; i < free.length; i += 2) {
      const address = free[i];
      if (address + bytes > free[i + 1]) continue;
      free[i] += bytes;
      if (free[i] === free[i + 1]) free.splice(i, 2);
      this.used += bytes;
      return { memory: this, address, bytes };
    }
    return undefined;
  }

  release({ address, bytes }: Allocation): void {
    const free = this.#free;
    let i = 0;
    while (i < free.length && free[i] < address) i += 2;
    free.splice(i, 0, address, address + bytes);
    if (free[i + 1] === free[i + 2]) free.splice(i + 1, 2);
    if (free[i - 1] === free[i]) free.splice(i - 1, 2);
    this.used -= bytes;
  }
}

/** A memory that holds one workspace and no more. */
export function smallestMemory(): WebAssembly.Memory {
  try {
    return new WasmMemory(0, 1, false).native;
  } catch (cause) {
    throw new RangeError(
      `nearplane cannot get a WebAssembly memory. Each takes up to 10 GB of address space, so lift any limit on that (ulimit -v), or free other memories. (${cause})`,
      { cause },
    );
  }
}
