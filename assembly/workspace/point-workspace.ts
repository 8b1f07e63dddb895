// The workspace of the kernel for points.

import { Region } from '../memory/region';
import { RayTable } from '../records/buffers';
import { BLOCK, COLUMN, Workspace } from './workspace';

export const REFIT_BATCH: u32 = 64;

/** A search of a static mesh's tree. */
@record
export class PointSearch {
  /** Whether it only counts what it would visit. */
  estimates: bool;
  visited: u32;
}

/** A block of a depth image. */
@record
export class DepthBlock {
  doubleReadings: bool;
  /** Whether they are still unsigned 16-bit integers. */
  integerReadings: bool;
  /** Its first pixel. */
  first: u32;
  /** The points in the result so far, and if the job compacts, the list of their pixels. */
  written: u32;
  pixelList: Region;
  /** The eye's x, y and z in every lane, as float32, and what that rounding left. */
  @length(3) eye: Inline<v128>;
  @length(3) eyeRest: Inline<v128>;
  /** The x, y and z in the world of each of the rays' three axes. */
  @length(9) axes: Inline<v128>;
  /** Points of either float type that are not the result yet. */
  @length(3 * COLUMN) points: Inline<f64>;
}

@record
export class PointWorkspace extends Workspace {
  rayTable: RayTable;
  search: PointSearch;
  /** Where a batch of changed vertices lie in the tree's order. */
  @length(REFIT_BATCH) refitPlaces: Inline<u32>;
  /** Whether many of the last block's fragments were hidden. It decides speed alone. */
  crowded: bool;
  /** The second half of a result of `missOf`, in lens/undistort.ts. */
  missY: v128;
  /** The clip bits of a block, with room to load eight at its last four. */
  @length(BLOCK + 4) clipBits: Inline<u8>;
  depthBlock: DepthBlock;
}
