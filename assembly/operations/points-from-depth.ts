// `pointsFromDepth`: gives each pixel its x and y, and unprojects it.

import { Along, Distance, Field } from '../record';
import { highHalves, lowHalves } from '../simd/transpose';
import { pair } from '../transform/precise';
import { integer, isSet, number, PIXELS, setInteger } from '../workspace';
import { ORIGIN, ROWS, unprojectBlock } from './unproject';

/** Moves points along their rays, until the depths at `pixels` are their distances as the job measures them. */
function remeasure(job: usize, pixels: usize, output: usize, end: usize): void {
  const byRay = integer(job, Field.Along) === Along.Ray;
  const origin = job + ORIGIN * 8;
  for (; output < end; output += 24, pixels += 24) {
    let sum: f64 = 0;
    for (let axis: u32 = 0; axis < 3; axis++) {
      const offset = load<f64>(output + axis * 8) - load<f64>(origin + axis * 8);
      sum += offset * (byRay ? offset : number(job, Field.Summary + axis));
    }
    const factor = sum > 0 ? (load<f64>(pixels, 16) * number(job, Field.Cell)) / (byRay ? sqrt(sum) : sum) : NaN;
    for (let at: usize = 0; at < 24; at += 8) {
      store<f64>(output + at, load<f64>(origin + at) + (load<f64>(output + at) - load<f64>(origin + at)) * factor);
    }
  }
}

/** From memory, an engine keeps it in a register. A constant it would build anew for each use. */
const INFINITY = memory.data<f64>([Infinity, Infinity], 16);

/** Two depths, of which any that is not positive and finite becomes NaN. */
function loadDepths<T>(at: usize, infinity: v128): v128 {
  const depths = sizeof<T>() === 8 ? v128.load(at) : f64x2.promote_low_f32x4(v128.load64_zero(at));
  return v128.or(depths, v128.or(f64x2.le(depths, f64x2.splat(0)), f64x2.eq(depths, infinity)));
}

function rayAt(job: usize, axis: u32, x: f64, y: f64): f64 {
  const row = ROWS + 4 * axis;
  return x * number(job, row) + y * number(job, row + 1) + number(job, row + 2);
}

/**
 * Through a plain perspective, the rays along a row change by a fixed step. Three vectors hold two
 * points as they are stored: x0 y0, z0 x1 and y1 z1. It may write a point past the end.
 */
function rowBlock<T>(job: usize, input: usize, output: usize, count: u32, x: f64, y: f64): void {
  const infinity = v128.load(INFINITY);
  const eyeXy = pair(job, ORIGIN, ORIGIN + 1);
  const eyeZx = pair(job, ORIGIN + 2, ORIGIN);
  const eyeYz = pair(job, ORIGIN + 1, ORIGIN + 2);
  const stepXy = f64x2.mul(pair(job, ROWS, ROWS + 4), f64x2.splat(2));
  const stepZx = f64x2.mul(pair(job, ROWS + 8, ROWS), f64x2.splat(2));
  const stepYz = f64x2.mul(pair(job, ROWS + 4, ROWS + 8), f64x2.splat(2));
  let rayXy = f64x2(rayAt(job, 0, x, y), rayAt(job, 1, x, y));
  let rayZx = f64x2(rayAt(job, 2, x, y), rayAt(job, 0, x + 1, y));
  let rayYz = f64x2(rayAt(job, 1, x + 1, y), rayAt(job, 2, x + 1, y));
  const end = output + count * 24;
  do {
    const depths = inline.always(loadDepths<T>(input, infinity));
    v128.store(output, f64x2.add(f64x2.mul(rayXy, lowHalves(depths, depths)), eyeXy));
    v128.store(output, f64x2.add(f64x2.mul(rayZx, depths), eyeZx), 16);
    v128.store(output, f64x2.add(f64x2.mul(rayYz, highHalves(depths, depths)), eyeYz), 32);
    rayXy = f64x2.add(rayXy, stepXy);
    rayZx = f64x2.add(rayZx, stepZx);
    rayYz = f64x2.add(rayYz, stepYz);
    input += 2 * sizeof<T>();
    output += 48;
  } while (output < end);
}

/** Writes the x, y and depth of each pixel of a row. */
function listRow(double: bool, input: usize, output: usize, count: u32, x: f64, y: f64): void {
  const infinity = v128.load(INFINITY);
  for (let done: u32 = 0; done < count; done++, output += 24) {
    const depths = double ? loadDepths<f64>(input + done * 8, infinity) : loadDepths<f32>(input + done * 4, infinity);
    v128.store(output, f64x2(x + done, y));
    v128.store64_lane(output, depths, 0, 16);
  }
}

export function pointsFromDepthBlock(job: usize, input: usize, output: usize, first: u32, count: u32): usize {
  const double = isSet(job, Field.Double);
  const plain =
    integer(job, Field.Distance) === Distance.Given && !isSet(job, Field.LensModel) && !isSet(job, Field.Along);
  const columns = integer(job, Field.Columns);
  for (let done: u32 = 0, length: u32 = 0; done < count; done += length) {
    const column = (first + done) % columns;
    const x = number(job, Field.RasterX) + column;
    const y = number(job, Field.RasterY) + (first + done) / columns;
    const depths = input + done * (double ? 8 : 4);
    length = min(count - done, columns - column);
    if (!plain) listRow(double, depths, job + PIXELS + done * 24, length, x, y);
    else if (double) rowBlock<f64>(job, depths, output + done * 24, length, x, y);
    else rowBlock<f32>(job, depths, output + done * 24, length, x, y);
  }
  const end = output + count * 24;
  if (plain) return end;
  setInteger(job, Field.Double, 1);
  setInteger(job, Field.Components, 3);
  unprojectBlock(job, job + PIXELS, output, count);
  setInteger(job, Field.Double, double);
  if (isSet(job, Field.Along)) remeasure(job, job + PIXELS, output, end);
  return end;
}
