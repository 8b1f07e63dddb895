// One thread's piece of memory: the job record, then scratch space that stays in the L1 cache.
// Functions take its address as `job`.

import { Field, Reserved } from './record';
import { narrow } from './simd/transpose';

/** Vertices that pass through the scratch space at a time. */
export const BLOCK: u32 = 512;
/** Bytes of a number for each vertex of a block, with room for padding. */
export const COLUMN: usize = BLOCK * 4 + 64;

/** The record again, in float32, so that a constant reaches all four lanes in one load. */
const FLOATS: usize = Field.Count * 8;
/** And once more, as integers. */
const INTEGERS: usize = Field.Count * 12;
/** Four vectors that an operation keeps while it runs a block, and then the vectors of a tree's search. */
export const RUNNING: usize = Field.Count * 16;
/** Whether many of the last block's fragments were hidden. It decides speed alone. */
export const CROWDED: usize = RUNNING + 2048;
/** Clip bits of a block. */
export const FLAGS: usize = CROWDED + 64;
/** A block's list of indices. */
export const LIST: usize = FLAGS + BLOCK;
/** A block in float32, on its way from one loop to the next: four columns, or packed x y z. */
export const STAGE: usize = LIST + COLUMN;
/** A block's fragments, in five columns. */
export const FRAGMENTS: usize = STAGE + 4 * COLUMN;
/** From the stage on, there is room for a block of float64 x y z w, for work that stages nothing. */
export const SPARE: usize = STAGE;
/** After that: a block of a depth image's pixels, and one of points in camera space. A lens's six columns lie over both. */
export const PIXELS: usize = FRAGMENTS + 5 * COLUMN;
export const LIFTED: usize = PIXELS + BLOCK * 24;

/** Makes the record's two copies. Every export that takes a job calls it first. */
export function openRecord(job: usize): void {
  if (LIFTED + BLOCK * 12 + 16 > <usize>Reserved.ScratchBytes) ERROR('The scratch space is too small.');
  // Adding 2⁵² leaves an integer in the low bits, with none of a conversion's range checks.
  const shift = f64x2.splat(4503599627370496);
  const length = <usize>(<i32>number(job, Field.Length));
  for (let slot: usize = 0; slot < length; slot += 4) {
    const low = v128.load(job + slot * 8);
    const high = v128.load(job + slot * 8, 16);
    v128.store(job + slot * 4, narrow(low, high), FLOATS);
    v128.store(job + slot * 4, v128.shuffle<u32>(f64x2.add(low, shift), f64x2.add(high, shift), 0, 2, 4, 6), INTEGERS);
  }
}

export function number(job: usize, slot: u32): f64 {
  return load<f64>(job + slot * 8);
}

/** Changes what `number` gives, and what the bindings read back. */
export function setNumber(job: usize, slot: u32, value: f64): void {
  store<f64>(job + slot * 8, value);
}

/** A count, an address or an enum. */
export function integer(job: usize, slot: u32): u32 {
  return load<u32>(job + slot * 4, INTEGERS);
}

/** Changes what `integer` gives, until the record is next opened. */
export function setInteger(job: usize, slot: u32, value: u32): void {
  store<u32>(job + slot * 4, value, INTEGERS);
}

export function isSet(job: usize, slot: u32): bool {
  return integer(job, slot) !== 0;
}

/** The address of the slot as float32. */
export function narrowed(job: usize, slot: u32): usize {
  return job + FLOATS + slot * 4;
}

/** The slot as float32, in every lane. */
export function splat(job: usize, slot: u32): v128 {
  return v128.load32_splat(job + slot * 4, FLOATS);
}

/** The slot as float64, in both lanes. */
export function splat64(job: usize, slot: u32): v128 {
  return v128.load64_splat(job + slot * 8);
}
