import { project } from 'nearplane';
import type { Cursor } from '../baselines/bvh.js';
import { type Floats, VIEWPORT as viewport } from './cloud.js';

/** Gives each of 256 places on the model in turn, so that no contender finds all that it needs in the cache. */
export function cursorsOn(positions: Floats, matrix: Float64Array): () => Cursor {
  const sample = { array: positions, stride: 3 * Math.floor(positions.length / 3 / 600), count: 600 };
  const { x, y, w = x } = project(sample, matrix, { viewport, format: 'xyzw', mask: 'outside', layout: 'separate' });
  const cursors = Array.from(x, (_, i) => ({ x: x[i] + 0.3, y: y[i] + 0.3, depth: w[i] })).filter(
    (cursor) => cursor.x <= viewport.width && cursor.y <= viewport.height,
  );
  let next = 0;
  return () => cursors[next++ % Math.min(256, cursors.length)];
}
