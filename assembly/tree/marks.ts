// A search finds items in the tree's order. A bit for each turns them back into ascending indices.

import { Field } from '../record';
import { keptBytes, keptIndices, orderOf } from '../simd/compact';
import { integer } from '../workspace';
import { field } from './header';
import { Tree } from './layout';

/** Sets the bit of each index from `at` to `end`, less `base`. */
export function markBlock(tree: usize, at: usize, end: usize, base: u32): void {
  const marks = field(tree, Tree.Marks);
  for (; at < end; at += 4) {
    const index = load<u32>(at) - base;
    const word = marks + (index >> 5) * 4;
    store<u32>(word, load<u32>(word) | (1 << index));
  }
}

/** Marks a run of the sorted items. */
export function markRun(tree: usize, first: u32, count: u32): void {
  const at = field(tree, Tree.Order) + first * 4;
  markBlock(tree, at, at + count * 4, 0);
}

/** Lists the marked items that are not hidden, and clears the marks. It may write four indices too many. */
export function listMarksBlock(job: usize, tree: usize, output: usize): usize {
  const marks = field(tree, Tree.Marks);
  const hidden = integer(job, Field.Hidden);
  const base = integer(job, Field.Base);
  for (let line: usize = 0, end = (field(tree, Tree.Count) + 7) >> 3; line < end; line += 32) {
    if (!v128.any_true(v128.or(v128.load(marks + line), v128.load(marks + line, 16)))) continue;
    for (let at = line; at < line + 32; at += 8) {
      let bits = load<u64>(marks + at);
      store<u64>(marks + at, 0);
      if (hidden) bits &= ~load<u64>(hidden + at);
      if (popcnt(bits) <= 4) {
        // Four stores with no branch cost less than one branch that goes astray.
        const next = output + <usize>popcnt(bits) * 4;
        for (let to = output; to < output + 16; to += 4, bits &= bits - 1)
          store<u32>(to, base + at * 8 + <u32>ctz(bits));
        output = next;
        continue;
      }
      for (let first = base + at * 8, last = first + 64; first < last; first += 4, bits >>= 4) {
        const mask = <u32>bits & 15;
        v128.store(output, keptIndices(orderOf(mask), i32x4.splat(first)));
        output += keptBytes(mask);
      }
    }
  }
  return output;
}
