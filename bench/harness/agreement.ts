// Checks that two contenders gave the same answer, to within float32 rounding.

import type { DepthMap } from 'nearplane';

function close(a: number, b: number, tolerance: number): boolean {
  return a === b || Math.abs(a - b) <= tolerance * Math.max(1, Math.abs(b));
}

/** Vertices that float32 may put on the other side of a border: 1 in 10,000 of a list. */
function sameList(a: Uint32Array, b: Uint32Array, share: number): boolean {
  let common = 0;
  for (let i = 0, j = 0; i < a.length && j < b.length; ) {
    const step = a[i] - b[j];
    if (step === 0) common++;
    if (step <= 0) i++;
    if (step >= 0) j++;
  }
  return b.length > 0 && a.length + b.length - 2 * common <= Math.max(share, 1e-4) * b.length;
}

/** Likewise, 1 in 1,000 of the pixels of a map. */
function sameMap(a: DepthMap, b: DepthMap): boolean {
  const different = b.index.filter((index, i) => index !== a.index[i] || !close(a.depth[i], b.depth[i], 1e-5));
  return b.index.some((index) => index >= 0) && different.length <= 1e-3 * b.index.length;
}

/** Whether all but `share` of the numbers are close, or NaN in both. */
function sameNumbers(a: ArrayLike<number>, b: ArrayLike<number>, tolerance: number, share: number): boolean {
  let different = 0;
  for (let i = 0; i < b.length; i++) if (!close(a[i], b[i], tolerance) && !Object.is(a[i], b[i])) different++;
  return a.length === b.length && different <= share * b.length && Array.prototype.some.call(b, Number.isFinite);
}

/** `share` is the part of an array that may differ. */
export function agree(a: unknown, b: unknown, share = 0): boolean {
  if (typeof b === 'number') return b >= 0 && a === b;
  if (b instanceof Uint32Array) return sameList(a as Uint32Array, b, share);
  if (b instanceof Uint8Array) return sameNumbers(a as Uint8Array, b, 0, 1e-4);
  if (b instanceof Float32Array || b instanceof Float64Array) return sameNumbers(a as Float32Array, b, 2.5e-5, share);
  if ('depth' in (b as object)) return sameMap(a as DepthMap, b as DepthMap);
  return Object.entries(b as object).every(
    ([side, value]) => Math.abs((a as Record<string, number>)[side] - value) <= 0.05,
  );
}

/** Within 0.01 px, or as near for their size as larger numbers can be. */
export function agreeInPixels(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  const near = (value: number, i: number): boolean => Math.abs(a[i] - value) <= 0.01 || close(a[i], value, 1e-5);
  return a.length === b.length && Array.prototype.every.call(b, near);
}
