// Trigonometry from the four operations alone, so that every engine gives the same bits.

/** atan(t) / t as a polynomial in t², to 2 × 10⁻⁸ from 0 to 1 (Abramowitz and Stegun, 4.4.49); then π / 2 and the sign bit. */
// biome-ignore format: a vector a line
const ATAN = memory.data<f32>([
  0.0028662257, 0.0028662257, 0.0028662257, 0.0028662257,
  -0.0161657367, -0.0161657367, -0.0161657367, -0.0161657367,
  0.0429096138, 0.0429096138, 0.0429096138, 0.0429096138,
  -0.07528964, -0.07528964, -0.07528964, -0.07528964,
  0.1065626393, 0.1065626393, 0.1065626393, 0.1065626393,
  -0.1420889944, -0.1420889944, -0.1420889944, -0.1420889944,
  0.1999355085, 0.1999355085, 0.1999355085, 0.1999355085,
  -0.3333314528, -0.3333314528, -0.3333314528, -0.3333314528,
  Mathf.PI / 2, Mathf.PI / 2, Mathf.PI / 2, Mathf.PI / 2,
  -0.0, -0.0, -0.0, -0.0,
], 16);

/** `sum · x + term`: a step of Horner's rule. */
export function horner(sum: v128, x: v128, term: v128): v128 {
  return f32x4.add(f32x4.mul(sum, x), term);
}

/** From -π to π. At (0, 0) it is 0. */
export function atan2(y: v128, x: v128): v128 {
  const signBit = v128.load(ATAN, 144);
  const quarter = v128.load(ATAN, 128);
  const up = v128.andnot(y, signBit);
  const along = v128.andnot(x, signBit);
  // pmax keeps its first operand when the second is NaN.
  const t = f32x4.pmax(f32x4.splat(0), f32x4.div(f32x4.pmin(up, along), f32x4.pmax(up, along)));
  const s = f32x4.mul(t, t);
  const s2 = f32x4.mul(s, s);
  // In pairs, so that the steps need not all wait for each other.
  const high = horner(
    horner(v128.load(ATAN), s, v128.load(ATAN, 16)),
    s2,
    horner(v128.load(ATAN, 32), s, v128.load(ATAN, 48)),
  );
  const low = horner(
    horner(v128.load(ATAN, 64), s, v128.load(ATAN, 80)),
    s2,
    horner(v128.load(ATAN, 96), s, v128.load(ATAN, 112)),
  );
  let angle = horner(horner(high, f32x4.mul(s2, s2), low), f32x4.mul(s, t), t);
  // Each reflection is a difference from π / 2 or π, whose sign is then dropped.
  angle = v128.andnot(f32x4.sub(angle, v128.and(quarter, f32x4.gt(up, along))), signBit);
  angle = v128.andnot(f32x4.sub(angle, v128.and(f32x4.add(quarter, quarter), f32x4.lt(x, f32x4.splat(0)))), signBit);
  return v128.or(angle, v128.and(y, signBit));
}

/** cos x, or with `sine` sin x / x, from x², up to π². */
export function taylor(square: v128, sine: bool): v128 {
  let sum = f32x4.splat(1);
  for (let n = 20 + <i32>sine; n > 1; n -= 2)
    sum = horner(sum, f32x4.div(square, f32x4.splat(<f32>(n - n * n))), f32x4.splat(1));
  return sum;
}
