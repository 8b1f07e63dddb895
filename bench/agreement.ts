// Checks that two contenders gave the same answer, to within float32 rounding.

import type { DepthMap } from 'nearplane';

function close(a: number, b: number, tolerance: number): boolean {
  return a === b || Math.abs(a - b) <= tolerance * Math.max(1, Math.abs(b));
}

/** Vertices that float32 may put on the other side of a border: 1 in 10,000 of a list. */
function sameList(a: Uint32Array, b: Uint32Array): boolean {
  let common = 0;
  for (let i = 0, j = 0; i < a.length && j < b.length; ) {
    const step = a[i] - b[j];
    if (step === 0) common++;
    if (step <= 0) i++;
    if (step >= 0) j++;
  }
  return b.length > 0 && a.length + b.length - 2 * common <= 1e-4 * b.length;
}

/** Likewise, 1 in 1,000 of the pixels of a map. */
function sameMap(a: DepthMap, b: DepthMap): boolean {
  const different = b.index.filter((index, i) => index !== a.index[i] || !close(a.depth[i], b.depth[i], 1e-5));
  return b.index.some((index) => index >= 0) && different.length <= 1e-3 * b.index.length;
}

export function agree(a: unknown, b: unknown): boolean {
  if (typeof b === 'number') return b >= 0 && a === b;
  if (a instanceof Uint32Array && b instanceof Uint32Array) return sameList(a, b);
  if (a instanceof Float32Array && b instanceof Float32Array) {
    return a.length === b.length && b.every((value, i) => close(a[i], value, 2.5e-5));
  }
  if ('depth' in (b as object)) return sameMap(a as DepthMap, b as DepthMap);
  return Object.entries(b as object).every(
    ([side, value]) => Math.abs((a as Record<string, number>)[side] - value) <= 0.05,
  );
}
