// Splits a camera with a lens into the matrices before and after it, and writes the lens into a record.

import type { JobRecord, LensMapRecord } from '../../build/records.js';
import { type Lens, MODELS } from '../arguments/lens.js';
import { dot, mix, type Rows } from '../matrices/vector.js';

/** The square of the largest ideal radius that is ever in view: 89.94° off the axis. */
const WIDEST = 1e6;
/** Takes a vertex that is past the fold out of any image. */
const FAR_OUT = 1e20;

/**
 * `before` takes the world to camera space, with z in its w row too. `after` takes the distorted
 * image's x·w and y·w, and w, to clip space.
 */
export function splitAtLens([x, y, z, w]: Rows, { fx, fy, cx, cy, skew }: Lens): { before: Rows; after: Rows } {
  const down = mix(1 / fy, y, -cy / fy, w);
  const right = mix(1 / fx, mix(1, x, -cx, w), -skew / fx, down);
  const share = dot(z, w) / dot(w, w);
  return {
    before: [right, down, [...w], [...w]],
    after: [
      [fx, skew, cx, 0],
      [0, fy, cy, 0],
      [0, 0, share, z[3] - share * w[3]],
      [0, 0, 1, 0],
    ],
  };
}

/** Four radial terms, three of the divisor, two of the scale and four of the shift, as in the kernel's `Lens`. */
function termsOf({ model, distortion }: Lens): number[] {
  const [k1, k2, p1, p2, k3, k4, k5, k6, s1, s2, s3, s4] = [...distortion, ...Array(12).fill(0)];
  if (model === 'fisheye') return [k1, k2, p1, p2, 0, 0, 0, 0, 0, 0, 0, 0, 0];
  return [k1, k2, k3, 0, k4, k5, k6, 2 * p2, 2 * p1, p2 + s1, s2, p1 + s3, s4];
}

/**
 * The squared radius at which the distortion curve turns back or has a pole. Far out, the terms that
 * are not radial can bring a point back too, so it is also where they reach half of the curve.
 */
function findFold([k1, k2, k3, k4, d1, d2, d3, ...others]: number[]): number {
  const [byA, byB, x1, x2, y1, y2] = others.map(Math.abs);
  const divisor = (s: number): number => 1 + s * (d1 + s * (d2 + s * d3));
  const curve = (s: number): number => (Math.sqrt(s) * (1 + s * (k1 + s * (k2 + s * (k3 + s * k4))))) / divisor(s);
  const holds = (s: number): boolean =>
    divisor(s) > 0 && curve(s * 1.0000001) > curve(s) && curve(s) > 2 * s * (byA + byB + x1 + y1 + s * (x2 + y2));
  let fold = 1e-6;
  for (let step = 0.004; step > 1e-9; step /= 16) {
    while (fold < WIDEST && holds(fold * (1 + step))) fold *= 1 + step;
  }
  return fold;
}

/** A search takes far longer than a small call, and a rig has few lenses. */
let folds: Map<string, number> | undefined;

function foldOf(terms: number[]): number {
  if (!folds || folds.size > 256) folds = new Map();
  const key = terms.join();
  const fold = folds.get(key) ?? findFold(terms);
  folds.set(key, fold);
  return fold;
}

export function writeLens(job: JobRecord, lens: Lens): void {
  const terms = termsOf(lens);
  const record = job.lens;
  job.lensModel = MODELS.indexOf(lens.model) + 1;
  record.distorts = lens.distortion.length > 0;
  record.radial.set(terms.slice(0, 4));
  record.divisor.set(terms.slice(4, 7));
  record.rational = record.divisor.some(Boolean);
  [record.scaleByA, record.scaleByB, record.shiftXByS, record.shiftXByS2, record.shiftYByS, record.shiftYByS2] =
    terms.slice(7);
  record.fold = record.distorts ? foldOf(terms) : 0;
}

/** Writes the rows that follow a lens. */
export function writeLensMap(map: LensMapRecord, [x, y, z]: Rows): void {
  const [xByA, xByB, xByW] = x;
  map.write({ xByA, xByB, xByW, yByB: y[1], yByW: y[2], depthByW: z[2], depthBy1: z[3], beyond: FAR_OUT });
}
