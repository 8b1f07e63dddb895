import { Field, Form } from '../record';
import { keptBytes, keptIndices, orderOf } from '../simd/compact';
import { insideByXyw, insideByZ } from '../sinks/frustum';
import { isFlat } from '../transform/forms';
import { sweep } from '../transform/sweep';

@unmanaged
class Cull {
  @inline get divides(): bool {
    return false;
  }

  @inline take(form: Form, _at: u32, x: v128, y: v128, z: v128, w: v128, index: v128, output: usize): usize {
    const job = changetype<usize>(this);
    let inside = inline.always(insideByXyw(job, Field.Transform, form, x, y, w));
    if (!isFlat(form)) inside = v128.and(inside, inline.always(insideByZ(job, Field.Transform, z, w)));
    const mask = i32x4.bitmask(inside);
    v128.store(output, keptIndices(orderOf(mask), index));
    return output + keptBytes(mask);
  }
}

/** Lists the vertices inside the frustum. */
export function cullBlock(job: usize, input: usize, output: usize, first: u32, count: u32): usize {
  return sweep<Cull>(job, Field.Transform, input, output, first, count);
}
