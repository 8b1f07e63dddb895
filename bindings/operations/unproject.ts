import { Distance, Element, Field, Opcode, Transform } from '../../assembly/record.js';
import { type CheckedCamera, optionKeys, readCamera } from '../arguments/camera.js';
import { foldViewport, type ViewportLike } from '../arguments/viewport.js';
import { isOrthographic, locate, moveRows } from '../jobs/frustum.js';
import { type Operation, type Output, startJob } from '../jobs/job.js';
import type { ConventionOptions } from '../matrices/convention.js';
import { inverse } from '../matrices/inverse.js';
import type { Vector } from '../matrices/vector.js';

/** Options of `unproject`. */
export interface UnprojectOptions extends ConventionOptions {
  /** The positions are pixels in this viewport, with depth in 0..1. Without it they are NDC. */
  viewport?: ViewportLike;
  /** Where to write: three numbers a vertex. */
  out?: Float64Array;
}

const KEYS = /* @__PURE__ */ optionKeys('viewport', 'out');
const OUTPUT: Output = { name: 'unproject', kind: 'vertices', elements: [Element.Float64], width: 3 };

export const UNPROJECT: Operation<UnprojectOptions, Float64Array> = {
  plan(vertices, given, options) {
    const camera = readCamera(given, options, KEYS);
    const job = startJob(Opcode.Unproject, OUTPUT, vertices);
    writeInverse(job.record, camera, vertices.components === 3);
    return job;
  },
};

function writeInverse(record: Float64Array, { rows: given, clip, viewport }: CheckedCamera, divided: boolean): void {
  // Inverted as it stands, a matrix far from the origin would lose metres to cancellation.
  const { apex } = locate(given, clip);
  const located = apex.every(Number.isFinite);
  const origin: Vector = located ? apex : [0, 0, 0];
  moveRows(given, origin);
  const rows = inverse('matrix', viewport ? foldViewport(given, viewport, clip) : given);
  record.set(origin, Field.Transform + Transform.Origin);
  record.set(rows.flat(), Field.Transform + Transform.Rows);

  // From the eye, x and y alone give the ray. The last row gives 1 / distance, from z alone unless the near plane is oblique.
  const [byX, byY, byZ, constant] = rows[3];
  const tilt = Math.abs(byX) * (viewport?.width ?? 1) + Math.abs(byY) * (viewport?.height ?? 1);
  if (!located || !divided || isOrthographic(given[3]) || tilt > 1e-14 * Math.abs(constant)) return;
  for (let row = 0; row < 3; row++) record[Field.Transform + row * 4 + 2] = rows[row][3];
  record.set([-constant / byZ, 1 / byZ], Field.Transform + 14);
  record[Field.Distance] = Distance.FromZ;
}
