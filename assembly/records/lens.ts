// A camera's lens. It moves a point (a, b) of the ideal image to `(a, b) · scale + shift`, where s is a² + b².

@record
export class Lens {
  /** Whether any term is not 0, and whether any of the divisor's is. */
  distorts: bool;
  rational: bool;
  /** The scale is one polynomial in s over another. These are their terms after the 1. */
  @length(4) radial: Inline<f64>;
  @length(3) divisor: Inline<f64>;
  /** These add to the scale. */
  scaleByA: f32;
  scaleByB: f32;
  /** The shift along each axis is s and s² times two terms. */
  shiftXByS: f32;
  shiftXByS2: f32;
  shiftYByS: f32;
  shiftYByS2: f32;
  /** The greatest s at which the lens still sees. */
  fold: f32;
}

/** What takes the distorted (a, b), and w, to a transform's x, y and z. */
@record
export class LensMap {
  xByA: f32;
  xByB: f32;
  xByW: f32;
  yByB: f32;
  yByW: f32;
  depthByW: f32;
  depthBy1: f32;
  /** Past the fold, a and b are camera space times this, unless it is 0. */
  beyond: f32;
}
