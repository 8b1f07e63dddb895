// `project`: a sink for each format, and the mask.

import { Behind, Classify } from './frustum';
import { Field, Lens, Mask } from './record';
import { sweep } from './sweep';
import { storeXy, storeXyz, storeXyzRotated, storeXyzw } from './transpose';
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

/** The same bits by other shuffles, which Firefox runs faster and V8 slower. */
@unmanaged
export class XyzRotated {
  @inline get divides(): bool {
    return true;
  }

  @inline get rotated(): bool {
    return true;
  }

  @inline take(_lens: Lens, _view: u32, x: v128, y: v128, z: v128, _w: v128, _index: v128, output: usize): usize {
    inline.always(storeXyzRotated(output, x, y, z));
    return output + 48;
  }
}

@unmanaged
export class Xyzw {
  @inline get frugal(): bool {
    return true;
  }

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
  @inline get frugal(): bool {
    return true;
  }

  @inline get divides(): bool {
    return false;
  }

  @inline take(lens: Lens, view: u32, x: v128, y: v128, z: v128, w: v128, index: v128, output: usize): usize {
    return changetype<Xyzw>(this).take(lens, view, x, y, z, w, index, output);
  }
}

// Swizzles that spread the flag of a vertex over its floats.
const A: u32 = 0x00000000;
const B: u32 = 0x01010101;
const C: u32 = 0x02020202;
const D: u32 = 0x03030303;

// biome-ignore format: the floats of four vertices, at 2, 3 and 4 a vertex
const OWNERS = memory.data<u32>([
  A, A, B, B, C, C, D, D, 0, 0, 0, 0, 0, 0, 0, 0,
  A, A, A, B, B, B, C, C, C, D, D, D, 0, 0, 0, 0,
  A, A, A, A, B, B, B, B, C, C, C, C, D, D, D, D,
], 16);

/** Turns the results of the vertices with any clip bit into NaN, which all ones is. */
function blank(flags: usize, count: u32, output: usize, end: usize): void {
  for (let at = flags; at < flags + count; at += 16) v128.store(at, i8x16.ne(v128.load(at), i8x16.splat(0)));

  const components = <u32>(end - output) / (count * 4);
  for (let first: u32 = 0; first < components * 4; first += 4) {
    const owners = v128.load((components - 2) * 64 + first * 4, OWNERS);
    for (let at = output + first * 4, four = flags; at < end; at += components * 16, four += 4) {
      v128.store(at, v128.or(v128.load(at), i8x16.swizzle(v128.load32_zero(four), owners)));
    }
  }
}

export function project<Format>(job: usize, input: usize, output: usize, count: u32): usize {
  // The flags come first, because the output may be the input. Those of `Outside` come from the
  // very loop that `classify` runs, so the two cannot disagree.
  const mask = <Mask>integer(job, Field.Mask);
  if (mask === Mask.Behind) sweep<Behind>(job, Field.View, input, job + FLAGS, 0, count);
  if (mask === Mask.Outside) sweep<Classify>(job, Field.MaskView, input, job + FLAGS, 0, count);
  const end = sweep<Format>(job, Field.View, input, output, 0, count);
  if (mask !== Mask.None) blank(job + FLAGS, count, output, end);
  return end;
}
