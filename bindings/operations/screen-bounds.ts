import { Field, Opcode } from '../../assembly/record.js';
import type { NumberArray } from '../arguments/arrays.js';
import { optionKeys, readCamera } from '../arguments/camera.js';
import { offerTree } from '../jobs/box-rows.js';
import type { Operation, Output } from '../jobs/job.js';
import { type ScreenOptions, startQuery } from '../jobs/query.js';

/** A box in pixels. */
export interface ScreenBounds {
  minX: number;
  minY: number;
  maxX: number;
  maxY: number;
}

const KEYS = /* @__PURE__ */ optionKeys('viewport');
const OUTPUT: Output = { name: 'screenBounds', kind: 'summary', elements: [], width: 0 };

export function joinBounds(summaries: readonly NumberArray[]): ScreenBounds | null {
  // Adding 0 turns -0 into 0: which of the two a range keeps depends on their order.
  const edge = (side: number): number => (side < 2 ? Math.min : Math.max)(...summaries.map((each) => each[side])) + 0;
  return edge(0) === Infinity ? null : { minX: edge(0), minY: edge(1), maxX: edge(2), maxY: edge(3) };
}

/** Its summary is the box so far. */
export const SCREEN_BOUNDS: Operation<ScreenOptions, ScreenBounds | null> = {
  plan(vertices, camera, options) {
    const { job, frustum, viewport } = startQuery(Opcode.Bounds, OUTPUT, vertices, readCamera(camera, options, KEYS));
    job.record.set([Infinity, Infinity, -Infinity, -Infinity], Field.Summary);
    offerTree(job, vertices, frustum, viewport, Infinity);
    return job;
  },
  join: joinBounds,
};
