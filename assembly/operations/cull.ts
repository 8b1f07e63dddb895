import { resolveIndices } from '../finish/indices';
import { Field, Form, Transform } from '../record';
import { keptBytes, keptIndices, orderOf } from '../simd/compact';
import { outsideByXyw, outsideByZ } from '../sinks/frustum';
import { isFlat } from '../transform/forms';
import { sweep } from '../transform/sweep';
import { AnyLayout } from '../transform/variants';
import { splat } from '../workspace';

@unmanaged
class Cull {
  @inline get divides(): bool {
    return false;
  }

  @inline take(form: Form, _at: u32, x: v128, y: v128, z: v128, w: v128, index: v128, output: usize): usize {
    const job = changetype<usize>(this);
    const minW = splat(job, Field.Transform + Transform.MinW);
    let outside = inline.always(outsideByXyw(form, x, y, w, minW, splat(job, Field.Transform + Transform.MaxW)));
    if (!isFlat(form)) outside = v128.or(outside, inline.always(outsideByZ(job, Field.Transform, z, w)));
    const mask = i32x4.bitmask(outside) ^ 15;
    v128.store(output, keptIndices(orderOf(mask), index));
    return output + keptBytes(mask);
  }
}

/** Lists the vertices inside the frustum. */
export function cullBlock(job: usize, input: usize, output: usize, first: u32, count: u32): usize {
  return resolveIndices(job, output, sweep<Cull, AnyLayout>(job, Field.Transform, input, output, first, count), false);
}
