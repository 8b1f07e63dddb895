// Distortion moves a point (a, b) of the ideal image to `(a, b) · scale + shift`. The terms are OpenCV's.

import { Field, LensTerm } from '../record';
import { highHalves, narrow } from '../simd/transpose';
import { isSet, splat64 } from '../workspace';
import { horner } from './angles';
import { TERMS } from './constants';

/** 1 + k₁s + k₂s² + k₃s³, from the slot of k₁. */
function cubic(job: usize, first: u32, s: v128): v128 {
  const upper = f64x2.add(f64x2.mul(splat64(job, first + 2), s), splat64(job, first + 1));
  return f64x2.add(f64x2.mul(f64x2.add(f64x2.mul(upper, s), splat64(job, first)), s), f64x2.splat(1));
}

/** In float64, because the two polynomials of a real calibration may each nearly cancel. */
function rational(job: usize, low: v128): v128 {
  const s = f64x2.promote_low_f32x4(low);
  return f64x2.div(
    inline.always(cubic(job, Field.LensTerms + LensTerm.Radial, s)),
    inline.always(cubic(job, Field.LensTerms + LensTerm.Divisor, s)),
  );
}

/** `square` is a² + b². */
export function scaleAt(job: usize, a: v128, b: v128, square: v128): v128 {
  let radial: v128;
  if (isSet(job, Field.Rational)) {
    radial = narrow(inline.always(rational(job, square)), inline.always(rational(job, highHalves(square, square))));
  } else {
    const upper = horner(
      v128.load(job, TERMS + (LensTerm.Radial + 3) * 16),
      square,
      v128.load(job, TERMS + (LensTerm.Radial + 2) * 16),
    );
    const lower = horner(
      v128.load(job, TERMS + (LensTerm.Radial + 1) * 16),
      square,
      v128.load(job, TERMS + LensTerm.Radial * 16),
    );
    radial = horner(horner(upper, f32x4.mul(square, square), lower), square, v128.load(job, TERMS + LensTerm.One * 16));
  }
  return f32x4.add(
    radial,
    horner(
      a,
      v128.load(job, TERMS + LensTerm.ScaleByA * 16),
      f32x4.mul(b, v128.load(job, TERMS + LensTerm.ScaleByB * 16)),
    ),
  );
}

/** The shift along x, or, for a `job` 32 bytes further on, along y. */
export function shiftAt(job: usize, square: v128): v128 {
  return f32x4.mul(
    horner(v128.load(job, TERMS + (LensTerm.Shift + 1) * 16), square, v128.load(job, TERMS + LensTerm.Shift * 16)),
    square,
  );
}

export function squareOf(a: v128, b: v128): v128 {
  return horner(a, a, f32x4.mul(b, b));
}
