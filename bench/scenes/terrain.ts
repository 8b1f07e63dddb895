// A wavy terrain, as points in random order.

import { lookAt, perspective, product } from 'nearplane';
import { cloud, VIEWPORT } from './cloud.js';

let latest: Float32Array | undefined;

/** It is 2 wide and 2 deep, with y up. `outliers` of its points lie a million times farther out. Cases in a row share one. */
export function terrain(count: number, outliers = 0): Float32Array {
  if (latest?.length !== count * 3) {
    latest = cloud(new Float32Array(count * 3));
    for (let i = 0; i < latest.length; i += 3)
      latest[i + 1] = 0.06 * Math.sin(9 * latest[i]) * Math.cos(7 * latest[i + 2]);
  }
  return outliers === 0
    ? latest
    : latest.map((value, i) => (Math.floor(i / 3) % (count / outliers) === 1 ? value * 1e6 : value));
}

/** From above at a slant, with the terrain about as large as the viewport. */
export const OVER_TERRAIN = product(
  perspective({ fovY: 0.75, aspect: VIEWPORT.width / VIEWPORT.height, near: 0.1, far: 10 }),
  lookAt({ eye: [0.3, 1.5, 1.4], target: [0, 0, 0.1] }),
);
