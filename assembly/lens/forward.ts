// A lens takes a block from camera space to clip space, in three steps: to an ideal image, by its
// model; to the distorted image; and through a map, as a matrix would have.
//
// Each step is a loop of its own. In one loop, so many operations would wait for each other that the
// vector units stood idle.

import { Form, LensModel } from '../enums';
import { into, Region, startOf } from '../memory/region';
import { LensMap } from '../records/lens';
import { Transform } from '../records/transform';
import { membersOf } from '../transform/variants';
import { LensColumns, Workspace } from '../workspace/workspace';
import { atan2, horner } from './angles';
import { scaleAt, shiftX, shiftY, squareOf } from './distortion';
import { throughSphere } from './sphere';

/** A sink that keeps camera space, and, since it has the time, divides as a pinhole does. Its cursor counts vertices. */
@unmanaged
export class CameraSpace {
  @inline divides(_workspace: Workspace): bool {
    return false;
  }

  // biome-ignore format: the sinks' parameters
  @inline take(
    workspace: Workspace, _form: Form, _transform: Transform,
    x: v128, y: v128, z: v128, _w: v128, _index: v128, _region: Region, done: usize,
  ): usize {
    const columns = workspace.columns.lens;
    columns.x.setVector(done, x);
    columns.y.setVector(done, y);
    columns.z.setVector(done, z);
    columns.a.setVector(done, f32x4.div(x, z));
    columns.b.setVector(done, f32x4.div(y, z));
    return done + 4;
  }
}

/** For a fisheye or a panorama: z moves to `a`, and gives way to the range. `square` gets the distance from the view axis, or from a panorama's upright one. */
function measureRanges(columns: LensColumns, count: u32, fisheye: bool): void {
  const inPlane = fisheye ? columns.y.start : columns.z.start;
  const other = fisheye ? columns.z.start : columns.y.start;
  for (let i: u32 = 0; i < count; i += 4) {
    const square = squareOf(columns.x.vector(i), v128.load(inPlane + i * 4));
    const along = v128.load(other + i * 4);
    columns.a.setVector(i, columns.z.vector(i));
    columns.square.setVector(i, f32x4.sqrt(square));
    columns.z.setVector(i, f32x4.sqrt(horner(along, along, square)));
  }
}

/**
 * Writes the angles of the columns at `y` and `x` to another.
 * @noinline
 */
function findAngles(y: usize, x: usize, angles: Region, count: u32): void {
  for (let at: usize = 0; at < count * 4; at += 16) {
    v128.store(into(angles, startOf(angles) + at), inline.always(atan2(v128.load(y + at), v128.load(x + at))));
  }
}

/** Lays each vertex's angle from the axis, which is in `b`, out in its own direction. */
function spreadAngles(workspace: Workspace, count: u32): void {
  const columns = workspace.columns.lens;
  for (let i: u32 = 0; i < count; i += 4) {
    // On the axis any direction will do: ahead, the angle is 0, and behind, it is all the rim.
    const across = columns.square.vector(i);
    const onAxis = v128.and(f32x4.eq(across, f32x4.splat(0)), workspace.lensLanes.one);
    const x = f32x4.add(columns.x.vector(i), onAxis);
    const scale = f32x4.div(columns.b.vector(i), f32x4.add(across, onAxis));
    columns.x.setVector(i, x);
    columns.a.setVector(i, f32x4.mul(x, scale));
    columns.b.setVector(i, f32x4.mul(columns.y.vector(i), scale));
  }
}

/**
 * Takes what `CameraSpace` or `WithRange` kept to the distorted image.
 * @noinline
 */
