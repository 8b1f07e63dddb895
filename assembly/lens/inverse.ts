// Takes points of the distorted image back to rays.
//
// Distortion is undone by Newton's method, from the centre. A step is taken only if it stays inside
// the fold and comes closer, and is halved otherwise. A point that is not reached gives NaN.

import { Distance, LensModel } from '../enums';
import { PointWorkspace } from '../workspace/point-workspace';
import { horner, taylor } from './angles';
import { scaleAt, shiftX, shiftY, spreadLens, squareOf } from './distortion';

const MAX_STEPS = 60;
/** Squared errors, as parts of the squared radius: where to stop, and the most that is still an answer. */
const CLOSE: f32 = 1e-13;
const ACCEPTED: f32 = 4e-12;

/**
 * Distorts four points, and returns how far their x is from that of the staged ones from `i` on. The
 * same of y is left in `missY`.
 * @noinline
 */
function missOf(workspace: PointWorkspace, i: u32, a: v128, b: v128): v128 {
  const target = workspace.stage.clip;
  const square = squareOf(a, b);
  const scale = inline.always(scaleAt(workspace, a, b, square));
  workspace.missY = f32x4.sub(horner(b, scale, shiftY(workspace.lensLanes, square)), target.y.vector(i));
  return f32x4.sub(horner(a, scale, shiftX(workspace.lensLanes, square)), target.x.vector(i));
}

function determinant(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.sub(f32x4.mul(a, d), f32x4.mul(b, c));
}

/** Replaces four staged points by those of the ideal image. */
function undistort(workspace: PointWorkspace, i: u32): void {
  const staged = workspace.stage.clip;
  const radius = squareOf(staged.x.vector(i), staged.y.vector(i));
  let a = f32x4.splat(0);
  let b = a;
  let stepA = staged.x.vector(i);
  let stepB = staged.y.vector(i);
  let error = radius;
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    // A lane that is close stays as it is, so its bits do not depend on its neighbours.
    const open = f32x4.gt(error, f32x4.mul(radius, f32x4.splat(CLOSE)));
    if (!v128.any_true(open)) break;
    const nextA = f32x4.add(a, stepA);
    const nextB = f32x4.add(b, stepB);
    const x = missOf(workspace, i, nextA, nextB);
    const y = workspace.missY;
    const inFold = f32x4.le(squareOf(nextA, nextB), workspace.lensLanes.fold);
    const taken = v128.and(v128.and(open, inFold), f32x4.lt(squareOf(x, y), error));
    a = v128.bitselect(nextA, a, taken);
    b = v128.bitselect(nextB, b, taken);
    error = v128.bitselect(squareOf(x, y), error, taken);

    // The slopes, over a short step toward the centre, where the fold is not.
    const nudge = f32x4.mul(f32x4.sqrt(squareOf(nextA, nextB)), f32x4.splat(-1.0 / 2048));
    const nudgeA = v128.xor(nudge, v128.and(nextA, f32x4.splat(-0.0)));
    const nudgeB = v128.xor(nudge, v128.and(nextB, f32x4.splat(-0.0)));
    const xByA = f32x4.sub(missOf(workspace, i, f32x4.add(nextA, nudgeA), nextB), x);
    const yByA = f32x4.sub(workspace.missY, y);
    const xByB = f32x4.sub(missOf(workspace, i, nextA, f32x4.add(nextB, nudgeB)), x);
    const yByB = f32x4.sub(workspace.missY, y);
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
  staged.x.setVector(i, v128.or(a, v128.not(f32x4.le(error, f32x4.mul(radius, f32x4.splat(ACCEPTED))))));
  staged.y.setVector(i, b);
}

/**
 * Turns staged image points and depths into camera space, in the lens's columns.
 * @noinline
 */
export function toCameraSpace(workspace: PointWorkspace, count: u32): void {
  const staged = workspace.stage.clip;
  const columns = workspace.lensColumns;
  const model = workspace.job.lensModel;
  spreadLens(workspace);
  for (let i: u32 = 0; i < count; i += 4) {
    if (workspace.job.lens.distorts) undistort(workspace, i);
    let x = staged.x.vector(i);
    let y = staged.y.vector(i);
    let z = f32x4.splat(1);
    // The stage holds the depth, or what it is inversely proportional to.
    let depth = staged.z.vector(i);
    if (workspace.job.unprojection.distance === Distance.None) depth = f32x4.div(z, depth);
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
    columns.x.setVector(i, f32x4.mul(x, depth));
    columns.y.setVector(i, f32x4.mul(y, depth));
    columns.z.setVector(i, f32x4.mul(z, depth));
  }
}
