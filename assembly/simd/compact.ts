// Keeping some lanes of a vector, without a branch: the kept ones move to the front, the whole
// vector is stored, and the cursor advances past the kept ones only.

const A: u32 = 0x03020100;
const B: u32 = 0x07060504;
const C: u32 = 0x0b0a0908;
const D: u32 = 0x0f0e0d0c;

// biome-ignore format: one row for each four-bit mask
const ORDERS = memory.data<u32>([
  A, A, A, A,
  A, A, A, A,
  B, A, A, A,
  A, B, A, A,
  C, A, A, A,
  A, C, A, A,
  B, C, A, A,
  A, B, C, A,
  D, A, A, A,
  A, D, A, A,
  B, D, A, A,
  A, B, D, A,
  C, D, A, A,
  A, C, D, A,
  B, C, D, A,
  A, B, C, D,
], 16);

// biome-ignore format: the same rows, as lane numbers
const LANES = memory.data<u32>([
  0, 0, 0, 0,
  0, 0, 0, 0,
  1, 0, 0, 0,
  0, 1, 0, 0,
  2, 0, 0, 0,
  0, 2, 0, 0,
  1, 2, 0, 0,
  0, 1, 2, 0,
  3, 0, 0, 0,
  0, 3, 0, 0,
  1, 3, 0, 0,
  0, 1, 3, 0,
  2, 3, 0, 0,
  0, 2, 3, 0,
  1, 2, 3, 0,
  0, 1, 2, 3,
], 16);

/** The byte swizzle that moves the lanes in `mask` to the front. */
export function orderOf(mask: u32): v128 {
  return v128.load(mask << 4, ORDERS);
}

/** The indices that `mask` keeps, of four vertices that start at `first` (in every lane). */
export function keptIndices(mask: u32, first: v128): v128 {
  return i32x4.add(first, v128.load(mask << 4, LANES));
}

export function keptCount(mask: u32): u32 {
  return popcnt(mask);
}

export function keptBytes(mask: u32): usize {
  return popcnt(mask) << 2;
}
