// `unproject`, in float64.
//
// Through a perspective, a point is the eye plus its distance times a ray that is linear in its x
// and y. That takes two thirds of the arithmetic of the matrix's inverse, which serves the rest.

import { spreadLens } from '../lens/constants';
import { liftStageBlock } from '../lens/inverse';
import { Distance, Field, Transform } from '../record';
import { highHalves, lowHalves } from '../simd/transpose';
import { multiply, multiplyBlock, pair, stagePrecisely } from '../transform/precise';
import { loadStage } from '../transform/sweep';
import { integer, isSet, LIFTED, number, SPARE, STAGE, splat64 } from '../workspace';

export const ROWS: u32 = Field.Transform + Transform.Rows;
export const ORIGIN: u32 = Field.Transform + Transform.Origin;

/** One axis of two packed points, as float64. */
function loadAxisPair<T>(at: usize): v128 {
  if (sizeof<T>() === 8) return v128.load64_lane(at, v128.load64_zero(at), 1, 24);
  const four = v128.load(at);
  return f64x2.promote_low_f32x4(v128.shuffle<f32>(four, four, 0, 3, 0, 3));
}

function linear(x: v128, y: v128, byX: v128, byY: v128, constant: v128): v128 {
  return f64x2.add(f64x2.add(f64x2.mul(x, byX), f64x2.mul(y, byY)), constant);
}

/** The first three rows give the ray. The last ends with z at an infinite distance, and the numerator. */
function alongRaysBlock<T>(job: usize, input: usize, output: usize, count: u32): void {
  const given = integer(job, Field.Distance) === Distance.Given;
  const xX = splat64(job, ROWS);
  const xY = splat64(job, ROWS + 1);
  const x1 = splat64(job, ROWS + 2);
  const yX = splat64(job, ROWS + 4);
  const yY = splat64(job, ROWS + 5);
  const y1 = splat64(job, ROWS + 6);
  const zX = splat64(job, ROWS + 8);
  const zY = splat64(job, ROWS + 9);
  const z1 = splat64(job, ROWS + 10);
  const horizon = splat64(job, ROWS + 14);
  const numerator = splat64(job, ROWS + 15);
  const eyeX = splat64(job, ORIGIN);
  const eyeY = splat64(job, ORIGIN + 1);
  const eyeZ = splat64(job, ORIGIN + 2);
  for (const end = output + count * 24; output !== end; output += 48, input += 6 * sizeof<T>()) {
    const x = loadAxisPair<T>(input);
    const y = loadAxisPair<T>(input + sizeof<T>());
    let distance = loadAxisPair<T>(input + 2 * sizeof<T>());
    if (!given) distance = f64x2.div(numerator, f64x2.sub(distance, horizon));
    const worldX = f64x2.add(f64x2.mul(linear(x, y, xX, xY, x1), distance), eyeX);
    const worldY = f64x2.add(f64x2.mul(linear(x, y, yX, yY, y1), distance), eyeY);
    const worldZ = f64x2.add(f64x2.mul(linear(x, y, zX, zY, z1), distance), eyeZ);
    v128.store(output, lowHalves(worldX, worldY));
    v128.store(output, v128.shuffle<f64>(worldZ, worldX, 0, 3), 16);
    v128.store(output, highHalves(worldY, worldZ), 32);
  }
}

/** Divides the x y z w that are in the spare room, and adds the origin. */
function toWorld(job: usize, output: usize, count: u32): void {
  const originXy = pair(job, ORIGIN, ORIGIN + 1);
  const originZ = number(job, ORIGIN + 2);
  let from = job + SPARE;
  for (const end = output + count * 24; output !== end; output += 24, from += 32) {
    const w = load<f64>(from, 24);
    v128.store(output, f64x2.add(f64x2.div(v128.load(from), f64x2.splat(w)), originXy));
    store<f64>(output, load<f64>(from, 16) / w + originZ, 16);
  }
}

function byInverse(job: usize, input: usize, output: usize, count: u32): void {
  multiply<f64>(job, Field.Transform, input, job + SPARE, count);
  toWorld(job, output, count);
}

function throughLens(job: usize, input: usize, output: usize, count: u32): void {
  spreadLens(job, Field.Transform);
  stagePrecisely(job, Field.MaskTransform, input, count, true);
  liftStageBlock(job, job + STAGE, job + LIFTED, count);
  multiplyBlock<f32, f64>(job, Field.Transform, job + LIFTED, 4, 12, job + SPARE, count);
  toWorld(job, output, count);
}

export function unprojectBlock(job: usize, input: usize, output: usize, count: u32): usize {
  if (isSet(job, Field.LensModel)) throughLens(job, input, output, count);
  else if (!isSet(job, Field.Distance)) byInverse(job, input, output, count);
  else if (isSet(job, Field.Double)) alongRaysBlock<f64>(job, input, output, count);
  else alongRaysBlock<f32>(job, loadStage(job, Field.Transform, input, count, true), output, count);
  return output + count * 24;
}
