// `unproject`, in float64, two points at a time.
//
// Through a perspective, a point is the eye plus its distance times a ray that is linear in its x
// and y. That takes two thirds of the arithmetic of the matrix's inverse, which serves the rest.

import { axisStep, loadPair, vertexStep } from '../load/layout';
import { Distance, Field, Transform } from '../record';
import { applyPreciseRow } from '../transform/precise';
import { integer, isSet, splat64 } from '../workspace';

const ROWS: u32 = Field.Transform + Transform.Rows;
const ORIGIN: u32 = Field.Transform + Transform.Origin;

/** Writes one axis of two packed points: the origin, plus `scale` times `offset`. */
export function storeWorldAxis(job: usize, axis: u32, offset: v128, scale: v128, output: usize): void {
  const world = f64x2.add(f64x2.mul(offset, scale), splat64(job, ORIGIN + axis));
  v128.store64_lane(output + axis * 8, world, 0);
  v128.store64_lane(output + axis * 8, world, 1, 24);
}

/** The row's first two numbers times x and y, plus its third. */
export function applyRayRow(job: usize, row: u32, x: v128, y: v128): v128 {
  const xy = f64x2.add(f64x2.mul(x, splat64(job, ROWS + row * 4)), f64x2.mul(y, splat64(job, ROWS + row * 4 + 1)));
  return f64x2.add(xy, splat64(job, ROWS + row * 4 + 2));
}

/** The first three rows give the ray. The last gives z at an infinite distance, and then the numerator. */
function alongRaysBlock(job: usize, input: usize, output: usize, count: u32): void {
  const double = isSet(job, Field.Double);
  const axis = axisStep(job);
  const step = vertexStep(job);
  const kind = <Distance>integer(job, Field.Distance);
  for (const end = output + count * 24; output !== end; output += 48, input += 2 * step) {
    const x = inline.always(loadPair(double, input, step));
    const y = inline.always(loadPair(double, input + axis, step));
    let distance = inline.always(loadPair(double, input + 2 * axis, step));
    if (kind !== Distance.Given) {
      const horizon = kind === Distance.FromZ ? splat64(job, ROWS + 14) : inline.always(applyRayRow(job, 3, x, y));
      distance = f64x2.div(splat64(job, ROWS + 15), f64x2.sub(distance, horizon));
    }
    inline.always(storeWorldAxis(job, 0, inline.always(applyRayRow(job, 0, x, y)), distance, output));
    inline.always(storeWorldAxis(job, 1, inline.always(applyRayRow(job, 1, x, y)), distance, output));
    inline.always(storeWorldAxis(job, 2, inline.always(applyRayRow(job, 2, x, y)), distance, output));
  }
}

function byInverseBlock(job: usize, input: usize, output: usize, count: u32): void {
  const double = isSet(job, Field.Double);
  const homogeneous = integer(job, Field.Components) === 4;
  const axis = axisStep(job);
  const step = vertexStep(job);
  let w = f64x2.splat(1);
  for (const end = output + count * 24; output !== end; output += 48, input += 2 * step) {
    const x = inline.always(loadPair(double, input, step));
    const y = inline.always(loadPair(double, input + axis, step));
    const z = inline.always(loadPair(double, input + 2 * axis, step));
    if (homogeneous) w = inline.always(loadPair(double, input + 3 * axis, step));
    const scale = f64x2.div(f64x2.splat(1), inline.always(applyPreciseRow(job, ROWS + 12, x, y, z, w)));
    inline.always(storeWorldAxis(job, 0, inline.always(applyPreciseRow(job, ROWS, x, y, z, w)), scale, output));
    inline.always(storeWorldAxis(job, 1, inline.always(applyPreciseRow(job, ROWS + 4, x, y, z, w)), scale, output));
    inline.always(storeWorldAxis(job, 2, inline.always(applyPreciseRow(job, ROWS + 8, x, y, z, w)), scale, output));
  }
}

export function unprojectBlock(job: usize, input: usize, output: usize, count: u32): usize {
  if (isSet(job, Field.Distance)) alongRaysBlock(job, input, output, count);
  else byInverseBlock(job, input, output, count);
  return output + count * 24;
}
