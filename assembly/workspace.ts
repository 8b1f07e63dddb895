// One thread's piece of memory: the job record, then scratch space that fits in the L1 cache.
// Functions take its address as `job`.

import { Field, Reserved } from './record';
import { narrow } from './transpose';

/** Vertices that pass through the scratch space at a time. */
export const BLOCK: u32 = 512;

/** The record again, in float32, so that a constant reaches all four lanes in one load. */
const NARROW: usize = 1024;
/** Four running vectors of `screenBounds`. */
export const EXTENT: usize = 1536;
/** Whether many of the last block's fragments were hidden. It decides speed alone. */
export const CROWDED: usize = 1600;
/** A range's last one to three vertices, padded to four, and their results. */
export const TAIL_INPUT: usize = 1664;
export const TAIL_OUTPUT: usize = 1792;
/** Clip bits of a block. */
export const FLAGS: usize = 2048;
/** A block in float32, after a float64 load stage. */
export const STAGE: usize = FLAGS + BLOCK;
/** A block's fragments: x, y, depth, index and cell, each in a column with room for padding. */
export const FRAGMENTS: usize = STAGE + BLOCK * 16;
export const COLUMN: usize = BLOCK * 4 + 64;

export function narrowRecord(job: usize): void {
  if (FRAGMENTS + 5 * COLUMN > <usize>Reserved.WorkspaceBytes) ERROR('The workspace is too small.');
  for (let slot: usize = 0; slot < <usize>Field.Count; slot += 4) {
    v128.store(job + slot * 4, narrow(v128.load(job + slot * 8), v128.load(job + slot * 8, 16)), NARROW);
  }
}

export function number(job: usize, slot: u32): f64 {
  return load<f64>(job + slot * 8);
}

export function setNumber(job: usize, slot: u32, value: f64): void {
  store<f64>(job + slot * 8, value);
}

/** A count, an address or an enum. */
export function integer(job: usize, slot: u32): u32 {
  // Adding 2⁵² leaves it in the low bits, with none of a conversion's range checks.
  return <u32>reinterpret<u64>(number(job, slot) + 4503599627370496);
}

/** The address of the slot as float32. */
export function narrowed(job: usize, slot: u32): usize {
  return job + NARROW + slot * 4;
}

/** The slot as float32, in every lane. */
export function splat(job: usize, slot: u32): v128 {
  return v128.load32_splat(job + slot * 4, NARROW);
}

/** Whether a slot holds anything but 0. Cheap enough for an inner loop. */
export function isSet(job: usize, slot: u32): bool {
  return load<u32>(job + slot * 4, NARROW) !== 0;
}
