// Writes the transform that takes points on screen back to the world.

import { Distance, Field, Form, Transform } from '../../assembly/record.js';
import type { CheckedCamera } from '../arguments/camera.js';
import { foldViewport } from '../arguments/viewport.js';
import { inverse } from '../matrices/inverse.js';
import { mix, type Row, type Rows, type Vector } from '../matrices/vector.js';
import { boxDepth, isOrthographic, locate, moveRows } from './frustum.js';
import { splitAtLens, writeLens } from './lens.js';

const ONE: Row = [0, 0, 0, 1];

function writeRows(record: Float64Array, at: number, rows: readonly Row[]): void {
  record.set(rows.flat(), at + Transform.Rows);
  record[at + Transform.Form] = Form.Precise;
}

/**
 * The third input is z as `project` gives it, or, if `scale` is given, a depth in that unit. Only
 * `divided` points, which have no w, can go along rays.
 */
export function writeInverse(
  record: Float64Array,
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
  record.set(origin, Field.Transform + Transform.Origin);
  const [x, y, z, w] = viewport ? foldViewport(after, viewport, clip) : after;
  const perspective = !isOrthographic(w);
  if (scale !== undefined && perspective) record[Field.Distance] = Distance.Given;

  if (lens) {
    // Its rows give the distorted image's x and y, and the depth or its reciprocal.
    const down = mix(1 / y[1], [0, 1, 0, -y[2]], 0, ONE);
    const right = mix(1 / x[0], [1, 0, 0, -x[2]], -x[1] / x[0], down);
    writeRows(record, Field.MaskTransform, [
      right,
      down,
      scale === undefined ? [0, 0, 1 / z[3], -z[2] / z[3]] : [0, 0, scale, 0],
      ONE,
    ]);
    writeRows(record, Field.Transform, inverse('matrix', [before[0], before[1], before[2], ONE]));
    writeLens(record, Field.Transform, lens, after);
    return;
  }

  // In place of z: the reciprocal of a perspective's depth, or an orthographic depth as it is given.
  const third = scale === undefined ? z : perspective ? ONE : mix(1 / scale, boxDepth(given, clip), 0, ONE);
  const rows: Rows = inverse('matrix', [x, y, third, w]);
  writeRows(record, Field.Transform, rows);

  // From the eye, x and y alone give the ray. The last row gives 1 / distance, from z alone unless the near plane is oblique.
  const [byX, byY, byZ, constant] = rows[3];
  const tilt = Math.abs(byX) * (viewport?.width ?? 1) + Math.abs(byY) * (viewport?.height ?? 1);
  if (!perspective || (scale === undefined && (!located || !divided || tilt > 1e-14 * Math.abs(constant)))) return;
  writeRows(
    record,
    Field.Transform,
    rows.map((row) => mix(scale ?? 1, [row[0], row[1], row[3], 0], 0, ONE)),
  );
  record.set([-constant / byZ, 1 / byZ], Field.Transform + 14);
  record[Field.Distance] ||= Distance.FromZ;
}
