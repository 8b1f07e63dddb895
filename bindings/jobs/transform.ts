// Writes a frustum into a job record, as the transforms that the kernel's loops read.

import { Field, Form, Transform } from '../../assembly/record.js';
import { type CheckedViewport, foldViewport } from '../arguments/viewport.js';
import { mix, norm, type Row, type Rows } from '../matrices/vector.js';
import { boxDepth, type Frustum, spread } from './frustum.js';
import { writeLens } from './lens.js';

/** The frustum is this much wider all round, so that rounding leaves a vertex on a plane inside. */
export const SLACK = 2 ** -18;

/** How far z may stray from a function of w, as a part of w's share in it, and still count as one. */
const FLAT_FOR_DEPTH = 2 ** -22;
const FLAT_FOR_PLANES = 2e-5;

const SMALLEST = 2 ** -149;
const LARGEST = 3.4028234663852886e38;

/** Writes rows, for a job that `divides` by w or not, and returns whether their z is taken as a function of w. */
function writeTransform(
  record: Float64Array,
  at: number,
  frustum: Frustum,
  given: Rows,
  flatness: number,
  divides: boolean,
): boolean {
  const { pivot, origin, lens } = frustum;
  if (lens) writeLens(record, at, lens.lens, given);
  const rows = lens?.before ?? given;
  const s = pivot === 2 ? 0 : pivot + 1;
  const t = 3 - pivot - s;
  const w = rows[3];
  const splits = frustum.form <= Form.Offset;
  const perPivot = splits ? 1 / w[pivot] : 0;
  const zShare = rows[2][pivot] * perPivot;
  const flat = splits && spread(rows[2], zShare, w, frustum.reach) <= flatness * Math.abs(zShare);

  for (let i = 0; i < 4; i++) {
    const row = rows[i];
    const slot = at + Transform.Rows + i * 4;
    const share = i < 3 ? row[pivot] * perPivot : 0;
    const scale = splits && (divides || i === 3) ? -perPivot : 1;
    record[slot] = (row[s] - share * w[s]) * scale;
    record[slot + 1] = (row[t] - share * w[t]) * scale;
    record[slot + 2] = !splits ? row[pivot] : i < 3 ? share : -row[pivot];
    // Every transform of one frustum must give the same x, y and w, whichever loop runs it.
    record[slot + 3] = frustum.form === Form.Centred && i !== 2 ? 0 : (row[3] - share * w[3]) * scale;
  }
  for (let i = 0; i < 3; i++) record[at + Transform.Origin + i] = origin[i];
  record[at + Transform.Axes] = s;
  record[at + Transform.Axes + 1] = t;
  record[at + Transform.Axes + 2] = pivot;
  record[at + Transform.Form] = splits && !flat ? Form.Oblique : frustum.form;
  return flat;
}

/** The transform that gives NDC, or pixels and depth if there is a viewport. */
export function writeProjection(
  record: Float64Array,
  frustum: Frustum,
  viewport: CheckedViewport | undefined,
  divides: boolean,
): void {
  const rows = viewport ? foldViewport(frustum.rows, viewport, frustum.clip) : frustum.rows;
  writeTransform(record, Field.Transform, frustum, rows, FLAT_FOR_DEPTH, divides);
}

/** The z row that is 0 on an orthographic near plane and w on its far one, or -w and 0 for a perspective. */
export function depthRow({ rows, orthographic, clip }: Frustum): Row {
  const { nearZ, farZ } = clip;
  return orthographic ? boxDepth(rows, clip) : mix(1 / (farZ - nearZ), rows[2], -farZ / (farZ - nearZ), rows[3]);
}

/**
 * A transform for testing against the frustum. Its x and y are pixels if there is a viewport, and else
 * ±w on the camera's sides. Its z is 0 on the plane that float32 would otherwise blur.
 */
export function writeFrustum(record: Float64Array, at: number, frustum: Frustum, viewport?: CheckedViewport): void {
  const { rows, orthographic, clip } = frustum;
  const w = rows[3];
  const z = depthRow(frustum);
  const shrink = 1 / (1 + SLACK);
  const sides = viewport
    ? foldViewport(rows, viewport, clip)
    : [mix(shrink, rows[0], 0, w), mix(shrink * clip.up, rows[1], 0, w)];
  const flat = writeTransform(record, at, frustum, [sides[0], sides[1], z, w], FLAT_FOR_PLANES, viewport !== undefined);

  // The slack at the plane where z is 0 is a part of that plane's own distance, not of the range.
  const slack = SLACK * (norm(z) / norm(orthographic ? rows[0] : w));
  record[at + Transform.MinZ] = orthographic ? -Math.min(SLACK, slack || 0) : -1 - SLACK - slack;
  record[at + Transform.MaxZ] = orthographic ? 1 + SLACK : slack;
  record[at + Transform.MinW] = SMALLEST;
  record[at + Transform.MaxW] = LARGEST;
  record[at + Transform.Orthographic] = Number(orthographic);
  if (!flat) return;

  // z = share·w + constant, so each plane is one value of w.
  const share = record[at + Transform.Rows + 10];
  const constant = z[3] - share * w[3];
  if (constant < 0 && share >= 0) {
    record[at + Transform.MinW] = (-constant / (1 + share)) * shrink;
    record[at + Transform.MaxW] = Math.min(LARGEST, -constant / Math.abs(share) / shrink);
  } else {
    record[at + Transform.Form] = Form.Oblique;
  }
}
