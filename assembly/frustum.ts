// Testing vertices against the frustum: `classify` and `cull`.
//
// Their view scales x and y so that the sides are at ±w. Near and far are never found by
// comparing z with w, which float32 cannot do at large far/near ratios: they are a range of w, or
// of a z row that is 0 on the plane that needs the precision.

import { keptBytes, keptIndices, orderOf } from './compact';
import { ClipBit, Lens, View } from './record';
import { isFlat } from './sweep';
import { splat } from './workspace';

/** All ones in the lanes that lie from the number in slot `min` to that in slot `max`. */
export function within(job: usize, value: v128, min: u32, max: u32): v128 {
  return v128.and(f32x4.ge(value, splat(job, min)), f32x4.le(value, splat(job, max)));
}

/** All ones in the lanes between the near and far planes. `z` is divided by w. */
export function withinDepth(job: usize, view: u32, lens: Lens, z: v128, w: v128): v128 {
  const byW = inline.always(within(job, w, view + View.MinW, view + View.MaxW));
  if (isFlat(lens)) return byW;
  const byZ = inline.always(within(job, z, view + View.MinZ, view + View.MaxZ));
  return lens === Lens.Affine ? byZ : v128.and(byW, byZ);
}

/** The larger magnitude, or NaN if either is: the bits of positive floats sort as integers. */
function largest(a: v128, b: v128): v128 {
  return i32x4.max_s(f32x4.abs(a), f32x4.abs(b));
}

/** Where the plane in slot `plane` lies on the z axis of clip space, at this w. */
function planeZ(job: usize, plane: u32, w: v128): v128 {
  return f32x4.mul(splat(job, plane), w);
}

/** Appends a bit to each lane: 1 where `lanes` is all ones, which is -1. */
function push(bits: v128, lanes: v128): v128 {
  return i32x4.sub(i32x4.add(bits, bits), lanes);
}

/** Stores a byte from each lane. */
function storeBytes(at: usize, lanes: v128): usize {
  const words = i16x8.narrow_i32x4_s(lanes, lanes);
  v128.store32_lane(at, i8x16.narrow_i16x8_u(words, words), 0);
  return at + 4;
}

/** Gives only the `Behind` bit, for much less work. */
@unmanaged
export class Behind {
  @inline get frugal(): bool {
    return true;
  }

  @inline get divides(): bool {
    return false;
  }

  @inline take(_lens: Lens, _view: u32, _x: v128, _y: v128, _z: v128, w: v128, _index: v128, output: usize): usize {
    return storeBytes(output, v128.andnot(i32x4.splat(ClipBit.Behind), f32x4.gt(w, f32x4.splat(0))));
  }
}

@unmanaged
export class Classify {
  @inline get frugal(): bool {
    return true;
  }

  @inline get divides(): bool {
    return false;
  }

  @inline take(lens: Lens, view: u32, x: v128, y: v128, z: v128, w: v128, _index: v128, output: usize): usize {
    const job = changetype<usize>(this);
    const flat = isFlat(lens);
    const near = flat ? f32x4.lt(w, splat(job, view + View.MinW)) : f32x4.lt(z, planeZ(job, view + View.MinZ, w));
    const far = flat ? f32x4.gt(w, splat(job, view + View.MaxW)) : f32x4.gt(z, planeZ(job, view + View.MaxZ, w));
    const minusW = f32x4.neg(w);

    // From the highest `ClipBit` down.
    let bits = i32x4.neg(f32x4.le(w, f32x4.splat(0)));
    bits = push(push(bits, far), near);
    bits = push(push(bits, f32x4.gt(y, w)), f32x4.lt(y, minusW));
    bits = push(push(bits, f32x4.gt(x, w)), f32x4.lt(x, minusW));

    // A number less itself is NaN unless it is finite.
    const size = i32x4.max_s(largest(x, y), flat ? f32x4.abs(w) : largest(z, w));
    const invalid = f32x4.ne(f32x4.sub(size, size), f32x4.splat(0));
    return storeBytes(output, v128.or(v128.andnot(bits, invalid), i32x4.shl(i32x4.neg(invalid), 7)));
  }
}

@unmanaged
export class Cull {
  @inline get divides(): bool {
    return false;
  }

  @inline take(lens: Lens, view: u32, x: v128, y: v128, z: v128, w: v128, index: v128, output: usize): usize {
    const job = changetype<usize>(this);
    let inside = f32x4.le(largest(x, y), w);
    if (lens !== Lens.Affine) {
      inside = v128.and(inside, inline.always(within(job, w, view + View.MinW, view + View.MaxW)));
    }
    if (!isFlat(lens)) {
      inside = v128.and(inside, f32x4.ge(z, planeZ(job, view + View.MinZ, w)));
      inside = v128.and(inside, f32x4.le(z, planeZ(job, view + View.MaxZ, w)));
    }
    const mask = i32x4.bitmask(inside);
    v128.store(output, keptIndices(orderOf(mask), index));
    return output + keptBytes(mask);
  }
}
