// `project`: a sink for each format, and the mask.

import { Classify } from './frustum';
import { Field, Lens } from './record';
import { sweep } from './sweep';
import { storeXy, storeXyz, storeXyzw } from './transpose';
import { FLAGS, integer } from './workspace';

@unmanaged
export class Xy {
  @inline get divides(): bool {
    return true;
  }

  @inline take(_lens: Lens, _view: u32, x: v128, y: v128, _z: v128, _w: v128, _index: v128, output: usize): usize {
    inline.always(storeXy(output, x, y));
    return output + 32;
  }
}

@unmanaged
export class Xyz {
  @inline get divides(): bool {
    return true;
  }

  @inline take(_lens: Lens, _view: u32, x: v128, y: v128, z: v128, _w: v128, _index: v128, output: usize): usize {
    inline.always(storeXyz(output, x, y, z));
    return output + 48;
  }
}

@unmanaged
export class Xyzw {
  @inline get divides(): bool {
    return true;
  }

  @inline take(_lens: Lens, _view: u32, x: v128, y: v128, z: v128, w: v128, _index: v128, output: usize): usize {
    inline.always(storeXyzw(output, x, y, z, w));
    return output + 64;
  }
}

@unmanaged
export class ClipSpace {
  @inline get divides(): bool {
    return false;
  }

  @inline take(lens: Lens, view: u32, x: v128, y: v128, z: v128, w: v128, index: v128, output: usize): usize {
    return changetype<Xyzw>(this).take(lens, view, x, y, z, w, index, output);
  }
}

/** Writes NaN over the results whose clip bits meet `mask`. */
function blank(flags: usize, mask: u32, output: usize, end: usize, components: u32): void {
  // Four vertices fill `components` vectors. Lane i of the first belongs to vertex i / components;
  // each vector after it moves on by four floats.
  const places = i32x4(0, 1, 2, 3);
  const reciprocal = i32x4.splat((255 + components) / components);
  const bits = i32x4.splat(mask);
  const stride = components * 16;
  for (let vector: u32 = 0; vector < components; vector++) {
    const floats = i32x4.add(places, i32x4.splat(vector * 4));
    const owners = i32x4.shr_u(i32x4.mul(floats, reciprocal), 8);
    let four = flags;
    for (let at = output + vector * 16; at < end; at += stride, four += 4) {
      const flagged = v128.and(i8x16.swizzle(v128.load32_zero(four), owners), bits);
      const kept = i32x4.eq(flagged, i32x4.splat(0));
      v128.store(at, v128.bitselect(v128.load(at), f32x4.splat(NaN), kept));
    }
  }
}

export function project<Format>(job: usize, input: usize, output: usize, count: u32): usize {
  const mask = integer(job, Field.Mask);
  // The mask comes from the very loop that `classify` runs, so the two cannot disagree. It runs
  // first because the output may be the input.
  if (mask !== 0) sweep<Classify>(job, Field.MaskView, input, job + FLAGS, 0, count);
  const end = sweep<Format>(job, Field.View, input, output, 0, count);
  if (mask !== 0) blank(job + FLAGS, mask, output, end, <u32>(end - output) / (count * 4));
  return end;
}
