import { Opcode } from '../../assembly/enums.js';
import type { BoundsValues } from '../../build/records.js';
import { optionKeys, readCamera } from '../arguments/camera.js';
import type { Operation, Output } from '../jobs/job.js';
import { finishQuery, type ScreenOptions, startQuery } from '../jobs/query.js';

/** A box in pixels. */
export interface ScreenBounds {
  minX: number;
  minY: number;
  maxX: number;
  maxY: number;
}

const KEYS = /* @__PURE__ */ optionKeys('viewport');
const OUTPUT: Output = { name: 'screenBounds', kind: 'summary', elements: [], width: 0 };

export function joinBounds(summaries: readonly BoundsValues[]): ScreenBounds | null {
  const { minX, minY, maxX, maxY } = summaries.reduce((a, b) => ({
    minX: Math.min(a.minX, b.minX),
    minY: Math.min(a.minY, b.minY),
    maxX: Math.max(a.maxX, b.maxX),
    maxY: Math.max(a.maxY, b.maxY),
  }));
  // Adding 0 turns -0 into 0: which of the two a range keeps depends on their order.
  return minX === Infinity ? null : { minX: minX + 0, minY: minY + 0, maxX: maxX + 0, maxY: maxY + 0 };
}

export const SCREEN_BOUNDS: Operation<ScreenOptions, ScreenBounds | null> = {
  plan: (vertices, camera, options) =>
    finishQuery(startQuery(Opcode.Bounds, OUTPUT, vertices, readCamera(camera, options, KEYS)), vertices, Infinity),
  join: joinBounds,
};
