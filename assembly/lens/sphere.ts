// The unified, double-sphere and extended unified models are one formula, and each leaves a part of it out. A point moves
// along the axis by xi times its range. It is then divided by a blend, by alpha, of its new z and its new range, in which
// beta weighs x and y.

import { Form } from '../enums';
import { Region } from '../memory/region';
import { Transform } from '../records/transform';
import { LensLanes, Workspace } from '../workspace/workspace';
import { horner } from './angles';
import { squareOf } from './distortion';

/** A sink that keeps camera space and the range. z waits in `a`, and x² + y² in `b`. Its cursor counts vertices. */
@unmanaged
export class WithRange {
  @inline divides(_workspace: Workspace): bool {
    return false;
  }

  // biome-ignore format: the sinks' parameters
  @inline take(
    workspace: Workspace, _form: Form, _transform: Transform,
    x: v128, y: v128, z: v128, _w: v128, _index: v128, _region: Region, done: usize,
  ): usize {
    const columns = workspace.columns.lens;
    const across = squareOf(x, y);
    columns.x.setVector(done, x);
    columns.y.setVector(done, y);
    columns.z.setVector(done, f32x4.sqrt(horner(z, z, across)));
    columns.a.setVector(done, z);
    columns.b.setVector(done, across);
    return done + 4;
  }
}

/**
 * Takes what `WithRange` kept to the ideal image. If it `marks`, the square is NaN where the model has turned back, and else 0.
 * @noinline
 */
export function throughSphere(workspace: Workspace, count: u32, marks: bool): void {
  const columns = workspace.columns.lens;
  const lanes = workspace.lensLanes;
  const xi = lanes.xi;
  const alpha = lanes.alpha;
  const beta = lanes.beta;
  const one = lanes.one;
  const blends = v128.any_true(alpha);
  for (let i: u32 = 0; i < count; i += 4) {
    const x = columns.x.vector(i);
    const z = columns.a.vector(i);
    const across = columns.b.vector(i);
    const range = columns.z.vector(i);
    const moved = horner(range, xi, z);
    let newRange = moved;
    let divisor = moved;
    if (blends) {
      newRange = f32x4.sqrt(horner(moved, moved, f32x4.mul(across, beta)));
      divisor = horner(f32x4.sub(newRange, moved), alpha, moved);
    }
    const scale = f32x4.div(one, divisor);
    columns.a.setVector(i, f32x4.mul(x, scale));
    columns.b.setVector(i, f32x4.mul(columns.y.vector(i), scale));
    if (!marks) continue;
    const first = f32x4.gt(z, f32x4.mul(range, lanes.leastCosine));
    const second = f32x4.gt(moved, f32x4.mul(newRange, lanes.leastNewCosine));
    columns.square.setVector(i, v128.not(v128.and(first, second)));
    // What is not seen goes far out in its own direction. Straight behind, any direction will do.
    columns.x.setVector(i, v128.or(x, v128.and(f32x4.eq(across, f32x4.splat(0)), range)));
  }
}

/** The z that goes with an ideal point's x and y before the divide, from the square of its radius. It is NaN if there is none. */
export function liftToSphere(lanes: LensLanes, square: v128): v128 {
  const alpha = lanes.alpha;
  const rest = f32x4.sub(lanes.one, alpha);
  const weighed = f32x4.mul(square, lanes.beta);
  const root = f32x4.sqrt(horner(f32x4.sub(rest, alpha), weighed, lanes.one));
  const z = f32x4.div(f32x4.sub(lanes.one, f32x4.mul(f32x4.mul(alpha, alpha), weighed)), horner(alpha, root, rest));
  // A negative beta has a second solution, which no ray gives.
  return v128.or(z, f32x4.gt(f32x4.mul(z, rest), f32x4.splat(1.000001)));
}

/** What to multiply that point by, so that it is a ray of length 1 once xi is taken off its z. */
export function scaleToSphere(lanes: LensLanes, square: v128, z: v128): v128 {
  const xi = lanes.xi;
  const root = f32x4.sqrt(horner(f32x4.sub(lanes.one, f32x4.mul(xi, xi)), square, f32x4.mul(z, z)));
  const scale = f32x4.div(horner(z, xi, root), horner(z, z, square));
  return v128.or(scale, f32x4.le(scale, f32x4.splat(0)));
}
