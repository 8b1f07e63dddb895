// The stages that compute in float64.

import { Field, View } from './record';
import { narrow } from './transpose';
import { integer, isSet, number } from './workspace';

/** Two slots in a vector. By loads, because Node 20 would move other work into the loop that uses it. */
function pair(job: usize, low: u32, high: u32): v128 {
  return v128.load64_lane(job + high * 8, v128.load64_zero(job + low * 8), 1);
}

/** Subtracts the view's origin from float64 x y z. What is left is small enough for float32. */
export function rebase(job: usize, view: u32, input: usize, output: usize, count: u32): void {
  const origin = view + View.Origin;
  const xy = pair(job, origin, origin + 1);
  const zx = pair(job, origin + 2, origin);
  const yz = pair(job, origin + 1, origin + 2);
  for (const end = output + count * 12; output !== end; output += 48, input += 96) {
    v128.store(output, narrow(f64x2.sub(v128.load(input), xy), f64x2.sub(v128.load(input, 16), zx)));
    v128.store(output, narrow(f64x2.sub(v128.load(input, 32), yz), f64x2.sub(v128.load(input, 48), xy)), 16);
    v128.store(output, narrow(f64x2.sub(v128.load(input, 64), zx), f64x2.sub(v128.load(input, 80), yz)), 32);
  }
}

/** One component as float64, in both lanes. */
function component<T>(vertex: usize, axis: usize): v128 {
  const at = vertex + axis * sizeof<T>();
  return sizeof<T>() === 8 ? v128.load64_splat(at) : f64x2.promote_low_f32x4(v128.load32_splat(at));
}

function weigh(x: v128, y: v128, z: v128, byX: v128, byY: v128, byZ: v128, rest: v128): v128 {
  return f64x2.add(f64x2.add(f64x2.mul(x, byX), f64x2.mul(y, byY)), f64x2.add(f64x2.mul(z, byZ), rest));
}

/**
 * Multiplies each vertex by the view's rows. It writes float32 clip space, or, for `toWorld`,
 * float64 x y z divided by w and moved to the view's origin.
 */
function transform<T>(job: usize, view: u32, input: usize, output: usize, count: u32, toWorld: bool): usize {
  const rows = view + View.Rows;
  const xyByX = pair(job, rows, rows + 4);
  const xyByY = pair(job, rows + 1, rows + 5);
  const xyByZ = pair(job, rows + 2, rows + 6);
  const xyByW = pair(job, rows + 3, rows + 7);
  const zwByX = pair(job, rows + 8, rows + 12);
  const zwByY = pair(job, rows + 9, rows + 13);
  const zwByZ = pair(job, rows + 10, rows + 14);
  const zwByW = pair(job, rows + 11, rows + 15);
  const originXy = pair(job, view + View.Origin, view + View.Origin + 1);
  const originZ = number(job, view + View.Origin + 2);
  const components = integer(job, Field.Components);
  const stride = components * sizeof<T>();

  for (const end = input + count * stride; input !== end; input += stride) {
    const x = component<T>(input, 0);
    const y = component<T>(input, 1);
    const z = component<T>(input, 2);
    let xy = xyByW;
    let zw = zwByW;
    if (components === 4) {
      const w = component<T>(input, 3);
      xy = f64x2.mul(xy, w);
      zw = f64x2.mul(zw, w);
    }
    xy = weigh(x, y, z, xyByX, xyByY, xyByZ, xy);
    zw = weigh(x, y, z, zwByX, zwByY, zwByZ, zw);
    if (toWorld) {
      const w = f64x2.extract_lane(zw, 1);
      v128.store(output, f64x2.add(f64x2.div(xy, f64x2.splat(w)), originXy));
      store<f64>(output, f64x2.extract_lane(zw, 0) / w + originZ, 16);
      output += 24;
    } else {
      v128.store(output, narrow(xy, zw));
      output += 16;
    }
  }
  return output;
}

/** The load stage of the precise lens: any positions to float32 clip space. */
export function transformPrecisely(job: usize, view: u32, input: usize, output: usize, count: u32): void {
  if (isSet(job, Field.Double)) inline.always(transform<f64>(job, view, input, output, count, false));
  else inline.always(transform<f32>(job, view, input, output, count, false));
}

export function unproject(job: usize, input: usize, output: usize, count: u32): usize {
  return isSet(job, Field.Double)
    ? inline.always(transform<f64>(job, Field.View, input, output, count, true))
    : inline.always(transform<f32>(job, Field.View, input, output, count, true));
}
