// A sample is a point on screen that may be hidden: one of the user's, or a triangle's centroid.
//
// It has four parts: x and y in the view's pixels; its limit, which is the nearness from which a triangle hides it;
// and its index. They are float32, and serve to rule triangles out. The exact line of sight is found from the index.

import { carve } from '../memory/carve';
import { into, recordAt, startOf } from '../memory/region';
import { ExactCamera } from '../records/surface';
import { Tree } from '../records/tree';
import { coordinate } from '../tree/layout';
import { Affine, SampleSource, SurfaceWorkspace } from '../workspace/surface-workspace';
import { Z } from './clip';
import { aim } from './crossing';
import { cornersOf, vertexOf } from './layout';
import { isWorldDouble, placeVertex, valueAt } from './placement';
import { applyRow, nearnessOf } from './vertices';

export const SAMPLE_BYTES: usize = 16;

/** Room for so many, and for one more that is written and then not kept. */
export function carveSamples(workspace: SurfaceWorkspace, count: u32): void {
  workspace.samples.list = carve(workspace, (<u64>count + 1) * SAMPLE_BYTES);
}

export function sampleAt(workspace: SurfaceWorkspace, place: u32): usize {
  return startOf(workspace.samples.list) + place * SAMPLE_BYTES;
}

export function sourceAt(workspace: SurfaceWorkspace, index: u32): SampleSource {
  const sources = workspace.samples.sources;
  return recordAt<SampleSource>(sources, startOf(sources) + index * changetype<SampleSource>(0).recordBytes);
}

/** Writes a primitive's centroid after the last sample. It is kept if `keep` is 1, and not if that is 0. */
export function addSample(
  workspace: SurfaceWorkspace,
  tree: Tree,
  x: f32,
  y: f32,
  limit: f32,
  primitive: u32,
  keep: u32,
): void {
  const samples = workspace.samples;
  if (INSTANCED) {
    const source = sourceAt(workspace, samples.count);
    source.instance = workspace.placement.instance;
    source.matrix = workspace.placement.matrix;
    source.tree = changetype<usize>(tree);
    source.primitive = primitive;
  }
  const at = sampleAt(workspace, samples.count);
  store<f32>(into(samples.list, at), x);
  store<f32>(into(samples.list, at), y, 4);
  store<f32>(into(samples.list, at), limit, 8);
  store<u32>(into(samples.list, at), INSTANCED ? samples.count : primitive, 12);
  samples.count += keep;
}

/** Whether a sample is the centroid of a triangle of the surface, or of the current instance. */
export function isCentroidOf(workspace: SurfaceWorkspace, index: u32, triangle: u32): bool {
  if (!workspace.samples.areCentroids) return false;
  if (!INSTANCED) return index === triangle;
  const source = sourceAt(workspace, index);
  return source.primitive === triangle && source.instance === workspace.placement.instance;
}

/**
 * Whether `samples.point` is exactly at a corner of a surface's triangle, which then cannot hide it. That spares the exact
 * test, which a surface's own vertices would need again and again.
 */
export function isAtCorner(workspace: SurfaceWorkspace, tree: Tree, corners: usize): bool {
  if (INSTANCED) return false;
  const point = workspace.samples.point;
  let matches: u32 = 0;
  for (let corner: u32 = 0; corner < 3; corner++) {
    const vertex = vertexOf(tree, corners, corner);
    matches |=
      <u32>(coordinate(tree.double, vertex, 0) === point[0]) &
      <u32>(coordinate(tree.double, vertex, 1) === point[1]) &
      <u32>(coordinate(tree.double, vertex, 2) === point[2]);
  }
  return matches !== 0;
}

function cornerOf(workspace: SurfaceWorkspace, matrix: usize, tree: Tree, triangle: u32, corner: u32): usize {
  const vertex = vertexOf(tree, cornersOf(tree, triangle), corner);
  return INSTANCED ? placeVertex(workspace, changetype<Affine>(matrix), tree.double, vertex, corner) : vertex;
}

