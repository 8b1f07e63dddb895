// Turns a depth map into a picture: slope gives the light, and depth the colour.

import type { DepthMap } from 'nearplane';
import type { View } from './camera.js';

/** Red, green and blue: at the front of the model, at its back, and where it is selected. */
const FRONT = [150, 245, 235];
const BACK = [95, 90, 255];
const SELECTED = [255, 176, 64];

/** A step in depth of more than this many pixels' widths is an edge or a gap, not a slope. */
const STEEPEST = 4;

/**
 * Lets each point cover its neighbours on one side, where they are much deeper, so that a surface
 * does not show through. A pixel looks only at pixels still to come, so nothing spreads further.
 */
function widen({ depth, index }: DepthMap, width: number, gap: number, step: number): void {
  for (let row = 0; row < depth.length - width; row += width) {
    let at = step > 0 ? row : depth.length - 1 - row;
    for (let left = width - 1; left > 0; left--, at += step) {
      const nearer = depth[at + step] < depth[at + step * width] ? at + step : at + step * width;
      if (!(depth[nearer] + gap < depth[at])) continue;
      depth[at] = depth[nearer];
      index[at] = index[nearer];
    }
  }
}

/** Writes RGBA, clear where the map is empty. `selected` holds a 1 for each vertex to highlight. */
export function shade(map: DepthMap, width: number, view: View, rgba: Uint8ClampedArray, selected?: Uint8Array): void {
  const { depth, index } = map;
  const gap = STEEPEST * view.pixel;
  for (const step of [1, -1]) widen(map, width, gap, step);
  /** Rise over run, across two pixels each way, or one way beside an edge. */
  const slope = (at: number, step: number): number => {
    const before = depth[at] - depth[at - 2 * step];
    const after = depth[at + 2 * step] - depth[at];
    const gentler = Math.abs(before) < Math.abs(after) ? before : after;
    const rise = Math.abs(before - after) < 2 * gap ? (before + after) / 2 : Number.isFinite(gentler) ? gentler : 0;
    return rise / (2 * view.pixel);
  };

  rgba.fill(0);
  for (let at = 0; at < depth.length; at++) {
    if (index[at] < 0) continue;
    const dx = slope(at, 1);
    const dy = slope(at, width);
    // The light comes from above and to the left of the eye.
    const light = 0.3 + 0.75 * Math.max(0, (0.77 - 0.38 * dx - 0.51 * dy) / Math.sqrt(1 + dx * dx + dy * dy));
    const back = Math.min(1, Math.max(0, 0.75 + (depth[at] - view.middle) / view.radius));
    for (let channel = 0; channel < 3; channel++) {
      const colour = selected?.[index[at]]
        ? SELECTED[channel]
        : FRONT[channel] + (BACK[channel] - FRONT[channel]) * back;
      rgba[at * 4 + channel] = colour * light;
    }
    rgba[at * 4 + 3] = 255;
  }
}

/** How many screen pixels wide to draw a point, so that a sparse cloud is still seen. */
export function dotSize(points: number, width: number, height: number): number {
  return Math.min(3, Math.max(1, Math.round(Math.min(width, height) / Math.sqrt(points) / 4)));
}
