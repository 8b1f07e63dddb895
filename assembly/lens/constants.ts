// A lens's numbers, each in all four lanes. A loop has more of them than registers, and these are the cheapest to load.

import { Field, LensMap, LensTerm } from '../record';
import { RUNNING, splat } from '../workspace';

export const TERMS: usize = RUNNING + 1024;
export const MAP: usize = TERMS + LensTerm.Count * 16;

/** Spreads the lens's terms, and the map of the transform at slot `at`. */
export function spreadLens(job: usize, at: u32): void {
  for (let slot: u32 = 0; slot < <u32>(LensTerm.Count + LensMap.Count); slot++) {
    const skipped = at !== Field.Transform && slot >= <u32>LensTerm.Count ? LensMap.Count : 0;
    v128.store(job + slot * 16, splat(job, Field.LensTerms + slot + skipped), TERMS);
  }
}
