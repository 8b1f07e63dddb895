// Any matrix, in float64, a vertex at a time.

import { axisStep, vertexStep } from '../load/layout';
import { into, Region, startOf } from '../memory/region';
import { Source } from '../records/buffers';
import { Matrix } from '../records/transform';
import { highHalves, lowHalves, narrow, zipHigh, zipLow } from '../simd/transpose';
import { Workspace } from '../workspace/workspace';

/** A component as float64, in both lanes. */
function component<T>(at: usize): v128 {
  return sizeof<T>() === 8 ? v128.load64_splat(at) : f64x2.promote_low_f32x4(v128.load32_splat(at));
}

function weigh(x: v128, y: v128, z: v128, byX: v128, byY: v128, byZ: v128, rest: v128): v128 {
  return f64x2.add(f64x2.add(f64x2.mul(x, byX), f64x2.mul(y, byY)), f64x2.add(f64x2.mul(z, byZ), rest));
}

/**
 * Writes each vertex's x y z w to `products`. `axis` and `step` are the bytes from a vertex's x to its y,
 * and to the next x.
 * @noinline
 */
export function multiplyEach<T, Result>(
  matrix: Matrix,
  input: usize,
  axis: usize,
  step: usize,
  products: Region,
  count: u32,
): void {
  const double = sizeof<Result>() === 8;
  const xyByX = matrix.elements.vector(0);
  const zwByX = matrix.elements.vector(2);
  const xyByY = matrix.elements.vector(4);
  const zwByY = matrix.elements.vector(6);
  const xyByZ = matrix.elements.vector(8);
  const zwByZ = matrix.elements.vector(10);
  const xyByW = matrix.elements.vector(12);
  const zwByW = matrix.elements.vector(14);
  const homogeneous = step === 4 * axis;

  let output = startOf(products);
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
    v128.store(into(products, output), double ? xy : narrow(xy, zw));
    if (double) v128.store(into(products, output), zw, 16);
    output += double ? 32 : 16;
  }
}

/** The same for a source's vertices. */
export function multiply<Result>(matrix: Matrix, source: Source, input: usize, products: Region, count: u32): void {
  if (source.double) multiplyEach<f64, Result>(matrix, input, axisStep(source), vertexStep(source), products, count);
  else multiplyEach<f32, Result>(matrix, input, axisStep(source), vertexStep(source), products, count);
}

/** Fills the stage with float32 clip space, divided or not. */
export function stagePrecisely(workspace: Workspace, matrix: Matrix, input: usize, count: u32, divides: bool): void {
  const products = workspace.bulk.sweep.outcome.products;
  const clip = workspace.stage.clip;
  multiply<f32>(matrix, workspace.source, input, products.region, count);
  for (let i: u32 = 0, from = products.start; i < count; i += 4, from += 64) {
    const xy01 = zipLow(v128.load(from), v128.load(from, 16));
    const zw01 = zipHigh(v128.load(from), v128.load(from, 16));
    const xy23 = zipLow(v128.load(from, 32), v128.load(from, 48));
    const zw23 = zipHigh(v128.load(from, 32), v128.load(from, 48));
    const w = highHalves(zw01, zw23);
    const by = divides ? w : f32x4.splat(1);
    clip.x.setVector(i, f32x4.div(lowHalves(xy01, xy23), by));
    clip.y.setVector(i, f32x4.div(highHalves(xy01, xy23), by));
    clip.z.setVector(i, f32x4.div(lowHalves(zw01, zw23), by));
    clip.w.setVector(i, w);
  }
}
