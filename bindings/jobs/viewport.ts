import { choice, finite, object, positive } from '../arguments.js';
import type { Frame } from '../matrices/convention.js';
import { mix, type Rows } from '../matrices/vector.js';

/** The rectangle of pixels that NDC maps to. Pixel (i, j) covers [i, i + 1) × [j, j + 1). */
export interface Viewport {
  /** The corner at `origin`. 0 unless given. */
  x?: number;
  y?: number;
  width: number;
  height: number;
  /** `'top-left'` (the default: y grows downward, as in a canvas) or `'bottom-left'`. */
  origin?: 'top-left' | 'bottom-left';
}

/** A checked viewport. */
export interface Screen {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  /** The sign of a step up the screen. */
  readonly up: number;
}

const ORIGINS = ['top-left', 'bottom-left'];

export function readViewport(viewport: Viewport | undefined): Screen {
  const { x = 0, y = 0, width, height, origin = 'top-left' } = object('viewport', viewport, '{ width, height }');
  return {
    x: finite('viewport.x', x),
    y: finite('viewport.y', y),
    width: positive('viewport.width', width),
    height: positive('viewport.height', height),
    up: choice('viewport.origin', origin, ORIGINS) === 0 ? -1 : 1,
  };
}

/** Folds a viewport into a matrix, which then gives pixels, and depth in 0..1, after the divide. */
export function foldViewport(rows: Rows, { x, y, width, height, up }: Screen, frame: Frame): Rows {
  const w = rows[3];
  return [
    mix(width / 2, rows[0], x + width / 2, w),
    mix((up * frame.up * height) / 2, rows[1], y + height / 2, w),
    frame.nearZ + frame.farZ === 0 ? mix(0.5, rows[2], 0.5, w) : rows[2],
    w,
  ];
}
