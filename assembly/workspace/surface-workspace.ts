// The workspace of the kernel for surfaces. That for scenes adds to it.

import { Region } from '../memory/region';
import { Hit } from '../records/results';
import { MAX_PLANES, Planes } from '../records/scene';
import { CallRoom, ExactCamera, SurfaceJob } from '../records/surface';
import { BoxTests, MAX_LEVELS } from '../records/tree';
import { BLOCK, COLUMN, Workspace } from './workspace';

/** Each of the frustum's six planes and each clipping plane adds a corner to a triangle at most, and rounding can add a few. */
export const MAX_CORNERS: u32 = 12 + 3 * MAX_PLANES;
/** The most boxes that are put in order of depth. */
export const MAX_QUEUED: u32 = 1024;

/** The steps in which a segment's curve is sampled, and how many times over. */
export const CURVE_STEPS: u32 = 64;
export const CURVE_LEVELS: u32 = 4;
/** The most parts of a curve that are told apart. */
export const MAX_RUNS: u32 = 16;
export const MAX_PIECES: u32 = 256;

@record
export class CurveSamples {
  @length(CURVE_STEPS + 4) x: Inline<f32>;
  @length(CURVE_STEPS + 4) y: Inline<f32>;
  /** Bits that say where it is outside the frustum. triangles/curves.ts names them. */
  @length(CURVE_STEPS + 4) outside: Inline<u32>;
}

/** A part of a curve that is inside the image. */
@record
export class CurveRun {
  from: f64;
  to: f64;
  pieces: u32;
}

/** A straight piece that stands for a part of a curve. */
@record
export class CurvePiece {
  /** x0 y0 x1 y1. */
  line: v128;
  from: f64;
  to: f64;
  /** How far the curve is from the line, in pixels. */
  error: f32;
  /** The piece that follows it. */
  next: u32;
  endsRun: bool;
}

/** A segment that is seen through a lens. */
@record
export class Curve {
  /** The x y z of its two ends in camera space. */
  @length(6) ends: Inline<f64>;
  /** For its start, its end and the place midway between: x y z of the direction, and 1 / the range. Each is in every lane. */
  @length(12) knots: Inline<v128>;
  @length(CURVE_LEVELS) levels: Inline<CurveSamples>;
  runCount: u32;
  @length(MAX_RUNS) runs: Inline<CurveRun>;
  @length(MAX_PIECES) pieces: Inline<CurvePiece>;
}

/** A corner of a polygon that is being clipped. */
@record
export class Corner {
  /** x, y, z and w in clip space, where x / w and y / w are pixels. */
  @length(4) clip: Inline<f64>;
  /** In a scene, its x, y and z in world space, and a spare number. */
  @length(4) world: Inline<f64>;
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
  /** Whether clipping planes may cut the fan. They have not been applied to it. */
  isFanCut: bool;
}

/** An affine matrix: the x, y and z of each of its four columns. */
@record
export class Affine {
  @length(12) elements: Inline<f64>;
}

/** The instance whose geometry is being read. */
@record
export class Placement {
  instance: u32;
  /** The address of its `Affine`. */
  matrix: usize;
  /** As a camera's. */
  facing: f64;
  /** Those of its own planes and the query's that pass through its box. */
  planes: Planes;
  /** The x, y and z in world space of three vertices. */
  @length(9) vertices: Inline<f64>;
}

/** The part of the screen that walks are looking at, in the job's pixels. */
@record
export class Aim {
  minX: f64;
  minY: f64;
  maxX: f64;
  maxY: f64;
  /** How far drawing may move a corner. */
  stray: f64;
  /** Whether depths are the open view's, and not the job's. */
  ofView: bool;
}

/** Two `ExactRow`s, a lane each. */
@record
export class RowLanes {
  byX: v128;
  byY: v128;
  byZ: v128;
  constant: v128;
}

/** How a pass over the triangles sees them. */
@record
export class View {
  /** The job's camera, with a wider view, and with its pixels counted from `origin`. */
  camera: ExactCamera;
  @length(2) origin: Inline<f64>;
  /** Its x, y, z and w rows for the vertices as they are stored, each in both lanes. */
  @length(4) rows: Inline<RowLanes>;
  /** Its rows for world space, in pairs. */
  xy: RowLanes;
  zw: RowLanes;
  /** Its least and greatest x, y and z, as float32 in every lane. */
  @length(3) least: Inline<v128>;
  @length(3) greatest: Inline<v128>;
  /** Whether the triangles go in the tree's order. */
  sorted: bool;
  /** The corners whose vertices have been looked for one by one, and whether all the vertices are projected now. */
  lookedUp: u32;
  projectedAll: bool;
}

