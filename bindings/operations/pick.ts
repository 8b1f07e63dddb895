import { Field, Opcode } from '../../assembly/record.js';
import { optionKeys, readCamera } from '../arguments/camera.js';
import { offerTree } from '../jobs/box-rows.js';
import type { Operation, Output } from '../jobs/job.js';
import { type ScreenOptions, startQuery } from '../jobs/query.js';
import { type Circle, writeCircle } from '../jobs/shapes.js';

/** Options of `pick` and `snap`: a point and a radius round it, in pixels. */
export interface PickOptions extends ScreenOptions, Circle {}

const KEYS = /* @__PURE__ */ optionKeys('viewport', 'x', 'y', 'radius');
const OUTPUT: Output = { name: 'pick', kind: 'summary', elements: [], width: 0 };

/** Its summary is the depth and index of the frontmost vertex so far. */
export const PICK: Operation<PickOptions, number> = {
  plan(vertices, camera, options) {
    const { job, frustum, viewport } = startQuery(Opcode.Pick, OUTPUT, vertices, readCamera(camera, options, KEYS));
    writeCircle(job.record, options, '');
    job.record[Field.Summary] = Infinity;
    job.record[Field.Summary + 1] = -1;
    offerTree(job, vertices, frustum, viewport, Infinity);
    return job;
  },
  join: (summaries) => summaries.reduce((a, b) => ((b[0] - a[0] || b[1] - a[1]) < 0 ? b : a))[1],
};
