// Plans the jobs of surfaces, scenes and segments.

import { type ExactRowRecord, SURFACE_JOB_BYTES, SurfaceJobRecord, type WindowValues } from '../../build/records.js';
import { type CameraLike, type CheckedCamera, readCamera, requireViewport } from '../arguments/camera.js';
import { type Positions, readPositions, type Vertices } from '../arguments/positions.js';
import { CheckedViewport, foldViewport } from '../arguments/viewport.js';
import type { Keys } from '../checks/slips.js';
import { choice, wholeNumber } from '../checks/values.js';
import { isOrthographic, locate } from '../jobs/frustum.js';
import { newRecord, type Plan } from '../jobs/job.js';
import { type ScreenOptions, wholeWindow, writeRaster } from '../jobs/query.js';
import { depthRangeOf } from '../jobs/transform.js';
import { norm, type Row, type Rows } from '../matrices/vector.js';
import type { FaceOptions } from './options.js';

const FACES = ['both', 'front'];
const MODES = ['touching', 'enclosed'];
/** A triangle costs much more to test than a vertex, so a lasso's grid pays sooner. */
export const VERTICES_A_TRIANGLE = 16;
/** The kernel clips at twice the viewport, and can round corners to its grid within ±16384 pixels. */
const MAX_SIDE = 8192;
/** A triangle hides a point from more than this part of its depth in front, or, if orthographic, of the view's height. */
const MARGIN = 1e-4;

function mapRows([x, y, z, w]: Rows, change: (row: Row) => Row): Rows {
  return [change(x), change(y), change(z), change(w)];
}

export function readXyz(positions: Positions): Vertices {
  const vertices = readPositions(positions);
  if (vertices.components === 3) return vertices;
  throw new TypeError(
    'positions is homogeneous, but surfaces, scenes and segments take only x y z. Divide by w first.',
  );
}

export function readStraightCamera(given: CameraLike, options: ScreenOptions, keys: Keys): CheckedCamera {
  const camera = readCamera(given, options, keys);
  if (camera.lens) {
    throw new TypeError(
      'camera has a lens, which bends straight edges, so surfaces and scenes cannot use it. Undistort the image, or draw the edges with projectSegments.',
    );
  }
  return withUnitW(camera);
}

export function withUnitW(camera: CheckedCamera): CheckedCamera {
  const w = camera.rows[3];
  // An orthographic depth is linear only once w is 1.
  return isOrthographic(w) && w[3] > 0 && w[3] !== 1
    ? { ...camera, rows: mapRows(camera.rows, (row) => row.map((value) => value / w[3]) as Row) }
    : camera;
}

/** A viewport whose pixels are NDC, with y `up` or down. */
export function ndcViewport(up: number): CheckedViewport {
  return new CheckedViewport(-1, -1, 2, 2, up);
}

/** Whether only front faces count. */
export function readFaces({ faces = 'both' }: FaceOptions): boolean {
  return choice('faces', faces, FACES) === 1;
}

/** The kernel's `SurfaceJob`, outside wasm memory. */
export interface SurfaceJob {
  readonly record: SurfaceJobRecord;
  readonly bytes: Uint8Array;
}

export function newSurfaceJob(): SurfaceJob {
  return newRecord(SurfaceJobRecord, SURFACE_JOB_BYTES);
}

let shared: SurfaceJob | undefined;

function sharedJob(): SurfaceJob {
  shared ??= newSurfaceJob();
  return shared;
}

function writeRow(to: ExactRowRecord, row: Row): void {
  for (let axis = 0; axis < 3; axis++) to.byAxis[axis] = row[axis];
  to.constant = row[3];
}

