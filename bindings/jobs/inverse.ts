// Writes the transform that takes points on screen back to the world.

import { Distance } from '../../assembly/enums.js';
import type { UnprojectionRecord } from '../../build/records.js';
import type { CheckedCamera } from '../arguments/camera.js';
import { foldViewport } from '../arguments/viewport.js';
import { inverse } from '../matrices/inverse.js';
import { mix, type Row, type Rows, type Vector } from '../matrices/vector.js';
import { boxDepth, isOrthographic, locate, moveRows } from './frustum.js';
import { splitAtLens } from './lens.js';
import { writeMatrix } from './transform.js';

const ONE: Row = [0, 0, 0, 1];

/**
 * The third input is z as `project` gives it, or, if `scale` is given, a depth in that unit. Only
 * `divided` points, which have no w, can go along rays.
 */
export function writeInverse(
  record: UnprojectionRecord,
  { rows: given, clip, viewport, lens }: CheckedCamera,
  divided: boolean,
  scale?: number,
): void {
  const { before, after } = lens ? splitAtLens(given, lens) : { before: given, after: given };
  // Inverted as it stands, a matrix far from the origin would lose metres to cancellation.
  const { apex } = locate(before, clip);
  const located = apex.every(Number.isFinite);
  const origin: Vector = located ? apex : [0, 0, 0];
  moveRows(before, origin);
  record.origin.set(origin);
  const [x, y, z, w] = viewport ? foldViewport(after, viewport, clip) : after;
  const perspective = !isOrthographic(w);
  record.distance = scale !== undefined && perspective ? Distance.Given : Distance.None;

  if (lens) {
    // Its rows give the distorted image's x and y, and the depth or its reciprocal.
    const down = mix(1 / y[1], [0, 1, 0, -y[2]], 0, ONE);
    const right = mix(1 / x[0], [1, 0, 0, -x[2]], -x[1] / x[0], down);
    writeMatrix(record.toImage, [
      right,
      down,
      scale === undefined ? [0, 0, 1 / z[3], -z[2] / z[3]] : [0, 0, scale, 0],
      ONE,
    ]);
    writeMatrix(record.inverse, inverse('matrix', [before[0], before[1], before[2], ONE]));
    return;
  }

  // In place of z: the reciprocal of a perspective's depth, or an orthographic depth as it is given.
  const third = scale === undefined ? z : perspective ? ONE : mix(1 / scale, boxDepth(given, clip), 0, ONE);
  const rows: Rows = inverse('matrix', [x, y, third, w]);
  writeMatrix(record.inverse, rows);

  // From the eye, x and y alone give the ray. The last row gives 1 / distance, from z alone unless the near plane is oblique.
  const [byX, byY, byZ, constant] = rows[3];
  const tilt = Math.abs(byX) * (viewport?.width ?? 1) + Math.abs(byY) * (viewport?.height ?? 1);
  if (!perspective || (scale === undefined && (!located || !divided || tilt > 1e-14 * Math.abs(constant)))) return;
  const unit = scale ?? 1;
  for (const [axis, ray] of record.rays.entries()) {
    const row = rows[axis];
    ray.write({ byX: unit * row[0], byY: unit * row[1], constant: unit * row[3] });
  }
  record.horizon = -constant / byZ;
  record.numerator = 1 / byZ;
  if (scale === undefined) record.distance = Distance.FromZ;
}
