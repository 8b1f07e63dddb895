// Any matrix, in float64, a vertex at a time.

import { axisStep, vertexStep } from '../load/layout';
import { Field, Transform } from '../record';
import { highHalves, lowHalves, narrow, zipHigh, zipLow } from '../simd/transpose';
import { COLUMN, FRAGMENTS, isSet, STAGE } from '../workspace';

/** Two slots in a vector. */
export function pair(job: usize, low: u32, high: u32): v128 {
  return v128.load64_lane(job + high * 8, v128.load64_zero(job + low * 8), 1);
}

/** A component as float64, in both lanes. */
function component<T>(at: usize): v128 {
  return sizeof<T>() === 8 ? v128.load64_splat(at) : f64x2.promote_low_f32x4(v128.load32_splat(at));
}

function weigh(x: v128, y: v128, z: v128, byX: v128, byY: v128, byZ: v128, rest: v128): v128 {
  return f64x2.add(f64x2.add(f64x2.mul(x, byX), f64x2.mul(y, byY)), f64x2.add(f64x2.mul(z, byZ), rest));
}

/** `axis` and `step` are the bytes from a vertex's x to its y, and to the next x. */
export function multiplyBlock<T, Result>(
  job: usize,
  at: u32,
  input: usize,
  axis: usize,
  step: usize,
  output: usize,
  count: u32,
): void {
  const double = sizeof<Result>() === 8;
  const rows = at + Transform.Rows;
  const xyByX = pair(job, rows, rows + 4);
  const xyByY = pair(job, rows + 1, rows + 5);
  const xyByZ = pair(job, rows + 2, rows + 6);
  const xyByW = pair(job, rows + 3, rows + 7);
  const zwByX = pair(job, rows + 8, rows + 12);
  const zwByY = pair(job, rows + 9, rows + 13);
  const zwByZ = pair(job, rows + 10, rows + 14);
  const zwByW = pair(job, rows + 11, rows + 15);
  const homogeneous = step === 4 * axis;

  for (const end = input + count * step; input !== end; input += step) {
    const x = component<T>(input);
    const y = component<T>(input + axis);
    const z = component<T>(input + 2 * axis);
    let xy = xyByW;
    let zw = zwByW;
    if (homogeneous) {
      const w = component<T>(input + 3 * axis);
      xy = f64x2.mul(xy, w);
      zw = f64x2.mul(zw, w);
    }
    xy = weigh(x, y, z, xyByX, xyByY, xyByZ, xy);
    zw = weigh(x, y, z, zwByX, zwByY, zwByZ, zw);
    v128.store(output, double ? xy : narrow(xy, zw));
    if (double) v128.store(output, zw, 16);
    output += double ? 32 : 16;
  }
}

/** Multiplies each vertex by the rows of the transform at slot `at`, and writes its x y z w. */
export function multiply<Result>(job: usize, at: u32, input: usize, output: usize, count: u32): void {
  if (isSet(job, Field.Double))
    multiplyBlock<f64, Result>(job, at, input, axisStep(job), vertexStep(job), output, count);
  else multiplyBlock<f32, Result>(job, at, input, axisStep(job), vertexStep(job), output, count);
}

/** Fills the stage with float32 clip space, divided or not. */
export function stagePrecisely(job: usize, at: u32, input: usize, count: u32, divides: bool): void {
  // There are no fragments yet.
  let from = job + FRAGMENTS;
  multiply<f32>(job, at, input, from, count);
  for (let to = job + STAGE, end = to + count * 4; to !== end; to += 16, from += 64) {
    const xy01 = zipLow(v128.load(from), v128.load(from, 16));
    const zw01 = zipHigh(v128.load(from), v128.load(from, 16));
    const xy23 = zipLow(v128.load(from, 32), v128.load(from, 48));
    const zw23 = zipHigh(v128.load(from, 32), v128.load(from, 48));
    const w = highHalves(zw01, zw23);
    const by = divides ? w : f32x4.splat(1);
    v128.store(to, f32x4.div(lowHalves(xy01, xy23), by));
    v128.store(to, f32x4.div(highHalves(xy01, xy23), by), COLUMN);
    v128.store(to, f32x4.div(lowHalves(zw01, zw23), by), 2 * COLUMN);
    v128.store(to, w, 3 * COLUMN);
  }
}