/** Plans for a camera that sees a window of a viewport, and only `front` faces or both. Unless given one, all calls share a job. */
export function planCamera(
  { rows, clip }: CheckedCamera,
  viewport: CheckedViewport,
  window: WindowValues,
  front: boolean,
  job = sharedJob(),
): SurfaceJob {
  const { apex, reach } = locate(rows, clip);
  if (!Number.isFinite(apex[0] + apex[1] + apex[2] + reach[0])) {
    throw new RangeError('matrix is singular, so no ray can be cast from it. Check it for a scale of 0.');
  }
  const orthographic = isOrthographic(rows[3]);
  const [x, y, , w] = foldViewport(rows, viewport, clip);
  const { z, minZ, maxZ } = depthRangeOf({ rows, orthographic, clip });
  const { camera } = job.record;
  writeRow(camera.x, x);
  writeRow(camera.y, y);
  writeRow(camera.z, z);
  writeRow(camera.w, w);
  camera.least.set([window.minX, window.minY, minZ]);
  camera.greatest.set([window.maxX, window.maxY, maxZ]);
  camera.middle.set([viewport.x + viewport.width / 2, viewport.y + viewport.height / 2]);
  camera.half.set([viewport.width / 2, viewport.height / 2]);
  camera.eye.set(apex);
  camera.facing = front ? viewport.up : 0;
  camera.orthographic = orthographic;
  job.record.nearerPart = orthographic ? 1 : 1 - MARGIN;
  job.record.margin = orthographic ? (MARGIN * 2 * norm(z)) / norm(rows[1]) : 0;
  return job;
}

/** A pointer moves far more often than a camera, and planning takes as long as the ray. */
let latest: { camera: CheckedCamera; front: boolean; job: SurfaceJob } | undefined;

function isSame(a: CheckedCamera, b: CheckedCamera): boolean {
  if (a === b) return true;
  for (let i = 0; i < 16; i++) if (a.rows[i >> 2][i & 3] !== b.rows[i >> 2][i & 3]) return false;
  const [p, q] = [requireViewport(a), requireViewport(b)];
  const sameViewport = p.x === q.x && p.y === q.y && p.width === q.width && p.height === q.height && p.up === q.up;
  return sameViewport && a.clip.up === b.clip.up && a.clip.nearZ === b.clip.nearZ && a.clip.farZ === b.clip.farZ;
}

/** Plans for a camera's whole viewport. */
export function planPick(camera: CheckedCamera, front: boolean): SurfaceJob {
  if (latest?.front === front && isSame(latest.camera, camera)) return latest.job;
  const viewport = requireViewport(camera);
  const job = planCamera(camera, viewport, wholeWindow(viewport), front, latest?.job ?? newSurfaceJob());
  latest = { camera, front, job };
  return job;
}

/** Widens an orthographic margin by what rounding may have done to the triangles and to the points. */
export function allowForRounding({ record }: SurfaceJob, doubleTriangles: boolean, doublePoints: boolean): void {
  const partOf = (double: boolean): number => (double ? 2 ** -50 : 2 ** -24);
  record.rounding = record.camera.orthographic ? partOf(doubleTriangles) + partOf(doublePoints) : 0;
}

function checkDrawable({ width, height }: CheckedViewport): void {
  if (Math.max(width, height) > MAX_SIDE) {
    throw new RangeError(
      `viewport is ${width} × ${height}, but triangles are drawn at up to ${MAX_SIDE} pixels on each side. Use a smaller one.`,
    );
  }
}

/** Lays a raster over a camera's viewport, and returns that. Where the viewport lies changes nothing in a depth map. */
export function planDepthMap(job: Plan, camera: CheckedCamera): CheckedViewport {
  const viewport = { ...requireViewport(camera), x: 0, y: 0 };
  const columns = wholeNumber('viewport.width', viewport.width, 1);
  const rows = wholeNumber('viewport.height', viewport.height, 1);
  checkDrawable(viewport);
  writeRaster(job, 0, 0, 1, columns, rows);
  return viewport;
}

/** Lays a raster over the pixels whose centres are in a window. */
export function planPixels(job: Plan, viewport: CheckedViewport, window: WindowValues): void {
  checkDrawable(viewport);
  const { x, y, width, height } = viewport;
  const left = Math.max(0, Math.ceil(window.minX - x - 0.5));
  const top = Math.max(0, Math.ceil(window.minY - y - 0.5));
  const columns = Math.max(0, Math.floor(Math.min(window.maxX - x, width) - 0.5) + 1 - left);
  const rows = Math.max(0, Math.floor(Math.min(window.maxY - y, height) - 0.5) + 1 - top);
  writeRaster(job, x + Math.min(left, width), y + Math.min(top, height), 1, columns, rows);
}

/** Whether a selection takes only what is wholly inside. */
export function readMode({ mode }: { mode?: unknown }): boolean {
  return choice('mode', mode ?? 'touching', MODES) === 1;
}
