// Lists of vertex indices.

import { into, regionOf } from '../memory/region';

/** Writes 0, 1, 2, … */
export function countUp(list: usize, listBytes: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) store<u32>(into(regionOf(list, listBytes), list + i * 4), i);
}

/** The place of the first index that is `limit` or more, or -1. */
export function findIndexPast(list: usize, count: u32, limit: u32): i32 {
  for (let i: u32 = 0; i < count; i++) if (load<u32>(list + i * 4) >= limit) return i;
  return -1;
}
