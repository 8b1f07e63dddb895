// `screenBounds`: each lane keeps its own extent, and the lanes are joined after a block.

import { Field, Form } from '../record';
import { visible } from '../sinks/fragments';
import { sweep } from '../transform/sweep';
import { Packed } from '../transform/variants';
import { number, RUNNING, setNumber } from '../workspace';

@unmanaged
class Extent {
  @inline get divides(): bool {
    return true;
  }

  @inline take(form: Form, _at: u32, x: v128, y: v128, z: v128, w: v128, _index: v128, output: usize): usize {
    // All ones is a NaN, and pmin and pmax keep their first operand when the second is one.
    const hidden = v128.not(inline.always(visible(changetype<usize>(this), form, x, y, z, w)));
    const seenX = v128.or(x, hidden);
    const seenY = v128.or(y, hidden);
    v128.store(output, f32x4.pmin(v128.load(output), seenX));
    v128.store(output, f32x4.pmin(v128.load(output, 16), seenY), 16);
    v128.store(output, f32x4.pmax(v128.load(output, 32), seenX), 32);
    v128.store(output, f32x4.pmax(v128.load(output, 48), seenY), 48);
    return output;
  }
}

/** Widens the job's summary to hold a block's visible vertices. */
export function boundsBlock(job: usize, input: usize, count: u32): void {
  const extent = job + RUNNING;
  for (let side: u32 = 0; side < 4; side++) {
    v128.store(extent + side * 16, f32x4.splat(<f32>number(job, Field.Summary + side)));
  }
  sweep<Extent, Packed>(job, Field.Transform, input, extent, 0, count);
  for (let side: u32 = 0; side < 4; side++) {
    const at = extent + side * 16;
    let edge = load<f32>(at);
    for (let lane: u32 = 1; lane < 4; lane++) {
      const other = load<f32>(at + lane * 4);
      if (side < 2 ? other < edge : other > edge) edge = other;
    }
    setNumber(job, Field.Summary + side, edge);
  }
}
