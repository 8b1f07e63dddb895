// A lens takes a block from camera space to clip space, in three steps: to an ideal image, by its
// model; to the distorted image; and through a map, as a matrix would have.
//
// Each step is a loop of its own. In one loop, so many operations would wait for each other that the
// vector units stood idle.

import { Field, Form, LensMap, LensModel, LensTerm } from '../record';
import { COLUMN, integer, isSet, PIXELS, STAGE } from '../workspace';
import { atan2, horner } from './angles';
import { MAP, TERMS } from './constants';
import { scaleAt, shiftAt, squareOf } from './distortion';

/** The block's columns: camera space, of which z becomes w; the point on the image; and its ideal radius, squared. */
const X: usize = PIXELS;
const Y: usize = X + COLUMN;
const W: usize = Y + COLUMN;
const A: usize = W + COLUMN;
const B: usize = A + COLUMN;
const SQUARE: usize = B + COLUMN;

/** A sink that keeps camera space, and, since it has the time, divides as a pinhole does. Its cursor starts at `job`. */
@unmanaged
export class CameraSpace {
  @inline get divides(): bool {
    return false;
  }

  @inline take(_form: Form, _at: u32, x: v128, y: v128, z: v128, _w: v128, _index: v128, output: usize): usize {
    v128.store(output, x, X);
    v128.store(output, y, Y);
    v128.store(output, z, W);
    v128.store(output, f32x4.div(x, z), A);
    v128.store(output, f32x4.div(y, z), B);
    return output + 16;
  }
}

/** For both wide models: z moves to `A`, w becomes the range, and `SQUARE` is the distance from the view axis, or from a panorama's upright one. */
function measureRanges(job: usize, end: usize, fisheye: bool): void {
  const inPlane = fisheye ? Y : W;
  const other = fisheye ? W : Y;
  for (let at = job; at < end; at += 16) {
    const square = squareOf(v128.load(at, X), v128.load(at + inPlane));
    const along = v128.load(at + other);
    v128.store(at, v128.load(at, W), A);
    v128.store(at, f32x4.sqrt(square), SQUARE);
    v128.store(at, f32x4.sqrt(horner(along, along, square)), W);
  }
}

/** Writes the angle of the columns at `y` and `x` to that at `to`. */
function anglesBlock(at: usize, end: usize, y: usize, x: usize, to: usize): void {
  for (; at < end; at += 16) v128.store(at + to, inline.always(atan2(v128.load(at + y), v128.load(at + x))));
}

/** Lays each vertex's angle from the axis, which is in `B`, out in its own direction. */
function spreadAngles(job: usize, end: usize): void {
  for (let at = job; at < end; at += 16) {
    // On the axis any direction will do: ahead, the angle is 0, and behind, it is all the rim.
    const across = v128.load(at, SQUARE);
    const onAxis = v128.and(f32x4.eq(across, f32x4.splat(0)), v128.load(job, TERMS + LensTerm.One * 16));
    const x = f32x4.add(v128.load(at, X), onAxis);
    const scale = f32x4.div(v128.load(at, B), f32x4.add(across, onAxis));
    v128.store(at, x, X);
    v128.store(at, f32x4.mul(x, scale), A);
    v128.store(at, f32x4.mul(v128.load(at, Y), scale), B);
  }
}

/** Takes what `CameraSpace` kept to the distorted image. */
export function imageBlock(job: usize, count: u32): void {
  const end = job + count * 4;
  const model = <LensModel>integer(job, Field.LensModel);
  if (model !== LensModel.RadialTangential) measureRanges(job, end, model === LensModel.Fisheye);
  if (model === LensModel.Fisheye) {
    anglesBlock(job, end, SQUARE, A, B);
    spreadAngles(job, end);
  } else if (model === LensModel.Equirectangular) {
    anglesBlock(job, end, X, A, A);
    anglesBlock(job, end, Y, SQUARE, B);
  }
  if (!isSet(job, Field.Distorts)) return;
  for (let at = job; at < end; at += 16) {
    const a = v128.load(at, A);
    const b = v128.load(at, B);
    const square = squareOf(a, b);
    const scale = inline.always(scaleAt(job, a, b, square));
    v128.store(at, horner(a, scale, inline.always(shiftAt(job, square))), A);
    v128.store(at, horner(b, scale, inline.always(shiftAt(job + 32, square))), B);
    v128.store(at, square, SQUARE);
  }
}

/** Fills the stage from the distorted image. */
export function mapBlock(job: usize, count: u32, divides: bool): void {
  const xByA = v128.load(job, MAP + LensMap.XByA * 16);
  const xByB = v128.load(job, MAP + LensMap.XByB * 16);
  const xByW = v128.load(job, MAP + LensMap.XByW * 16);
  const yByB = v128.load(job, MAP + LensMap.YByB * 16);
  const yByW = v128.load(job, MAP + LensMap.YByW * 16);
  const depthByW = v128.load(job, MAP + LensMap.DepthByW * 16);
  const depthBy1 = v128.load(job, MAP + LensMap.DepthBy1 * 16);
  const beyond = v128.load(job, MAP + LensMap.Beyond * 16);
  const folds = v128.any_true(beyond) && isSet(job, Field.Distorts);
  for (let at = job, end = job + count * 4; at < end; at += 16) {
    const w = v128.load(at, W);
    let a = v128.load(at, A);
    let b = v128.load(at, B);
    if (!divides) {
      a = f32x4.mul(a, w);
      b = f32x4.mul(b, w);
    }
    if (folds) {
      // Past the fold, a vertex goes far out in its own direction, or to NaN.
      const within = f32x4.le(v128.load(at, SQUARE), v128.load(job, MAP + LensMap.Fold * 16));
      a = v128.bitselect(a, f32x4.mul(v128.load(at, X), beyond), within);
      b = v128.bitselect(b, f32x4.mul(v128.load(at, Y), beyond), within);
    }
    if (divides) {
      v128.store(at, horner(a, xByA, horner(b, xByB, xByW)), STAGE);
      v128.store(at, horner(b, yByB, yByW), STAGE + COLUMN);
      v128.store(at, f32x4.add(f32x4.div(depthBy1, w), depthByW), STAGE + 2 * COLUMN);
    } else {
      v128.store(at, horner(a, xByA, horner(b, xByB, f32x4.mul(w, xByW))), STAGE);
      v128.store(at, horner(b, yByB, f32x4.mul(w, yByW)), STAGE + COLUMN);
      v128.store(at, horner(w, depthByW, depthBy1), STAGE + 2 * COLUMN);
    }
    v128.store(at, w, STAGE + 3 * COLUMN);
  }
}