export function toImage(workspace: Workspace, count: u32): void {
  const columns = workspace.columns.lens;
  const model = workspace.job.lensModel;
  if (model === LensModel.Fisheye || model === LensModel.Equirectangular)
    measureRanges(columns, count, model === LensModel.Fisheye);
  if (model === LensModel.Sphere) {
    // Only `project` with no mask has no use for what the lens does not see.
    throughSphere(workspace, count, workspace.job.transform.lensMap.beyond !== 0);
  } else if (model === LensModel.Fisheye) {
    findAngles(columns.square.start, columns.a.start, columns.b.region, count);
    spreadAngles(workspace, count);
  } else if (model === LensModel.Equirectangular) {
    findAngles(columns.x.start, columns.a.start, columns.a.region, count);
    findAngles(columns.y.start, columns.square.start, columns.b.region, count);
  }
  const lens = workspace.job.lens;
  if (!lens.distorts) return;
  // A sphere has marked what it does not see.
  const marks = i32x4.splat(model === LensModel.Sphere ? -1 : 0);
  for (let i: u32 = 0; i < count; i += 4) {
    const a = columns.a.vector(i);
    const b = columns.b.vector(i);
    const square = squareOf(a, b);
    const scale = inline.always(scaleAt(workspace, a, b, square));
    columns.a.setVector(i, horner(a, scale, inline.always(shiftX(workspace.lensLanes, square))));
    columns.b.setVector(i, horner(b, scale, inline.always(shiftY(workspace.lensLanes, square))));
    columns.square.setVector(i, v128.or(square, v128.and(columns.square.vector(i), marks)));
  }
  for (let band: u32 = 1; band < lens.bandCount; band++) {
    const inner = f32x4.splat(lens.bands[band - 1].greatest);
    const outer = f32x4.splat(lens.bands[band].least);
    for (let i: u32 = 0; i < count; i += 4) {
      const square = columns.square.vector(i);
      columns.square.setVector(i, v128.or(square, v128.and(f32x4.gt(square, inner), f32x4.lt(square, outer))));
    }
  }
}

/**
 * Fills the stage from the distorted image.
 * @noinline
 */
export function mapImage(workspace: Workspace, map: LensMap, count: u32, divides: bool): void {
  const columns = workspace.columns.lens;
  const clip = workspace.stage.clip;
  const xByA = f32x4.splat(map.xByA);
  const xByB = f32x4.splat(map.xByB);
  const xByW = f32x4.splat(map.xByW);
  const yByB = f32x4.splat(map.yByB);
  const yByW = f32x4.splat(map.yByW);
  const depthByW = f32x4.splat(map.depthByW);
  const depthBy1 = f32x4.splat(map.depthBy1);
  const beyond = f32x4.splat(map.beyond);
  const folds = v128.any_true(beyond) && (workspace.job.lens.distorts || workspace.job.lensModel === LensModel.Sphere);
  for (let i: u32 = 0; i < count; i += 4) {
    const w = columns.z.vector(i);
    let a = columns.a.vector(i);
    let b = columns.b.vector(i);
    if (!divides) {
      a = f32x4.mul(a, w);
      b = f32x4.mul(b, w);
    }
    if (folds) {
      // Where the lens does not see, a vertex goes far out in its own direction, or to NaN.
      const within = f32x4.le(columns.square.vector(i), workspace.lensLanes.fold);
      a = v128.bitselect(a, f32x4.mul(columns.x.vector(i), beyond), within);
      b = v128.bitselect(b, f32x4.mul(columns.y.vector(i), beyond), within);
    }
    if (divides) {
      clip.x.setVector(i, horner(a, xByA, horner(b, xByB, xByW)));
      clip.y.setVector(i, horner(b, yByB, yByW));
      clip.z.setVector(i, f32x4.add(f32x4.div(depthBy1, w), depthByW));
    } else {
      clip.x.setVector(i, horner(a, xByA, horner(b, xByB, f32x4.mul(w, xByW))));
      clip.y.setVector(i, horner(b, yByB, f32x4.mul(w, yByW)));
      clip.z.setVector(i, horner(w, depthByW, depthBy1));
    }
    clip.w.setVector(i, w);
  }
}

/**
 * Hands the distorted image straight to a sink that divides, with the bits of `mapImage`. It is for `project` with no mask.
 * @noinline
 */
export function drainImage<Sink>(workspace: Workspace, region: Region, output: usize, count: u32): usize {
  const columns = workspace.columns.lens;
  const transform = workspace.job.transform;
  const map = transform.lensMap;
  const xByA = f32x4.splat(map.xByA);
  const xByB = f32x4.splat(map.xByB);
  const xByW = f32x4.splat(map.xByW);
  const yByB = f32x4.splat(map.yByB);
  const yByW = f32x4.splat(map.yByW);
  for (let i: u32 = 0; i < count; i += 4) {
    const b = columns.b.vector(i);
    const w = columns.z.vector(i);
    const x = horner(columns.a.vector(i), xByA, horner(b, xByB, xByW));
    const z = f32x4.add(f32x4.div(f32x4.splat(map.depthBy1), w), f32x4.splat(map.depthByW));
    output = membersOf<Sink>().take(
      workspace,
      Form.Precise,
      transform,
      x,
      horner(b, yByB, yByW),
      z,
      w,
      w,
      region,
      output,
    );
  }
  return output;
}
