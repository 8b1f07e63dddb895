// Hands out regions of wasm memory. Engines cap the number of memories, so small regions share
// one; a memory never shrinks, so a large region gets its own, which can be let go.

import { Arena, MAX_BYTES, type Region } from './arena.js';
import { reservedBytes } from './lane.js';

const MB = 2 ** 20;
const COMMON_BYTES = 32 * MB;
const LARGE_BYTES = 8 * MB;
/** Spare room beside a large mesh, for each of up to four threads: a lasso and a 1080p raster. */
const TABLE_ROOM = 20 * MB;
/** The largest emptied memory that is kept for the next region. */
const SPARE_BYTES = 128 * MB;

export class Heap {
  /** The memories for small regions that may have room. Only its regions keep a full one alive. */
  readonly #open = new Set<Arena>();
  readonly #large = new WeakSet<Arena>();
  #spare: Arena | undefined;

  /** `onDrop` hears of each memory that the heap will not use again. */
  constructor(
    readonly lanes: number,
    readonly shared: boolean,
    readonly onDrop?: (arena: Arena) => void,
  ) {}

  /** The largest region there can be. */
  get limit(): number {
    return MAX_BYTES - reservedBytes(this.lanes);
  }

  /** A region for a mesh, with room beside it for its jobs' tables. */
  allocateMesh(bytes: number): Region {
    return this.#allocate(bytes, TABLE_ROOM * Math.min(this.lanes, 4));
  }

  /** A region for tables: in `near` if it fits, so that the mesh there need not be staged. */
  allocateTables(bytes: number, near?: Arena): Region {
    return near?.allocate(bytes) ?? this.#allocate(bytes, 0);
  }

  release(region: Region): void {
    const { arena } = region;
    arena.release(region);
    const large = this.#large.has(arena);
    if (!large) this.#open.add(arena);
    if (!arena.isEmpty || (!large && this.#open.size === 1)) return;

    this.#open.delete(arena);
    let dropped: Arena | undefined = arena;
    if (large && arena.capacity <= SPARE_BYTES) [dropped, this.#spare] = [this.#spare, arena];
    if (dropped) this.onDrop?.(dropped);
  }

  #allocate(bytes: number, room: number): Region {
    if (bytes > LARGE_BYTES)
      return this.#largeArena(bytes, Math.min(bytes + room, this.limit)).allocate(bytes) as Region;
    for (const arena of this.#open) {
      const region = arena.allocate(bytes);
      if (region) return region;
      this.#open.delete(arena);
    }
    const arena = new Arena(COMMON_BYTES, this.lanes, this.shared);
    this.#open.add(arena);
    return arena.allocate(bytes) as Region;
  }

  #largeArena(needed: number, wanted: number): Arena {
    const spare = this.#spare;
    if (spare && spare.capacity >= needed && spare.capacity <= 2 * wanted) {
      this.#spare = undefined;
      return spare;
    }
    const arena = new Arena(wanted, this.lanes, this.shared);
    this.#large.add(arena);
    return arena;
  }
}

/** A region that holds a result from one call to the next, and is replaced when its size changes. */
export class Slot {
  #region: Region | undefined;

  constructor(
    readonly heap: Heap,
    readonly near?: Arena,
  ) {}

  fit(bytes: number): Region {
    if (this.#region?.bytes === bytes) return this.#region;
    this.release();
    this.#region = this.heap.allocateTables(bytes, this.near);
    return this.#region;
  }

  release(): void {
    if (this.#region) this.heap.release(this.#region);
    this.#region = undefined;
  }
}
