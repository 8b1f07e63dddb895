import { Field, Form } from '../record';
import { clipBits } from '../sinks/frustum';
import { sweep } from '../transform/sweep';
import { AnyLayout } from '../transform/variants';

@unmanaged
export class Classify {
  @inline get divides(): bool {
    return false;
  }

  @inline take(form: Form, at: u32, x: v128, y: v128, z: v128, w: v128, _index: v128, output: usize): usize {
    v128.store32_lane(output, inline.always(clipBits(changetype<usize>(this), at, form, x, y, z, w)), 0);
    return output + 4;
  }
}

/** Writes a byte of clip bits for each vertex. */
export function classifyBlock(job: usize, input: usize, output: usize, count: u32): usize {
  return sweep<Classify, AnyLayout>(job, Field.Transform, input, output, 0, count);
}
