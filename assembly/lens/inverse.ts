// Takes points of the distorted image back to rays.
//
// Distortion is undone by Newton's method, from the centre. A step is taken only if it stays inside
// the fold and comes closer, and is halved otherwise. A point that is not reached gives NaN.

import { Field, LensMap, LensModel } from '../record';
import { storeXyz } from '../simd/transpose';
import { COLUMN, integer, isSet, RUNNING } from '../workspace';
import { horner, taylor } from './angles';
import { MAP } from './constants';
import { scaleAt, shiftAt, squareOf } from './distortion';

const MAX_STEPS = 60;
/** Squared errors, as parts of the squared radius: where to stop, and the most that is still an answer. */
const CLOSE: f32 = 1e-13;
const ACCEPTED: f32 = 4e-12;

/** Distorts a point, and returns how far its x is from that of the target at `from`. The same of y is left in `RUNNING`. */
function missBlock(job: usize, from: usize, a: v128, b: v128): v128 {
  const square = squareOf(a, b);
  const scale = inline.always(scaleAt(job, a, b, square));
  v128.store(job, f32x4.sub(horner(b, scale, shiftAt(job + 32, square)), v128.load(from, COLUMN)), RUNNING);
  return f32x4.sub(horner(a, scale, shiftAt(job, square)), v128.load(from));
}

function determinant(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.sub(f32x4.mul(a, d), f32x4.mul(b, c));
}

/** Replaces four staged points by those of the ideal image. */
function undistort(job: usize, from: usize): void {
  const radius = squareOf(v128.load(from), v128.load(from, COLUMN));
  let a = f32x4.splat(0);
  let b = a;
  let stepA = v128.load(from);
  let stepB = v128.load(from, COLUMN);
  let error = radius;
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    // A lane that is close stays as it is, so its bits do not depend on its neighbours.
    const open = f32x4.gt(error, f32x4.mul(radius, f32x4.splat(CLOSE)));
    if (!v128.any_true(open)) break;
    const nextA = f32x4.add(a, stepA);
    const nextB = f32x4.add(b, stepB);
    const x = missBlock(job, from, nextA, nextB);
    const y = v128.load(job, RUNNING);
    const inFold = f32x4.le(squareOf(nextA, nextB), v128.load(job, MAP + LensMap.Fold * 16));
    const taken = v128.and(v128.and(open, inFold), f32x4.lt(squareOf(x, y), error));
    a = v128.bitselect(nextA, a, taken);
    b = v128.bitselect(nextB, b, taken);
    error = v128.bitselect(squareOf(x, y), error, taken);

    // The slopes, over a short step toward the centre, where the fold is not.
    const nudge = f32x4.mul(f32x4.sqrt(squareOf(nextA, nextB)), f32x4.splat(-1.0 / 2048));
    const nudgeA = v128.xor(nudge, v128.and(nextA, f32x4.splat(-0.0)));
    const nudgeB = v128.xor(nudge, v128.and(nextB, f32x4.splat(-0.0)));
    const xByA = f32x4.sub(missBlock(job, from, f32x4.add(nextA, nudgeA), nextB), x);
    const yByA = f32x4.sub(v128.load(job, RUNNING), y);
    const xByB = f32x4.sub(missBlock(job, from, nextA, f32x4.add(nextB, nudgeB)), x);
    const yByB = f32x4.sub(v128.load(job, RUNNING), y);
    const divisor = determinant(xByA, xByB, yByA, yByB);
    const half = f32x4.splat(0.5);
    stepA = v128.bitselect(
      f32x4.mul(nudgeA, f32x4.div(determinant(xByB, x, yByB, y), divisor)),
      f32x4.mul(stepA, half),
      taken,
    );
    stepB = v128.bitselect(
      f32x4.mul(nudgeB, f32x4.div(determinant(x, xByA, y, yByA), divisor)),
      f32x4.mul(stepB, half),
      taken,
    );
  }
  v128.store(from, v128.or(a, v128.not(f32x4.le(error, f32x4.mul(radius, f32x4.splat(ACCEPTED))))));
  v128.store(from, b, COLUMN);
}

/** Turns staged image points and depths into packed points in camera space. */
export function liftStageBlock(job: usize, from: usize, to: usize, count: u32): void {
  const model = <LensModel>integer(job, Field.LensModel);
  for (const end = from + count * 4; from < end; from += 16, to += 48) {
    if (isSet(job, Field.Distorts)) undistort(job, from);
    let x = v128.load(from);
    let y = v128.load(from, COLUMN);
    let z = f32x4.splat(1);
    // The stage holds the depth, or what it is inversely proportional to.
    let depth = v128.load(from, 2 * COLUMN);
    if (!isSet(job, Field.Distance)) depth = f32x4.div(z, depth);
    if (model !== LensModel.RadialTangential) {
      const fisheye = model === LensModel.Fisheye;
      const angle = fisheye ? squareOf(x, y) : f32x4.mul(x, x);
      const height = f32x4.mul(y, y);
      const level = fisheye ? z : taylor(height, false);
      const across = f32x4.mul(taylor(angle, true), level);
      z = f32x4.mul(taylor(angle, false), level);
      x = f32x4.mul(x, across);
      y = f32x4.mul(y, fisheye ? across : taylor(height, true));
      // No ray lands past half a turn, or past a pole.
      const reach = f32x4.pmax(angle, f32x4.mul(height, f32x4.splat(fisheye ? 0 : 4)));
      depth = v128.or(depth, f32x4.gt(reach, f32x4.splat(1.00001 * Mathf.PI * Mathf.PI)));
    }
    storeXyz(to, f32x4.mul(x, depth), f32x4.mul(y, depth), f32x4.mul(z, depth));
  }
}