/** Puts a triangle's centroid in `samples.point`. In a scene, `matrix` is the address of its instance's. */
export function findCentroidPoint(workspace: SurfaceWorkspace, matrix: usize, tree: Tree, triangle: u32): void {
  const double = isWorldDouble(tree);
  const a = cornerOf(workspace, matrix, tree, triangle, 0);
  const b = cornerOf(workspace, matrix, tree, triangle, 1);
  const c = cornerOf(workspace, matrix, tree, triangle, 2);
  for (let axis: u32 = 0; axis < 3; axis++) {
    const sum = coordinate(double, a, axis) + coordinate(double, b, axis);
    workspace.samples.point[axis] = (sum + coordinate(double, c, axis)) / 3;
  }
}

/** Puts the point that a sample's index stands for in `samples.point`. */
export function findPoint(workspace: SurfaceWorkspace, tree: Tree, index: u32): void {
  const samples = workspace.samples;
  if (samples.areCentroids) {
    if (INSTANCED) {
      const source = sourceAt(workspace, index);
      findCentroidPoint(workspace, source.matrix, changetype<Tree>(source.tree), source.primitive);
    } else {
      findCentroidPoint(workspace, 0, tree, index);
    }
    return;
  }
  const point = startOf(workspace.room.points) + index * (samples.double ? 24 : 12);
  samples.point[0] = coordinate(samples.double, point, 0);
  samples.point[1] = coordinate(samples.double, point, 1);
  samples.point[2] = coordinate(samples.double, point, 2);
}

/** The depth up to which a triangle hides a point that has this depth. */
export function deepestFor(workspace: SurfaceWorkspace, depth: f64, x: f64, y: f64, z: f64): f64 {
  const job = workspace.surfaceJob;
  if (!job.camera.orthographic) return depth * job.nearerPart;
  const slopes = job.camera.z.byAxis;
  const terms = abs(slopes[0] * x) + abs(slopes[1] * y) + abs(slopes[2] * z);
  return depth - job.margin - job.rounding * terms;
}

/** A point as a sample. Its index is -1 if it is outside the job's window or depth range. */
export function sampleOf(workspace: SurfaceWorkspace, x: f64, y: f64, z: f64, index: u32): v128 {
  const view = workspace.view;
  const camera = view.camera;
  const given = workspace.surfaceJob.camera;
  const clipXy = inline.always(applyRow(view.xy, f64x2.splat(x), f64x2.splat(y), f64x2.splat(z)));
  const clipZw = inline.always(applyRow(view.zw, f64x2.splat(x), f64x2.splat(y), f64x2.splat(z)));
  const clipZ = f64x2.extract_lane(clipZw, 0);
  const w = f64x2.extract_lane(clipZw, 1);
  const pixel = f64x2.div(clipXy, f64x2.splat(w));
  const inJob = f64x2.add(pixel, view.origin.vector(0));
  const inWindow = v128.and(f64x2.ge(inJob, given.least.vector(0)), f64x2.le(inJob, given.greatest.vector(0)));
  const inDepth = <u32>(w > 0) & <u32>(clipZ >= camera.least[Z] * w) & <u32>(clipZ <= camera.greatest[Z] * w);
  const limit = nearnessOf(camera, inline.always(deepestFor(workspace, camera.orthographic ? clipZ : w, x, y, z)));
  const sample = f32x4.replace_lane(f32x4.demote_f64x2_zero(pixel), 2, limit);
  return i32x4.replace_lane(sample, 3, index | ((<u32>i64x2.all_true(inWindow) & inDepth) - 1));
}

/** Aims the ray at the float64 point at an address, as far as a triangle would hide it. */
export function aimAtPoint(workspace: SurfaceWorkspace, camera: ExactCamera, point: usize): void {
  const x = load<f64>(point);
  const y = load<f64>(point, 8);
  const z = load<f64>(point, 16);
  const w = valueAt(camera.w, x, y, z);
  const pixel = f64x2.div(f64x2(valueAt(camera.x, x, y, z), valueAt(camera.y, x, y, z)), f64x2.splat(w));
  const depth = camera.orthographic ? valueAt(camera.z, x, y, z) : w;
  aim(workspace.ray, camera, pixel, deepestFor(workspace, depth, x, y, z), x, y, z, w);
}

/** Aims the ray at the point that a sample's index stands for. */
export function aimAtSample(workspace: SurfaceWorkspace, tree: Tree, index: u32): void {
  inline.always(findPoint(workspace, tree, index));
  aimAtPoint(workspace, workspace.view.camera, workspace.samples.point.start);
}
