// A loop numbers its vertices by their place. This turns those numbers into the caller's, and drops hidden vertices.

import { Field } from '../record';
import { COLUMN, integer } from '../workspace';

/**
 * Works on a column of indices from `start` to `end`, and returns its new end. For `fragments`, the
 * three columns before it are closed up too.
 */
export function resolveIndices(job: usize, start: usize, end: usize, fragments: bool): usize {
  const order = integer(job, Field.Order);
  const hidden = integer(job, Field.Hidden);
  const base = integer(job, Field.Base);
  for (let at = start; order && at < end; at += 4) store<u32>(at, base + load<u32>(order + load<u32>(at) * 4));
  if (!hidden) return end;

  let kept = start;
  for (let at = start; at < end; at += 4) {
    const index = load<u32>(at);
    store<u32>(kept, index);
    for (let back = COLUMN; fragments && back <= 3 * COLUMN; back += COLUMN)
      store<u32>(kept - back, load<u32>(at - back));
    kept += (~(<u32>load<u8>(hidden + ((index - base) >> 3)) >> ((index - base) & 7)) & 1) * 4;
  }
  return kept;
}

/** Packs flags of a byte each to a bit each. Input and output need slack. */
export function packFlags(input: usize, output: usize, count: u32): void {
  for (const end = input + count; input < end; input += 16, output += 2) {
    store<u16>(output, i8x16.bitmask(i8x16.ne(v128.load(input), i8x16.splat(0))));
  }
}
