// `screenBounds`: each lane keeps its own extent, and the lanes are joined after a block.

import { Field, Form } from '../record';
import { Fragments, findFragments, visible, Y } from '../sinks/fragments';
import { sweep } from '../transform/sweep';
import { AnyLayout, Packed } from '../transform/variants';
import { FRAGMENTS, isSet, number, RUNNING, setNumber } from '../workspace';

/** pmin and pmax keep their first operand when the second is NaN. */
export function widen(extent: usize, x: v128, y: v128): void {
  v128.store(extent, f32x4.pmin(v128.load(extent), x));
  v128.store(extent, f32x4.pmin(v128.load(extent, 16), y), 16);
  v128.store(extent, f32x4.pmax(v128.load(extent, 32), x), 32);
  v128.store(extent, f32x4.pmax(v128.load(extent, 48), y), 48);
}

@unmanaged
class Extent {
  @inline get divides(): bool {
    return true;
  }

  @inline take(form: Form, _at: u32, x: v128, y: v128, z: v128, w: v128, _index: v128, output: usize): usize {
    // All ones is a NaN.
    const unseen = v128.not(inline.always(visible(changetype<usize>(this), form, x, y, z, w)));
    inline.always(widen(output, v128.or(x, unseen), v128.or(y, unseen)));
    return output;
  }
}

/** Starts each lane's extent as the job's summary. */
export function openExtent(job: usize): void {
  for (let side: u32 = 0; side < 4; side++) {
    v128.store(job + side * 16, f32x4.splat(<f32>number(job, Field.Summary + side)), RUNNING);
  }
}

/** Joins the lanes' extents into the summary. */
export function closeExtent(job: usize): void {
  for (let side: u32 = 0; side < 4; side++) {
    const at = job + RUNNING + side * 16;
    let edge = load<f32>(at);
    for (let lane: u32 = 1; lane < 4; lane++) {
      const other = load<f32>(at + lane * 4);
      if (side < 2 ? other < edge : other > edge) edge = other;
    }
    setNumber(job, Field.Summary + side, edge);
  }
}

/** Widens the job's summary to hold a block's visible vertices. */
export function boundsBlock(job: usize, input: usize, first: u32, count: u32): void {
  const extent = job + RUNNING;
  openExtent(job);
  if (isSet(job, Field.Hidden)) {
    const end = findFragments<Fragments, AnyLayout>(job, input, first, count);
    // The last group may be short.
    v128.store(end, f32x4.splat(NaN));
    v128.store(end, f32x4.splat(NaN), Y);
    for (let at = job + FRAGMENTS; at < end; at += 16) widen(extent, v128.load(at), v128.load(at, Y));
  } else {
    sweep<Extent, Packed>(job, Field.Transform, input, extent, 0, count);
  }
  closeExtent(job);
}
