import { checkKeys, type Keys } from '../checks/slips.js';
import { choice, finite, object, positive } from '../checks/values.js';
import type { ClipSpace } from '../matrices/convention.js';
import { mix, type Rows } from '../matrices/vector.js';

/** The rectangle of pixels that NDC maps to. Pixel (i, j) covers [i, i + 1) × [j, j + 1). */
export interface Viewport {
  /** The corner at `origin`. The default is 0. */
  x?: number;
  y?: number;
  width: number;
  height: number;
  /** `'top-left'` (the default: y grows downward, as in a canvas) or `'bottom-left'`. */
  origin?: 'top-left' | 'bottom-left';
}

/** A viewport, or its size as a 2D vector. */
export type ViewportLike = Viewport | { readonly x: number; readonly y: number };

/** A class, because once a literal with these fields has held a fraction, V8 may convert every later one at its first use. */
export class CheckedViewport {
  constructor(
    readonly x: number,
    readonly y: number,
    readonly width: number,
    readonly height: number,
    /** The sign of a step up the screen. */
    readonly up: number,
  ) {}
}

const ORIGINS = ['top-left', 'bottom-left'];
const KEYS: Keys = { reads: ['width', 'height', 'x', 'y', 'origin'], synonyms: { left: 'x', top: 'y' } };

export function readViewport(given: ViewportLike): CheckedViewport {
  const viewport: Partial<Viewport> & { isVector2?: boolean } = object('viewport', given, '{ width, height }');
  const { x = 0, y = 0, width, height, origin = 'top-left' } = viewport;
  // three.js's Vector2 has a width and a height too, which are its x and y again.
  if (viewport.isVector2 || (width === undefined && height === undefined && viewport.x !== undefined)) {
    return new CheckedViewport(0, 0, positive('viewport.x', x), positive('viewport.y', y), -1);
  }
  checkKeys('viewport', viewport, KEYS);
  return new CheckedViewport(
    finite('viewport.x', x),
    finite('viewport.y', y),
    positive('viewport.width', width),
    positive('viewport.height', height),
    choice('viewport.origin', origin, ORIGINS) === 0 ? -1 : 1,
  );
}

/** Folds a viewport into a matrix, which then gives pixels, and depth in 0..1, after the divide. */
export function foldViewport(rows: Rows, { x, y, width, height, up }: CheckedViewport, clip: ClipSpace): Rows {
  const w = rows[3];
  return [
    mix(width / 2, rows[0], x + width / 2, w),
    mix((up * clip.up * height) / 2, rows[1], y + height / 2, w),
    clip.nearZ + clip.farZ === 0 ? mix(0.5, rows[2], 0.5, w) : rows[2],
    w,
  ];
}
