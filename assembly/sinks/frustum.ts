// Testing vertices against the frustum.
//
// The transform scales x and y so that the sides are at ±w. Near and far are never found by
// comparing z with w, which float32 cannot do at large far/near ratios: they are a range of w, or
// of a z row that is 0 on the plane that needs the precision.

import { Form, Transform } from '../record';
import { isFlat } from '../transform/forms';
import { splat } from '../workspace';

/** All ones in the lanes that lie from the number in slot `min` to that in slot `max`. */
export function within(job: usize, value: v128, min: u32, max: u32): v128 {
  return v128.and(f32x4.ge(value, splat(job, min)), f32x4.le(value, splat(job, max)));
}

/** The larger magnitude, or NaN if either is: the bits of positive floats sort as integers. */
function largest(a: v128, b: v128): v128 {
  return i32x4.max_s(f32x4.abs(a), f32x4.abs(b));
}

/** Where the plane in slot `plane` lies on the z axis of clip space, at this w. */
function planeZ(job: usize, plane: u32, w: v128): v128 {
  return f32x4.mul(splat(job, plane), w);
}

/** All ones in the lanes that pass every test of the frustum but `insideByZ`. */
export function insideByXyw(job: usize, at: u32, form: Form, x: v128, y: v128, w: v128): v128 {
  const sides = f32x4.le(largest(x, y), w);
  if (form === Form.Affine) return sides;
  return v128.and(sides, inline.always(within(job, w, at + Transform.MinW, at + Transform.MaxW)));
}

/** The near and far planes of a form that is not flat. */
export function insideByZ(job: usize, at: u32, z: v128, w: v128): v128 {
  const near = f32x4.ge(z, planeZ(job, at + Transform.MinZ, w));
  return v128.and(near, f32x4.le(z, planeZ(job, at + Transform.MaxZ, w)));
}

/** Appends a bit to each lane: 1 where `lanes` is all ones, which is -1. */
function push(bits: v128, lanes: v128): v128 {
  return i32x4.sub(i32x4.add(bits, bits), lanes);
}

/** Each lane's `ClipBit`s. */
export function clipBits(job: usize, at: u32, form: Form, x: v128, y: v128, z: v128, w: v128): v128 {
  const flat = isFlat(form);
  const near = flat ? f32x4.lt(w, splat(job, at + Transform.MinW)) : f32x4.lt(z, planeZ(job, at + Transform.MinZ, w));
  const far = flat ? f32x4.gt(w, splat(job, at + Transform.MaxW)) : f32x4.gt(z, planeZ(job, at + Transform.MaxZ, w));
  const minusW = f32x4.neg(w);

  // From the highest bit down.
  let bits = i32x4.neg(f32x4.le(w, f32x4.splat(0)));
  bits = push(push(bits, far), near);
  bits = push(push(bits, f32x4.gt(y, w)), f32x4.lt(y, minusW));
  bits = push(push(bits, f32x4.gt(x, w)), f32x4.lt(x, minusW));

  // A number less itself is NaN unless it is finite.
  const size = i32x4.max_s(largest(x, y), flat ? f32x4.abs(w) : largest(z, w));
  const invalid = f32x4.ne(f32x4.sub(size, size), f32x4.splat(0));
  return v128.or(v128.andnot(bits, invalid), i32x4.shl(invalid, 7));
}
