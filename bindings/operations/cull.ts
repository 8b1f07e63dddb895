import { Element, Field, Opcode } from '../../assembly/record.js';
import { optionKeys, readCamera } from '../arguments/camera.js';
import { offerTree } from '../jobs/box-rows.js';
import { analyse } from '../jobs/frustum.js';
import { type Operation, type Output, startJob } from '../jobs/job.js';
import { writeFrustum } from '../jobs/transform.js';
import type { ConventionOptions } from '../matrices/convention.js';

/** Options of `cull`. */
export interface CullOptions extends ConventionOptions {
  /** Where to write. It needs room for every vertex, and the result is a view of its start. */
  out?: Uint32Array;
}

const KEYS = /* @__PURE__ */ optionKeys('out');
const TREE_SHARE = 0.35;
const OUTPUT: Output = { name: 'cull', kind: 'indices', elements: [Element.Uint32], width: 1, room: 1 };

export const CULL: Operation<CullOptions, Uint32Array> = {
  plan(vertices, camera, options) {
    const frustum = analyse(readCamera(camera, options, KEYS), vertices);
    const job = startJob(Opcode.Cull, OUTPUT, vertices);
    writeFrustum(job.record, Field.Transform, frustum);
    offerTree(job, vertices, frustum, undefined, TREE_SHARE);
    return job;
  },
};