/** A box that waits for its turn, in the job's pixels. */
@record
export class QueuedBox {
  box: u32;
  minX: f32;
  minY: f32;
  maxX: f32;
  maxY: f32;
}

/** The boxes of one level of a tree, in order of depth. */
@record
export class Queue {
  level: u32;
  /** Whether the walk is still filling it. */
  filling: bool;
  count: u32;
  @length(MAX_QUEUED) boxes: Inline<QueuedBox>;
  /** A heap. Each entry has a box's least depth in its upper half, and its place in `boxes` in the lower. */
  @length(MAX_QUEUED) heap: Inline<u64>;
}

/** A grid of tiles, each with a float32 depth behind which nothing matters any more. */
@record
export class Tiles {
  depths: Region;
  columns: u32;
}

/** A run of pixels in one row, which a triangle covers. */
@record
export class Span {
  /** The address of its first cell's depth, and its number of cells. */
  first: usize;
  cells: u32;
  /** The nearness in its first cell, its step from cell to cell, and the range that the triangle has. */
  nearness: f32;
  slope: f32;
  lowest: f32;
  highest: f32;
  triangle: u32;
  instance: u32;
}

/** A clipping plane across one triangle on screen: a linear function of a pixel, which is negative on its wrong side. */
@record
export class ScreenPlane {
  byColumn: f64;
  byRow: f64;
  constant: f64;
}

/** The pixels that some small triangles cover. `cell` is an address in the raster. */
@record
export class CoveredPixels {
  @length(COLUMN) nearness: Inline<f32>;
  @length(COLUMN) depth: Inline<f32>;
  @length(COLUMN) triangle: Inline<u32>;
  @length(COLUMN) instance: Inline<u32>;
  @length(COLUMN) cell: Inline<u32>;
}

@record
export class Rasteriser {
  /** The raster's columns and rows, and the camera's `facing`, as float32 in every lane. */
  columns: v128;
  rows: v128;
  facing: v128;
  tiles: Tiles;
  /** In a scene, each pixel's instance. */
  instances: Region;
  /** Whether pixels are only tested, and then the marks of the triangles that pass. */
  probes: bool;
  probeMarks: Region;
  /** The placement's planes: its `any`, and then its `all`. */
  @length(3 * MAX_PLANES) planes: Inline<ScreenPlane>;
  /** The covered pixels and the spans that wait to be drawn. */
  pixelCount: u32;
  spanCount: u32;
  covered: CoveredPixels;
  @length(256) spans: Inline<Span>;
}

/** One axis of a ray, as boxes are tested against it. */
@record
export class Slab {
  /** The ray's origin, from the tree's centre. */
  origin: v128;
  /** Where the ray starts from there, moved to either side by what float32 may round. */
  nearStart: v128;
  farStart: v128;
  perStep: v128;
}

/** The boxes that wait for a ray to visit them. Each level leaves three at most behind the one that is being visited. */
@record
export class WaitingBoxes {
  /** 0 for a leaf. */
  @length(3 * MAX_LEVELS + 1) heights: Inline<u32>;
  @length(3 * MAX_LEVELS + 1) boxes: Inline<u32>;
  @length(3 * MAX_LEVELS + 1) entries: Inline<f32>;
}

/** A line in the space of one tree, which is where two planes meet. */
@record
export class Line {
  /** The planes are measured from this point, which is near the camera or near the triangles. */
  @length(3) origin: Inline<f64>;
  /** The two planes' x terms, their y terms, their z terms and their constants. */
  @length(8) planes: Inline<f64>;
  /** What rounding may add to a distance from either plane. */
  noise: f64;
  /** The slopes of what steps along the line count, which is depth wherever it can be. */
  @length(3) slopes: Inline<f64>;

  /** Its point at step 0, from the origin, and one step. */
  @length(3) start: Inline<f64>;
  @length(3) step: Inline<f64>;
  @length(3) slabs: Inline<Slab>;
  /** The steps after which it enters a node's four boxes. */
  @length(4) entries: Inline<f32>;
  stack: WaitingBoxes;
}

