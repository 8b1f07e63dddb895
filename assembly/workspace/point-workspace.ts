// The workspace of the kernel for points.

import { BLOCK, Workspace } from './workspace';

/** A search of a static mesh's tree. */
@record
export class PointSearch {
  /** Whether it only counts what it would visit. */
  estimates: bool;
  visited: u32;
}

@record
export class PointWorkspace extends Workspace {
  search: PointSearch;
  /** Whether many of the last block's fragments were hidden. It decides speed alone. */
  crowded: bool;
  /** The second half of a result of `missOf`, in lens/inverse.ts. */
  missY: v128;
  /** The clip bits of a block, with room to load eight at its last four. */
  @length(BLOCK + 4) clipBits: Inline<u8>;
  /** A block of a depth image: each pixel's x, y and depth. */
  @length(3 * BLOCK) pixels: Inline<f64>;
}
