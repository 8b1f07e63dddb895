// Testing vertices against the frustum.
//
// The transform scales x and y so that the sides are at ±w. Near and far are never found by
// comparing z with w, which float32 cannot do at large far/near ratios: they are a range of w, or
// of a z row that is 0 on the plane that needs the precision.

import { Form } from '../enums';
import { Transform } from '../records/transform';
import { isFlat } from '../transform/forms';

/** All ones in the lanes that lie from `min` to `max`. */
export function within(value: v128, min: f32, max: f32): v128 {
  return v128.and(f32x4.ge(value, f32x4.splat(min)), f32x4.le(value, f32x4.splat(max)));
}

// These are loaded, because V8 would build them anew in every round of a loop.
const MAGNITUDE = memory.data<u32>([0x7fffffff, 0x7fffffff, 0x7fffffff, 0x7fffffff], 16);
/** The `ClipBit`s, from the lowest up, each for four vertices; and then the highest alone. */
// biome-ignore format: a vector a line
const BITS = memory.data<u32>([
  0x01010101, 0x02020202, 0x04040404, 0x08080808,
  0x10101010, 0x20202020, 0x40404040, 0x80808080,
  0x80808080, 0x80808080, 0x80808080, 0x80808080,
], 16);

/** Where a plane, whose divided z is `plane`, lies on the z axis of clip space at this w. */
function planeZ(plane: f32, w: v128): v128 {
  return f32x4.mul(f32x4.splat(plane), w);
}

/**
 * All ones in the lanes that fail any test of the frustum but `outsideByZ`. It compares floats as
 * integers, by which positive ones keep their order, negative ones are below them, and NaN above.
 */
export function outsideByXyw(form: Form, x: v128, y: v128, w: v128, minW: v128, maxW: v128): v128 {
  const magnitude = v128.load(MAGNITUDE);
  const largest = i32x4.max_s(v128.and(x, magnitude), v128.and(y, magnitude));
  if (form === Form.Affine) return i32x4.gt_s(largest, w);
  return v128.or(i32x4.gt_s(i32x4.max_s(largest, minW), w), i32x4.gt_s(w, maxW));
}

/** The near and far planes of a form that is not flat. */
export function outsideByZ(transform: Transform, z: v128, w: v128): v128 {
  const near = f32x4.ge(z, planeZ(transform.minZ, w));
  return v128.not(v128.and(near, f32x4.le(z, planeZ(transform.maxZ, w))));
}

/** Four masks, as four bytes each. */
function narrowMasks(a: v128, b: v128, c: v128, d: v128): v128 {
  return i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(a, b), i16x8.narrow_i32x4_s(c, d));
}

/** The `ClipBit`s of four vertices, in the first four bytes. */
export function clipBits(transform: Transform, form: Form, x: v128, y: v128, z: v128, w: v128): v128 {
  const flat = isFlat(form);
  const zero = f32x4.splat(0);
  const near = flat ? f32x4.lt(w, f32x4.splat(transform.minW)) : f32x4.lt(z, planeZ(transform.minZ, w));
  const far = flat ? f32x4.gt(w, f32x4.splat(transform.maxW)) : f32x4.gt(z, planeZ(transform.maxZ, w));
  const minusW = f32x4.sub(zero, w);
  // A number less itself is NaN unless it is finite.
  const sum = f32x4.add(f32x4.add(x, y), flat ? w : f32x4.add(z, w));
  const invalid = f32x4.ne(f32x4.sub(sum, sum), zero);

  const sides = inline.always(narrowMasks(f32x4.lt(x, minusW), f32x4.gt(x, w), f32x4.lt(y, minusW), f32x4.gt(y, w)));
  const others = inline.always(narrowMasks(near, far, f32x4.le(w, zero), invalid));
  let bits = v128.or(v128.and(sides, v128.load(BITS)), v128.and(others, v128.load(BITS, 16)));
  bits = v128.or(bits, v128.shuffle<u32>(bits, bits, 2, 3, 0, 1));
  bits = v128.or(bits, v128.shuffle<u32>(bits, bits, 1, 0, 3, 2));
  // `Invalid` comes with no other bit.
  return i8x16.min_u(bits, v128.load(BITS, 32));
}
