// Floats to integers, with none of a conversion's range checks. Adding a large power of two rounds a number to a
// whole one, and leaves that in the low bits of the sum.

/** The nearest integers to float32 lanes from 0 to 2²³. */
export function toInteger(lanes: v128): v128 {
  const shift = f32x4.splat(8388608);
  return i32x4.sub(f32x4.add(lanes, shift), shift);
}

/** For float32 lanes within ±2²²: the low 22 bits are those of the nearest integers, and the others are of no use. */
export function toLowBits(lanes: v128): v128 {
  return f32x4.add(lanes, f32x4.splat(12582912));
}

/** The nearest integers to two float64 lanes from 0 to 2³², in lanes 0 and 2. */
export function pairToInteger(lanes: v128): v128 {
  return f64x2.add(lanes, f64x2.splat(4503599627370496));
}

/** The lanes from 0 to `last`. A NaN becomes 0, since pmax keeps its first operand then. */
export function clampLanes(lanes: v128, last: v128): v128 {
  return f32x4.pmin(f32x4.pmax(f32x4.splat(0), lanes), last);
}
