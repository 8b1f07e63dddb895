import { Field, Form } from '../record';
import { clipBits } from '../sinks/frustum';
import { sweep } from '../transform/sweep';

@unmanaged
export class Classify {
  @inline get divides(): bool {
    return false;
  }

  @inline take(form: Form, at: u32, x: v128, y: v128, z: v128, w: v128, _index: v128, output: usize): usize {
    const bits = inline.always(clipBits(changetype<usize>(this), at, form, x, y, z, w));
    // `Invalid` comes with its sign extended, so signed narrowing keeps every bit.
    const words = i16x8.narrow_i32x4_s(bits, bits);
    v128.store32_lane(output, i8x16.narrow_i16x8_s(words, words), 0);
    return output + 4;
  }
}

/** Writes a byte of clip bits for each vertex. */
export function classifyBlock(job: usize, input: usize, output: usize, count: u32): usize {
  return sweep<Classify>(job, Field.Transform, input, output, 0, count);
}
