import { Element, Opcode } from '../../assembly/enums.js';
import { optionKeys, readCamera } from '../arguments/camera.js';
import { canSearch, writeBoxTests } from '../jobs/box-tests.js';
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
    const checked = readCamera(camera, options, KEYS);
    const frustum = analyse(checked, vertices);
    const job = startJob(Opcode.Cull, OUTPUT, checked.lens);
    const range = writeFrustum(job.record.transform, frustum);
    if (canSearch(vertices, frustum)) {
      job.treeShare = TREE_SHARE;
      writeBoxTests(job.record.boxTests, frustum, range);
    }
    return job;
  },
};
