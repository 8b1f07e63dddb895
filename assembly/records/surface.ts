// A surface in memory, and what its queries need besides a `Job`.

import { Region } from '../memory/region';
import { Transform } from './transform';
import { Tree } from './tree';

@record
export class Surface {
  /** Its items are the triangles. */
  tree: Tree;
  vertexCount: u32;
  /** Packed x y z, and three indices a triangle. */
  positions: Region;
  indices: Region;
  /** Each vertex as the latest `CornerPass` projected it. */
  projected: Region;
  /** Vertices that have changed since the triangles were sorted, and whether the boxes fit them. */
  changed: f64;
  fitted: bool;
}

/** A linear function of a position less the eye. */
@record
export class ExactRow {
  @length(3) byAxis: Inline<f64>;
  constant: f64;
}

/** A camera in float64, by which triangles are clipped and rays are cast. */
@record
export class ExactCamera {
  @length(3) eye: Inline<f64>;
  /** These two give pixels when divided by w. */
  x: ExactRow;
  y: ExactRow;
  w: ExactRow;
  /** In the units of a depth map. */
  depth: ExactRow;
  /** These two are positive on the inside of their planes. */
  near: ExactRow;
  far: ExactRow;
  /** The least and the greatest x, y and z that are in view, after the divide. */
  @length(3) least: Inline<f64>;
  @length(3) greatest: Inline<f64>;
  /** The sign of a front face's area on screen, or 0 if both faces count. */
  facing: f64;
  orthographic: bool;
}

/** A pass that projects every vertex in float32, and then visits every triangle. */
@record
export class CornerPass {
  transform: Transform;
  /** These take the transform's divided x and y to the camera's pixels. */
  @length(2) scale: Inline<f32>;
  @length(2) shift: Inline<f32>;
  /** It clips the triangles that cross the transform's frustum. */
  camera: ExactCamera;
}

@record
export class SurfaceJob {
  /** For `pick`, `select` and `projectSegments`. It comes first, so that `pick` can load it alone. */
  camera: ExactCamera;
  /** Whether `select` takes only what is wholly inside. */
  enclosed: bool;
  /** For `depthMap` and `screenBounds`. To draw, its pixels have the centre of the raster's first cell at (0, 0). */
  drawing: CornerPass;
  /** For `visible`. Its pixels are NDC. */
  hiding: CornerPass;
  /** How much nearer than its usual margin a triangle must be to hide a point. */
  hidingTolerance: f64;
}

/** The parts of the room that the bindings have allocated for one call. A call has only those that it needs. */
@record
export class CallRoom {
  /** Packed x y z: the points to test, in float64, or the segments' vertices. */
  points: Region;
  /** The indices of those points that are still in question, or two for each segment. */
  pointList: Region;
  triangleList: Region;
  /** x0 y0 x1 y1 for each segment. */
  segmentEnds: Region;
}
