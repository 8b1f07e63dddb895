// Where a job's data lies in the memory that it runs in.

import { Region } from '../memory/region';

/** The vertices that the loops are reading. */
@record
export class Source {
  /** They are written only to fill up their last group of four. */
  region: Region;
  double: bool;
  /** 3 for x y z, and 4 for x y z w. */
  components: u32;
  /** Bytes from one axis's array of positions to the next, or 0 if they are packed. */
  gap: usize;
  /** The address of a bit for each vertex that is hidden, or 0. The first bit is that of index `base`. */
  hidden: usize;
  base: u32;
  /** If they are a tree's sorted copy: the address of each one's index, less `base`. Otherwise 0. */
  order: usize;
}

/** The room for a result that is an array. */
@record
export class Target {
  region: Region;
  /** Bytes from one axis's array to the next, or 0 if there is one array. */
  gap: usize;
  /** Whether it and the source are too large to stay in the cache from one call to the next. It decides speed alone. */
  outgrowsCache: bool;
}

@record
export class Tables {
  /** finish/polygon.ts gives its layout. */
  polygon: Region;
  /** A float32 depth a cell, then an int32 index a cell, then room for one more vector. */
  raster: Region;
}

/** The rays of a depth image's pixels. depth/rays.ts says what they are. */
@record
export class RayTable {
  region: Region;
  /** Bytes from one axis's array to the next, or 0 if there is no table. */
  gap: usize;
  isFilled: bool;
}
