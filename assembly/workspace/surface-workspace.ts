// The workspace of the kernel for surfaces.

import { Region } from '../memory/region';
import { Hit } from '../records/results';
import { CallRoom, SurfaceJob } from '../records/surface';
import { MAX_LEVELS } from '../records/tree';
import { Workspace } from './workspace';

/** Six planes leave a triangle nine corners at most, and rounding can add a few. */
export const MAX_CORNERS: u32 = 12;

/** A corner of a polygon that is being clipped. */
@record
export class Corner {
  /** x, y, z and w in clip space, where x / w and y / w are pixels. */
  @length(4) clip: Inline<f64>;
  /** The address of its float32 projection, or 0 if that is not to be trusted. */
  projection: usize;
}

@record
export class Clipping {
  @length(MAX_CORNERS) polygon: Inline<Corner>;
  /** What one plane leaves of the polygon. Each edge gives a cut and a corner at most. */
  @length(2 * MAX_CORNERS) remainder: Inline<Corner>;
  /** The clipped polygon as projected vertices. */
  @length(MAX_CORNERS) fan: Inline<v128>;
  /** The same as float64 pixels, with the first repeated at the end. */
  @length(MAX_CORNERS + 1) outline: Inline<v128>;
  /** The point that is being tested for whether it is hidden. */
  point: Corner;
}

/** A `CornerPass`'s way to pixels, with each number in all four lanes. */
@record
export class ToPixels {
  scaleX: v128;
  scaleY: v128;
  shiftX: v128;
  shiftY: v128;
}

/** A run of pixels in one row, which a triangle covers. */
@record
export class Span {
  /** The address of its first cell's depth, and its number of cells. */
  first: usize;
  cells: u32;
  /** The nearness in its first cell, its step from cell to cell, and the least that the triangle has. */
  nearness: f32;
  slope: f32;
  lowest: f32;
  triangle: u32;
}

@record
export class Rasteriser {
  /** The raster's columns and rows, and the camera's `facing`, as float32 in every lane. */
  columns: v128;
  rows: v128;
  facing: v128;
  orthographic: bool;
  /** The covered pixels and the spans that wait to be drawn. */
  pixelCount: u32;
  spanCount: u32;
  @length(256) spans: Inline<Span>;
}

/** One axis of a ray, as boxes are tested against it. */
@record
export class Slab {
  /** The eye, from the tree's centre. */
  eye: v128;
  /** Where the ray starts, moved to either side by what float32 may round. */
  nearStart: v128;
  farStart: v128;
  perStep: v128;
}

/** A box that waits for a ray to visit it. */
@record
export class WaitingBox {
  /** 0 for a leaf. */
  height: u32;
  box: u32;
  depth: f32;
}

/** A line of sight, which is where two planes meet. */
@record
export class Ray {
  /** The planes' x terms, their y terms, their z terms and their constants. */
  @length(8) planes: Inline<f64>;
  /** Its point at depth 0, from the eye, and its step for a unit of depth. */
  @length(3) start: Inline<f64>;
  @length(3) step: Inline<f64>;
  /** The least and the greatest depth that count. */
  near: f64;
  far: f64;
  @length(3) slabs: Inline<Slab>;
  /** The depths at which it enters a node's four boxes. */
  @length(4) entries: Inline<f32>;
  /** Each level leaves three boxes at most behind the one that is being visited. */
  @length(3 * MAX_LEVELS + 1) stack: Inline<WaitingBox>;
}

/** Points that may be hidden, sorted into a square grid on screen. */
@record
export class PointGrid {
  size: u32;
  /** Its first corner, its cells in a unit of length, and the last column or row, as float32 in every lane. */
  @length(2) corner: Inline<v128>;
  @length(2) scale: Inline<v128>;
  last: v128;
  /** The least and the greatest x and y of the points, as float64. */
  low: v128;
  high: v128;
  /** Each point in the list's order, and the address that each cell's points start at. */
  unsorted: Region;
  starts: Region;
  /** The points by cell, in the four columns that triangles/point-grid.ts describes. */
  columns: Region;
  columnBytes: usize;
}

@record
export class SurfaceWorkspace extends Workspace {
  surfaceJob: SurfaceJob;
  room: CallRoom;
  hit: Hit;

  clipping: Clipping;
  toPixels: ToPixels;
  ray: Ray;
  grid: PointGrid;
  rasteriser: Rasteriser;
}
