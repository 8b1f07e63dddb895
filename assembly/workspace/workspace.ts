// A workspace is one thread's piece of a memory: the records that it shares with the bindings, and then scratch
// space that stays in the L1 cache. This is the part that every binary has. Each adds its own, in the files beside
// this one. No other file lays out scratch space, and two fields share bytes only inside an `@overlay`.

import { Region } from '../memory/region';
import { Source, Tables, Target } from '../records/buffers';
import { Job } from '../records/job';
import { Results } from '../records/results';
import { MAX_LEVELS } from '../records/tree';

/** Vertices that pass through the scratch space at a time. */
export const BLOCK: u32 = 512;
/** A number for each vertex of a block, and room for a vector that starts at the end. */
export const COLUMN: u32 = BLOCK + 16;
/** The values of each of a sorting key's three digits. */
export const DIGITS: u32 = 1024;
/** The vertices among which a tree's anchor is chosen. */
export const CANDIDATES: u32 = 15;

/** A block in float32 clip space, divided or not. */
@record
export class ClipColumns {
  @length(COLUMN) x: Inline<f32>;
  @length(COLUMN) y: Inline<f32>;
  @length(COLUMN) z: Inline<f32>;
  @length(COLUMN) w: Inline<f32>;
}

/** A block on its way from one loop to the next. The loop that reads `positions` never writes `clip`. */
@overlay
export class Stage {
  /** Float32 x y z, packed or in a column for each axis. */
  @length(3 * COLUMN) positions: Inline<f32>;
  clip: ClipColumns;
}

/** The vertices of a block that fell in a query's window. */
@record
export class Fragments {
  @length(COLUMN) x: Inline<f32>;
  @length(COLUMN) y: Inline<f32>;
  @length(COLUMN) depth: Inline<f32>;
  /** -1 once a test has dropped the fragment. */
  @length(COLUMN) index: Inline<u32>;
  /** The address of its cell, in the grid or the raster that it is being tested against. */
  @length(COLUMN) cell: Inline<u32>;
  @length(COLUMN) depthInCell: Inline<f32>;
}

@record
export class Sweep {
  stage: Stage;
  fragments: Fragments;
}

@record
export class Sort {
  /** How many keys have each value of each digit, and then the address that the next such key goes to. */
  @length(3 * DIGITS) buckets: Inline<u32>;
  /** The cells of a block of items, and their places along the curve. */
  @length(BLOCK) x: Inline<u16>;
  @length(BLOCK) y: Inline<u16>;
  @length(BLOCK) z: Inline<u16>;
  @length(BLOCK) keys: Inline<u32>;
  /** The grid's first corner: x y, and z z. */
  cornerXy: v128;
  cornerZ: v128;
}

/** A sort is a call of its own, and `unproject` has finished with the stage by the time that it writes `world`. */
@overlay
export class Bulk {
  sweep: Sweep;
  sort: Sort;
  /** x y z w, a point at a time, before the divide. */
  @length(4 * BLOCK) world: Inline<f64>;
}

/** A block on its way through a lens. */
@record
export class LensColumns {
  /** Camera space. For the wide models, z becomes the range. */
  @length(COLUMN) x: Inline<f32>;
  @length(COLUMN) y: Inline<f32>;
  @length(COLUMN) z: Inline<f32>;
  /** The point on the image, and the square of its ideal radius, or NaN where the lens does not see. lens/forward.ts says what they hold on the way. */
  @length(COLUMN) a: Inline<f32>;
  @length(COLUMN) b: Inline<f32>;
  @length(COLUMN) square: Inline<f32>;
}

/** The pixels of a depth image are listed only where it has no lens. */
@overlay
export class Columns {
  lens: LensColumns;
  /** Each pixel's x, y and depth. */
  @length(3 * COLUMN) pixels: Inline<f64>;
}

/** A call that reads a depth image lists no vertices. */
@overlay
export class Numbers {
  /** A block's list of indices. */
  @length(COLUMN) list: Inline<u32>;
  /** A block of depths that came as 16-bit integers. */
  @length(COLUMN) readings: Inline<f32>;
}

/** A `Lens` with each number in all four lanes. A loop has more of them than registers, and these are the cheapest to load. */
@record
export class LensLanes {
  radial1: v128;
  radial2: v128;
  radial3: v128;
  radial4: v128;
  scaleByA: v128;
  scaleByB: v128;
  shiftXByS: v128;
  shiftXByS2: v128;
  shiftYByS: v128;
  shiftYByS2: v128;
  fold: v128;
  xi: v128;
  alpha: v128;
  beta: v128;
  leastCosine: v128;
  leastNewCosine: v128;
  one: v128;
}

/** The box on screen around all that each lane has seen. */
@record
export class Extent {
  minX: v128;
  minY: v128;
  maxX: v128;
  maxY: v128;
}

/** What four of a tree's boxes cover of the window, their least depths, and the order to visit them in. */
@record
export class ScreenBoxes {
  @length(4) minX: Inline<f32>;
  @length(4) minY: Inline<f32>;
  @length(4) maxX: Inline<f32>;
  @length(4) maxY: Inline<f32>;
  @length(4) depth: Inline<f32>;
  @length(4) rank: Inline<f32>;
}

/** A walk through a tree. */
@record
export class Walk {
  /** Whether it needs boxes on screen. */
  projects: bool;
  /** The most items that it takes whole. */
  largestWhole: u32;
  /** Boxes of up to so many items are not looked into. */
  grain: u32;
  /** The eye's x, y and z from the tree's centre, and how far that may be off. */
  @length(3) eye: Inline<v128>;
  eyeError: v128;
  /** Four boxes from the eye: their centres, their half sizes, and the most that |x| + |y| + |z| can be in each. */
  @length(3) centres: Inline<v128>;
  @length(3) halves: Inline<v128>;
  reach: v128;
  @length(MAX_LEVELS) levels: Inline<ScreenBoxes>;
}

/** A room that memory/carve.ts is dividing. */
@record
export class Carving {
  room: Region;
  taken: u64;
  /** Stands in for the first record of a room that is only measured. */
  @length(512) measuredRecord: Inline<u8>;
}

@record
export class Workspace {
  job: Job;
  source: Source;
  target: Target;
  tables: Tables;
  results: Results;

  /** Written and never read, so that loads which only warm the cache are not optimised away. */
  touched: u32;
  extent: Extent;
  lensLanes: LensLanes;
  walk: Walk;
  /** The distances from the origin of the candidates for an anchor. */
  @length(CANDIDATES) candidates: Inline<f64>;
  carving: Carving;
  numbers: Numbers;
  bulk: Bulk;
  columns: Columns;

  @inline get stage(): Stage {
    return this.bulk.sweep.stage;
  }

  @inline get fragments(): Fragments {
    return this.bulk.sweep.fragments;
  }
}