/** A line of sight. */
@record
export class Ray {
  /** In world space. */
  line: Line;
  /** The most that a crossing is from either of its planes. */
  width: f64;
  /** The greatest depth that counts. */
  deepest: f64;
  /** A point on it that is being tested against clipping planes. */
  @length(3) crossing: Inline<f64>;
}

/** The primitive that a scene's sample stands for. */
@record
export class SampleSource {
  instance: u32;
  /** The addresses of the instance's `Affine` and of its geometry's `Tree`. */
  matrix: usize;
  tree: usize;
  primitive: u32;
}

/** The points on screen that may be hidden. triangles/samples.ts describes them. */
@record
export class Samples {
  list: Region;
  count: u32;
  /** Whether they are triangles' centroids. If not, they are the room's points, which may be float64. */
  areCentroids: bool;
  double: bool;
  /** The one whose line of sight is wanted. */
  @length(3) point: Inline<f64>;
  /** How much nearer than its limit a triangle must be, to hide a sample for certain. */
  limitError: f32;
  /** A bit for each point or triangle, which is set once it is known to be visible. */
  seen: Region;
  /** In a scene, a centroid's index is that of its `SampleSource` here. */
  sources: Region;
}

/** The centroids of a run of triangles, as samples. */
@record
export class Centroids {
  /** Whether those far behind the drawn pixels are left out. */
  trustsPixels: bool;
  /** The run's first place in the tree's order. */
  first: u32;
  @length(COLUMN) x: Inline<f32>;
  @length(COLUMN) y: Inline<f32>;
  @length(COLUMN) limit: Inline<f32>;
}

/** One axis of a `SampleGrid`, with each number as float32 in every lane. */
@record
export class GridAxis {
  /** The range of the samples. The first cell's centre is at its start. */
  least: v128;
  greatest: v128;
  cellsPerPixel: v128;
  lastCell: v128;
}

/** Some samples, sorted into a grid of cells. */
@record
export class SampleGrid {
  columns: u32;
  rows: u32;
  x: GridAxis;
  y: GridAxis;
  /** The address that each cell's samples start at, row by row. */
  starts: Region;
  /** The samples by cell, in a column for each of their four parts. */
  sorted: Region;
  columnBytes: usize;
  tiles: Tiles;
}

/** Four triangles, a lane each, ready to be tested against samples. triangles/hide.ts says what the numbers mean. */
@record
export class Hiders {
  @length(4) ax: Inline<f32>;
  @length(4) ay: Inline<f32>;
  @length(4) bByX: Inline<f32>;
  @length(4) bByY: Inline<f32>;
  @length(4) cByX: Inline<f32>;
  @length(4) cByY: Inline<f32>;
  @length(4) area: Inline<f32>;
  @length(4) weightError: Inline<f32>;
  @length(4) nearness: Inline<f32>;
  @length(4) toB: Inline<f32>;
  @length(4) toC: Inline<f32>;
  @length(4) highest: Inline<f32>;
  @length(4) leadError: Inline<f32>;
  @length(4) minX: Inline<f32>;
  @length(4) maxX: Inline<f32>;
  @length(4) minY: Inline<f32>;
  @length(4) maxY: Inline<f32>;
  @length(4) firstColumn: Inline<u32>;
  @length(4) lastColumn: Inline<u32>;
  @length(4) firstRow: Inline<u32>;
  @length(4) lastRow: Inline<u32>;
  /** Where one of them starts and ends in four rows. */
  @length(4) rowStarts: Inline<u32>;
  @length(4) rowEnds: Inline<u32>;
}

@record
export class SurfaceWorkspace extends Workspace {
  surfaceJob: SurfaceJob;
  room: CallRoom;
  hit: Hit;

  placement: Placement;
  view: View;
  aim: Aim;
  boxTests: BoxTests;
  /** The triangles that an estimate has counted. */
  estimate: f64;
  ray: Ray;
  samples: Samples;
  grid: SampleGrid;
  hiders: Hiders;
  clipping: Clipping;
  centroids: Centroids;
  rasteriser: Rasteriser;
  queue: Queue;
  curve: Curve;
  /** The blocks of vertices that a run of triangles uses, and that are still to be projected. */
  @length(3 * BLOCK) staleBlocks: Inline<u32>;
}
