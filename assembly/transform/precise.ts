// Any matrix, in float64.

import { axisStep, loadPair, vertexStep } from '../load/layout';
import { into, Region, startOf } from '../memory/region';
import { Source } from '../records/buffers';
import { Matrix } from '../records/transform';
import { narrow } from '../simd/transpose';
import { Workspace } from '../workspace/workspace';

/** A component as float64, in both lanes. */
function component<T>(at: usize): v128 {
  return sizeof<T>() === 8 ? v128.load64_splat(at) : f64x2.promote_low_f32x4(v128.load32_splat(at));
}

function weigh(x: v128, y: v128, z: v128, byX: v128, byY: v128, byZ: v128, rest: v128): v128 {
  return f64x2.add(f64x2.add(f64x2.mul(x, byX), f64x2.mul(y, byY)), f64x2.add(f64x2.mul(z, byZ), rest));
}

/**
 * Writes each vertex's x y z w to `products`, as float64. `axis` and `step` are the bytes from a vertex's x to its y,
 * and to the next x.
 * @noinline
 */
export function multiplyEach<T>(
  matrix: Matrix,
  input: usize,
  axis: usize,
  step: usize,
  products: Region,
  count: u32,
): void {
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
  for (const end = input + count * step; input !== end; input += step, output += 32) {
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
    v128.store(into(products, output), xy);
    v128.store(into(products, output), zw, 16);
  }
}

/** The same for a source's vertices. */
export function multiply(matrix: Matrix, source: Source, input: usize, products: Region, count: u32): void {
  if (source.double) multiplyEach<f64>(matrix, input, axisStep(source), vertexStep(source), products, count);
  else multiplyEach<f32>(matrix, input, axisStep(source), vertexStep(source), products, count);
}

/** The row whose first element is at an address, for two vertices. */
function applyToTwo(row: usize, x: v128, y: v128, z: v128, w: v128): v128 {
  const rest = f64x2.mul(v128.load64_splat(row, 96), w);
  return weigh(x, y, z, v128.load64_splat(row), v128.load64_splat(row, 32), v128.load64_splat(row, 64), rest);
}

/** The four vertices come as two pairs. */
function applyToFour(row: usize, x0: v128, y0: v128, z0: v128, w0: v128, x1: v128, y1: v128, z1: v128, w1: v128): v128 {
  return narrow(inline.always(applyToTwo(row, x0, y0, z0, w0)), inline.always(applyToTwo(row, x1, y1, z1, w1)));
}

/** @noinline */
function stageEach<T>(workspace: Workspace, matrix: Matrix, input: usize, count: u32, divides: bool): void {
  const double = sizeof<T>() === 8;
  const rows = matrix.elements.start;
  const clip = workspace.stage.clip;
  const axis = axisStep(workspace.source);
  const step = vertexStep(workspace.source);
  let w0 = f64x2.splat(1);
  let w1 = w0;
  for (let i: u32 = 0; i < count; i += 4, input += 4 * step) {
    const next = input + 2 * step;
    const x0 = inline.always(loadPair(double, input, step));
    const y0 = inline.always(loadPair(double, input + axis, step));
    const z0 = inline.always(loadPair(double, input + 2 * axis, step));
    const x1 = inline.always(loadPair(double, next, step));
    const y1 = inline.always(loadPair(double, next + axis, step));
    const z1 = inline.always(loadPair(double, next + 2 * axis, step));
    if (step === 4 * axis) {
      w0 = inline.always(loadPair(double, input + 3 * axis, step));
      w1 = inline.always(loadPair(double, next + 3 * axis, step));
    }
    const w = inline.always(applyToFour(rows + 24, x0, y0, z0, w0, x1, y1, z1, w1));
    const by = divides ? w : f32x4.splat(1);
    clip.w.setVector(i, w);
    clip.x.setVector(i, f32x4.div(inline.always(applyToFour(rows, x0, y0, z0, w0, x1, y1, z1, w1)), by));
    clip.y.setVector(i, f32x4.div(inline.always(applyToFour(rows + 8, x0, y0, z0, w0, x1, y1, z1, w1)), by));
    clip.z.setVector(i, f32x4.div(inline.always(applyToFour(rows + 16, x0, y0, z0, w0, x1, y1, z1, w1)), by));
  }
}

/** Fills the stage with float32 clip space, divided or not. */
export function stagePrecisely(workspace: Workspace, matrix: Matrix, input: usize, count: u32, divides: bool): void {
  if (workspace.source.double) stageEach<f64>(workspace, matrix, input, count, divides);
  else stageEach<f32>(workspace, matrix, input, count, divides);
}
