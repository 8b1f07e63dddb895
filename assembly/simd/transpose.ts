// Memory holds a vertex after a vertex; arithmetic wants one axis of four vertices in a vector.

import { into, Region } from '../memory/region';

/**
 * One axis of four packed x y z vertices. `at` is that axis of the first. The `rotated` order,
 * v0 v2 v3 v1, takes two shuffles, but of kinds that Firefox too does in one instruction.
 */
export function loadAxis(at: usize, rotated: bool): v128 {
  const low = v128.load(at); // v0 · · v1
  const high = v128.load(at, 24); // v2 · · v3
  return rotated
    ? v128.shuffle<f32>(low, v128.shuffle<f32>(high, high, 0, 0, 3, 3), 0, 5, 6, 3)
    : v128.shuffle<f32>(low, high, 0, 3, 4, 7);
}

/** a0 b0 a1 b1 */
export function zipLow(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 4, 1, 5);
}

/** a2 b2 a3 b3 */
export function zipHigh(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 2, 6, 3, 7);
}

/** a0 a1 b0 b1 */
export function lowHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

/** a2 a3 b2 b3 */
export function highHalves(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** Rounds two float64 pairs to four float32 lanes. */
export function narrow(low: v128, high: v128): v128 {
  return lowHalves(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high));
}

/** a0 b1 a2 b3 */
function alternate(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 5, 2, 7);
}

export function storeXy(region: Region, at: usize, x: v128, y: v128): void {
  v128.store(into(region, at), zipLow(x, y));
  v128.store(into(region, at), zipHigh(x, y), 16);
}

export function storeXyz(region: Region, at: usize, x: v128, y: v128, z: v128): void {
  const swapped = v128.shuffle<f32>(y, y, 1, 0, 3, 2);
  const xy = alternate(x, swapped); // x0 y0 x2 y2
  const zx = alternate(z, x); // z0 x1 z2 x3
  const yz = alternate(swapped, z); // y1 z1 y3 z3
  // Stores are cheaper than shuffles: each is there for one half, and a later store covers the
  // other. All six stay inside these four vertices.
  v128.store(into(region, at), yz, 32);
  v128.store(into(region, at), zx, 24);
  v128.store(into(region, at), xy, 16);
  v128.store(into(region, at), xy);
  v128.store(into(region, at), zx, 8);
  v128.store64_lane(into(region, at), yz, 0, 16);
}

/** The same from lanes in the rotated order. */
export function storeXyzRotated(region: Region, at: usize, x: v128, y: v128, z: v128): void {
  const xy = zipLow(x, y); // x0 y0 x2 y2
  const zx = zipLow(z, v128.shuffle<f32>(x, x, 3, 2, 1, 0)); // z0 x1 z2 x3
  const yz = zipHigh(y, z); // y3 z3 y1 z1
  v128.store64_lane(into(region, at), yz, 0, 40);
  v128.store(into(region, at), zx, 24);
  v128.store(into(region, at), xy, 16);
  v128.store(into(region, at), yz, 8);
  v128.store(into(region, at), xy);
  v128.store64_lane(into(region, at), zx, 0, 8);
}

export function storeXyzw(region: Region, at: usize, x: v128, y: v128, z: v128, w: v128): void {
  const xy01 = zipLow(x, y);
  const zw01 = zipLow(z, w);
  const xy23 = zipHigh(x, y);
  const zw23 = zipHigh(z, w);
  v128.store(into(region, at), lowHalves(xy01, zw01));
  v128.store(into(region, at), highHalves(xy01, zw01), 16);
  v128.store(into(region, at), lowHalves(xy23, zw23), 32);
  v128.store(into(region, at), highHalves(xy23, zw23), 48);
}
