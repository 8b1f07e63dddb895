// Any matrix, in float64, two vertices at a time.

import { axisStep, loadPair, vertexStep } from '../load/layout';
import { Field, Transform } from '../record';
import { COLUMN, integer, isSet, STAGE, splat64 } from '../workspace';

/** The row at slot `row`, applied to two vertices. */
export function applyPreciseRow(job: usize, row: u32, x: v128, y: v128, z: v128, w: v128): v128 {
  const xy = f64x2.add(f64x2.mul(x, splat64(job, row)), f64x2.mul(y, splat64(job, row + 1)));
  return f64x2.add(xy, f64x2.add(f64x2.mul(z, splat64(job, row + 2)), f64x2.mul(w, splat64(job, row + 3))));
}

function storePair(at: usize, pair: v128): void {
  v128.store64_lane(at, f32x4.demote_f64x2_zero(pair), 0);
}

/** Fills the stage with float32 clip space, divided or not. */
export function stagePreciseBlock(job: usize, at: u32, input: usize, count: u32, divides: bool): void {
  const double = isSet(job, Field.Double);
  const homogeneous = integer(job, Field.Components) === 4;
  const axis = axisStep(job);
  const step = vertexStep(job);
  const rows = job + (at + Transform.Rows) * 8;
  const end = job + STAGE + count * 4;
  let w = f64x2.splat(1);
  for (let to = job + STAGE; to !== end; to += 8, input += 2 * step) {
    const x = inline.always(loadPair(double, input, step));
    const y = inline.always(loadPair(double, input + axis, step));
    const z = inline.always(loadPair(double, input + 2 * axis, step));
    if (homogeneous) w = inline.always(loadPair(double, input + 3 * axis, step));
    storePair(to, inline.always(applyPreciseRow(rows, 0, x, y, z, w)));
    storePair(to + COLUMN, inline.always(applyPreciseRow(rows, 4, x, y, z, w)));
    storePair(to + 2 * COLUMN, inline.always(applyPreciseRow(rows, 8, x, y, z, w)));
    storePair(to + 3 * COLUMN, inline.always(applyPreciseRow(rows, 12, x, y, z, w)));
  }
  for (let to = job + STAGE; divides && to !== end; to += 16) {
    const by = v128.load(to, 3 * COLUMN);
    v128.store(to, f32x4.div(v128.load(to), by));
    v128.store(to, f32x4.div(v128.load(to, COLUMN), by), COLUMN);
    v128.store(to, f32x4.div(v128.load(to, 2 * COLUMN), by), 2 * COLUMN);
  }
}
