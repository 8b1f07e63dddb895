// Allocates from as few wasm memories as will do.
//
// A memory never shrinks, and is freed only as a whole, so a large mesh is best in one of its own.
// But Chromium has room for about 125 memories, over all of a page's threads. So only the first few
// large meshes get one, and the rest share memories that grow in size with what is in use.

import { type Allocation, MAX_BYTES, WasmMemory } from './wasm-memory.js';
import { reservedBytes } from './workspace.js';

const MB = 2 ** 20;
const LARGE_BYTES = 8 * MB;
/** The memories that may each hold a single large allocation. */
const MAX_EXCLUSIVE = 4;
/** The least and the most that a memory for many allocations holds. */
const SMALLEST_COMMON = 32 * MB;
const LARGEST_COMMON = 2048 * MB;
/** Room that meshes leave in their memory, for each of up to four threads: a lasso and a 1080p raster. */
const TABLE_ROOM = 20 * MB;
/** The largest emptied memory that is kept for the next allocation. */
const SPARE_BYTES = 128 * MB;

export class Heap {
  /** The common memories that may have room. Only its allocations keep a full one alive. */
  readonly #open = new Set<WasmMemory>();
  readonly #exclusive = new WeakSet<WasmMemory>();
  #exclusiveCount = 0;
  /** Bytes allocated in common memories. */
  #commonBytes = 0;
  #spare: WasmMemory | undefined;

  /** `onDrop` hears of each memory that the heap will not use again. */
  constructor(
    readonly threads: number,
    readonly shared: boolean,
    readonly onDrop?: (memory: WasmMemory) => void,
  ) {}

  /** The largest allocation there can be. */
  get limit(): number {
    return MAX_BYTES - reservedBytes(this.threads);
  }

  /** Allocates for a mesh, leaving room beside it for its jobs' tables. `what` and `mend` go into an error. */
  allocateMesh(bytes: number, what: string, mend: string): Allocation {
    return this.#allocate(bytes, TABLE_ROOM * Math.min(this.threads, 4), what, mend);
  }

  /** Allocates for tables: in `near` if they fit, so that the mesh there need not be staged. */
  allocateTables(bytes: number, near?: WasmMemory): Allocation {
    return (near && this.allocateIn(near, bytes)) ?? this.#allocate(bytes, 0, 'This call', 'Dispose of unused meshes.');
  }

  allocateIn(memory: WasmMemory, bytes: number): Allocation | undefined {
    return this.#counted(memory.allocate(bytes));
  }

  release(allocation: Allocation): void {
    const { memory } = allocation;
    memory.release(allocation);
    let dropped: WasmMemory | undefined = memory;
    if (this.#exclusive.has(memory)) {
      if (memory.used > 0) return;
      this.#exclusiveCount--;
      if (memory.capacity <= SPARE_BYTES) [dropped, this.#spare] = [this.#spare, memory];
    } else {
      this.#commonBytes -= allocation.bytes;
      this.#open.add(memory);
      if (memory.used > 0 || (this.#open.size === 1 && memory.capacity <= SPARE_BYTES)) return;
      this.#open.delete(memory);
    }
    if (dropped) this.onDrop?.(dropped);
  }

  #counted<A extends Allocation | undefined>(allocation: A): A {
    if (allocation && !this.#exclusive.has(allocation.memory)) this.#commonBytes += allocation.bytes;
    return allocation;
  }

  #allocate(bytes: number, room: number, what: string, mend: string): Allocation {
    let cause: unknown;
    try {
      const exclusive = bytes > (this.#exclusiveCount < MAX_EXCLUSIVE ? LARGE_BYTES : LARGEST_COMMON / 4);
      if (bytes <= this.limit) return exclusive ? this.#inExclusive(bytes, room) : this.#inCommon(bytes, room);
    } catch (error) {
      cause = error;
    }
    const reason = cause
      ? 'which the engine refused'
      : `more than the ${Math.floor(this.limit / 1e6)} MB that a wasm memory holds`;
    throw new RangeError(`${what} needs ${Math.ceil(bytes / 1e6)} MB, ${reason}. ${mend}`, { cause });
  }

  #inExclusive(bytes: number, room: number): Allocation {
    const wanted = Math.min(bytes + room, this.limit);
    let memory = this.#spare;
    if (memory && memory.capacity >= bytes + room / 2 && memory.capacity <= 2 * wanted) this.#spare = undefined;
    else memory = new WasmMemory(wanted, this.threads, this.shared);
    this.#exclusive.add(memory);
    this.#exclusiveCount++;
    return memory.allocate(bytes) as Allocation;
  }

  #inCommon(bytes: number, room: number): Allocation {
    for (const memory of this.#open) {
      const allocation = memory.allocate(bytes, room);
      if (allocation) return this.#counted(allocation);
      this.#open.delete(memory);
      if (memory.used === 0) this.onDrop?.(memory);
    }
    const least = Math.max(SMALLEST_COMMON, bytes);
    for (
      let size = Math.max(least, Math.min(2 * this.#commonBytes, LARGEST_COMMON));
      ;
      size = Math.max(least, size / 4)
    ) {
      try {
        const memory = new WasmMemory(size + room, this.threads, this.shared);
        this.#open.add(memory);
        return this.#counted(memory.allocate(bytes) as Allocation);
      } catch (error) {
        // A small device may yet give less.
        if (size === least) throw error;
      }
    }
  }
}
