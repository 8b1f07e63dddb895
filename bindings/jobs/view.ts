// Writes a camera into a job record, in the form that the kernel's lenses read.

import { Lens, View } from '../../assembly/record.js';
import type { Frame } from '../matrices/convention.js';
import { mix, norm, type Row, type Rows } from '../matrices/vector.js';
import { boxDepth, type Camera, spread } from './camera.js';
import { foldViewport, type Screen } from './viewport.js';

/** The frustum is this much wider all round, so that rounding leaves a vertex on a plane inside. */
export const SLACK = 2 ** -18;

/** How far z may stray from a function of w, as a part of w's share in it, and still count as one. */
const FLAT_FOR_DEPTH = 2 ** -22;
const FLAT_FOR_PLANES = 2e-5;

const SMALLEST = 2 ** -149;
const LARGEST = 3.4028234663852886e38;

/** Writes `rows`, for a job that `divides` by w or not, and returns whether their z is taken as a function of w. */
export function writeView(
  record: Float64Array,
  at: number,
  camera: Camera,
  rows: Rows,
  flatness: number,
  divides: boolean,
): boolean {
  const { pivot, origin } = camera;
  const s = pivot === 2 ? 0 : pivot + 1;
  const t = 3 - pivot - s;
  const w = rows[3];
  const splits = camera.lens <= Lens.Offset;
  const perPivot = splits ? 1 / w[pivot] : 0;
  const zShare = rows[2][pivot] * perPivot;
  const flat = splits && spread(rows[2], zShare, w, camera.reach) <= flatness * Math.abs(zShare);

  for (let i = 0; i < 4; i++) {
    const row = rows[i];
    const slot = at + View.Rows + i * 4;
    const share = i < 3 ? row[pivot] * perPivot : 0;
    const scale = splits && (divides || i === 3) ? -perPivot : 1;
    record[slot] = (row[s] - share * w[s]) * scale;
    record[slot + 1] = (row[t] - share * w[t]) * scale;
    record[slot + 2] = !splits ? row[pivot] : i < 3 ? share : -row[pivot];
    // Every view of one camera must give the same x, y and w, whichever lens runs it.
    record[slot + 3] = camera.lens === Lens.Centred && i !== 2 ? 0 : (row[3] - share * w[3]) * scale;
  }
  for (let i = 0; i < 3; i++) record[at + View.Origin + i] = origin[i];
  record[at + View.Axes] = s;
  record[at + View.Axes + 1] = t;
  record[at + View.Axes + 2] = pivot;
  record[at + View.Lens] = splits && !flat ? Lens.Oblique : camera.lens;
  return flat;
}

/** A view that gives NDC, or pixels and depth if there is a screen. */
export function writeProjectionView(
  record: Float64Array,
  at: number,
  camera: Camera,
  frame: Frame,
  screen: Screen | undefined,
  divides: boolean,
): void {
  const rows = screen ? foldViewport(camera.rows, screen, frame) : camera.rows;
  writeView(record, at, camera, rows, FLAT_FOR_DEPTH, divides);
}

/** The z row that is -w on a perspective's near plane, and 0 on its far plane. */
function frustumDepth(rows: Rows, { nearZ, farZ }: Frame): Row {
  return mix(1 / (farZ - nearZ), rows[2], -farZ / (farZ - nearZ), rows[3]);
}

/**
 * A view for testing against the frustum. Its x and y are pixels if there is a screen, and else
 * ±w on the camera's sides. Its z is 0 on the plane that float32 would otherwise blur.
 */
export function writeFrustumView(
  record: Float64Array,
  at: number,
  camera: Camera,
  frame: Frame,
  screen?: Screen,
): void {
  const { rows, orthographic } = camera;
  const w = rows[3];
  const z = orthographic ? boxDepth(rows, frame) : frustumDepth(rows, frame);
  const shrink = 1 / (1 + SLACK);
  const sides = screen
    ? foldViewport(rows, screen, frame)
    : [mix(shrink, rows[0], 0, w), mix(shrink * frame.up, rows[1], 0, w)];
  const flat = writeView(record, at, camera, [sides[0], sides[1], z, w], FLAT_FOR_PLANES, screen !== undefined);

  // The slack at the plane where z is 0 is a part of that plane's own distance, not of the range.
  const slack = SLACK * (norm(z) / norm(orthographic ? rows[0] : w));
  record[at + View.MinZ] = orthographic ? -Math.min(SLACK, slack || 0) : -1 - SLACK - slack;
  record[at + View.MaxZ] = orthographic ? 1 + SLACK : slack;
  record[at + View.MinW] = SMALLEST;
  record[at + View.MaxW] = LARGEST;
  record[at + View.Orthographic] = Number(orthographic);
  if (!flat) return;

  // z = share·w + constant, so each plane is one value of w.
  const share = record[at + View.Rows + 10];
  const constant = z[3] - share * w[3];
  if (constant < 0 && share >= 0) {
    record[at + View.MinW] = (-constant / (1 + share)) * shrink;
    record[at + View.MaxW] = Math.min(LARGEST, -constant / Math.abs(share) / shrink);
  } else {
    record[at + View.Lens] = Lens.Oblique;
  }
}
