// The first half of every screen query: project a block, and keep the vertices that are inside
// both the frustum and the job's window. What is kept, a fragment, never leaves the L1 cache.

import { resolveIndices } from '../finish/indices';
import { Field, Form, Transform } from '../record';
import { keptBytes, keptIndices, orderOf } from '../simd/compact';
import { isFlat } from '../transform/forms';
import { sweep } from '../transform/sweep';
import { COLUMN, FRAGMENTS, isSet } from '../workspace';
import { within } from './frustum';

/** Offsets from a fragment's x to the rest of it. */
export const Y: usize = COLUMN;
export const DEPTH: usize = 2 * COLUMN;
export const INDEX: usize = 3 * COLUMN;
/** Room for the fragment's cell in a grid or a raster. */
export const CELL: usize = 4 * COLUMN;

/** All ones in the lanes between the near and far planes. `z` is divided by w. */
function withinDepth(job: usize, form: Form, z: v128, w: v128): v128 {
  const byW = inline.always(within(job, w, Field.Transform + Transform.MinW, Field.Transform + Transform.MaxW));
  if (isFlat(form)) return byW;
  const byZ = inline.always(within(job, z, Field.Transform + Transform.MinZ, Field.Transform + Transform.MaxZ));
  return form === Form.Affine ? byZ : v128.and(byW, byZ);
}

/** All ones in the lanes that a query sees. x and y are in pixels, and z is divided by w. */
export function visible(job: usize, form: Form, x: v128, y: v128, z: v128, w: v128): v128 {
  const inX = inline.always(within(job, x, Field.MinX, Field.MaxX));
  const inY = inline.always(within(job, y, Field.MinY, Field.MaxY));
  return v128.and(v128.and(inX, inY), inline.always(withinDepth(job, form, z, w)));
}

@unmanaged
export class Fragments {
  @inline get divides(): bool {
    return true;
  }

  @inline take(form: Form, _at: u32, x: v128, y: v128, z: v128, w: v128, index: v128, output: usize): usize {
    const job = changetype<usize>(this);
    let depth = w;
    if (!isFlat(form) && isSet(job, Field.Transform + Transform.Orthographic)) {
      // A vertex on the near or far plane may have been rounded a little past it.
      depth = f32x4.pmin(f32x4.pmax(f32x4.splat(0), z), f32x4.splat(1));
    }
    const mask = i32x4.bitmask(inline.always(visible(job, form, x, y, z, w)));
    const order = orderOf(mask);
    v128.store(output, i8x16.swizzle(x, order));
    v128.store(output, i8x16.swizzle(y, order), Y);
    v128.store(output, i8x16.swizzle(depth, order), DEPTH);
    v128.store(output, keptIndices(order, index), INDEX);
    return output + keptBytes(mask);
  }
}

/** For a window so narrow that most groups of four miss it by x alone. */
@unmanaged
export class RareFragments extends Fragments {
  @inline skips(x: v128): bool {
    return i32x4.bitmask(inline.always(within(changetype<usize>(this), x, Field.MinX, Field.MaxX))) === 0;
  }
}

/** Puts the fragments of a block's shown vertices at `job + FRAGMENTS`, and returns the end of their x column. */
export function findFragments<Sink, L>(job: usize, input: usize, first: u32, count: u32): usize {
  const end = sweep<Sink, L>(job, Field.Transform, input, job + FRAGMENTS, first, count);
  return resolveIndices(job, job + FRAGMENTS + INDEX, end + INDEX, true) - INDEX;
}
