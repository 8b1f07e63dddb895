// Jobs for the operations that need no screen: project, unproject, classify and cull.

import { ClipBit, Field, Lens, Mask, Operation } from '../../assembly/record.js';
import { choice, object } from '../arguments.js';
import { type ConventionOptions, readConvention } from '../matrices/convention.js';
import { inverse } from '../matrices/inverse.js';
import { type MatrixLike, readMatrix } from '../matrices/matrix.js';
import type { Vector } from '../matrices/vector.js';
import { locate, moveRows, readCamera } from './camera.js';
import { type ArrayJob, startRecord } from './job.js';
import type { Packing } from './positions.js';
import { writeFrustumView, writeProjectionView, writeView } from './view.js';
import { foldViewport, readViewport, type Viewport } from './viewport.js';

/**
 * The bits of `classify`. They name the camera's planes, whatever `reversedZ` and `flipY` are.
 * `BEHIND` is w ≤ 0. `INVALID` is a vertex that is not finite, and comes with no other bit.
 */
export const Clip = /* @__PURE__ */ Object.freeze({
  LEFT: ClipBit.Left as 1,
  RIGHT: ClipBit.Right as 2,
  BOTTOM: ClipBit.Bottom as 4,
  TOP: ClipBit.Top as 8,
  NEAR: ClipBit.Near as 16,
  FAR: ClipBit.Far as 32,
  BEHIND: ClipBit.Behind as 64,
  INVALID: ClipBit.Invalid as 128,
});

/** Options of `project`. */
export interface ProjectOptions extends ConventionOptions {
  /**
   * `'xyz'` (the default) and `'xy'` are divided by w. `'xyzw'` is the divided x y z, then w, the
   * distance along the view axis. `'clip'` is x y z w with no divide.
   */
  format?: 'xyz' | 'xy' | 'xyzw' | 'clip';
  /** Gives pixels in place of NDC, and depth in 0..1. Nothing is clamped. */
  viewport?: Viewport;
  /** Writes NaN for the vertices with w ≤ 0 (`'behind'`), or for all that `classify` flags. */
  mask?: 'behind' | 'outside';
  /** Where to write. It may be the positions themselves. */
  out?: Float32Array;
}

/** Options of `unproject`. */
export interface UnprojectOptions extends ConventionOptions {
  /** The positions are pixels in this viewport, with depth in 0..1. Without it they are NDC. */
  viewport?: Viewport;
  /** Where to write: three numbers a vertex. */
  out?: Float64Array;
}

/** Options of `classify`. */
export interface ClassifyOptions extends ConventionOptions {
  /** Where to write: a byte a vertex. */
  out?: Uint8Array;
}

/** Options of `cull`. */
export interface CullOptions extends ConventionOptions {
  /** Where to write. It needs room for every vertex, and the result is a view of its start. */
  out?: Uint32Array;
}

// In the order of their operations.
const FORMATS = ['xyz', 'xy', 'xyzw', 'clip'];
const WIDTHS = [3, 2, 4, 4];

const MASKS = ['behind', 'outside'];

let firefox: boolean | undefined;

/** Only its engine has this class. The answer decides speed alone, never a result. */
function isFirefox(): boolean {
  firefox ??= 'InternalError' in globalThis;
  return firefox;
}

export function planProject(packing: Packing, matrix: MatrixLike, options: ProjectOptions): ArrayJob<'project'> {
  const { convention, format, viewport, mask } = object('options', options, '{ viewport, out }');
  const frame = readConvention(convention);
  const camera = readCamera(matrix, frame, packing);
  const variant = format === undefined ? 0 : choice('format', format, FORMATS);
  const screen = viewport === undefined ? undefined : readViewport(viewport);

  const operation = variant === 0 && isFirefox() ? Operation.ProjectXyzRotated : Operation.ProjectXyz + variant;
  const record = startRecord(operation, packing);
  writeProjectionView(record, Field.View, camera, frame, screen, format !== 'clip');
  if (mask !== undefined) record[Field.Mask] = Mask.Behind + choice('mask', mask, MASKS);
  if (mask === 'outside') writeFrustumView(record, Field.MaskView, camera, frame);
  return { record, polygonBytes: 0, cells: 0, kind: 'project', width: WIDTHS[variant] };
}

export function planUnproject(packing: Packing, matrix: MatrixLike, options: UnprojectOptions): ArrayJob<'unproject'> {
  const { convention, viewport } = object('options', options, '{ viewport, out }');
  const frame = readConvention(convention);
  const given = readMatrix('matrix', matrix);
  // Inverted as it stands, a matrix far from the origin would lose metres to cancellation.
  const { apex, reach } = locate(given, frame);
  const origin: Vector = apex.every(Number.isFinite) ? apex : [0, 0, 0];
  moveRows(given, origin);
  const rows = inverse('matrix', viewport === undefined ? given : foldViewport(given, readViewport(viewport), frame));

  const record = startRecord(Operation.Unproject, packing);
  writeView(
    record,
    Field.View,
    { lens: Lens.Precise, orthographic: false, origin, rows, pivot: 2, reach },
    rows,
    0,
    true,
  );
  return { record, polygonBytes: 0, cells: 0, kind: 'unproject', width: 3 };
}

export function planFrustumTest<K extends 'classify' | 'cull'>(
  kind: K,
  packing: Packing,
  matrix: MatrixLike,
  options: ConventionOptions,
): ArrayJob<K> {
  const frame = readConvention(object('options', options, '{ convention, out }').convention);
  const camera = readCamera(matrix, frame, packing);
  const record = startRecord(kind === 'cull' ? Operation.Cull : Operation.Classify, packing);
  writeFrustumView(record, Field.View, camera, frame);
  return { record, polygonBytes: 0, cells: 0, kind, width: 1 };
}
