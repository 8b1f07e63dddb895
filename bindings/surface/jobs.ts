// Plans the jobs of surfaces and segments.

import { Opcode } from '../../assembly/enums.js';
import {
  type CornerPassRecord,
  type ExactCameraRecord,
  type ExactRowRecord,
  SURFACE_JOB_BYTES,
  SurfaceJobRecord,
  type WindowValues,
} from '../../build/records.js';
import { type CameraLike, type CheckedCamera, readCamera } from '../arguments/camera.js';
import type { VertexType } from '../arguments/positions.js';
import { type CheckedViewport, foldViewport } from '../arguments/viewport.js';
import type { Keys } from '../checks/slips.js';
import { choice } from '../checks/values.js';
import { analyse, constantFromEye, type Frustum, isOrthographic } from '../jobs/frustum.js';
import { newRecord, type Output } from '../jobs/job.js';
import { type Query, type ScreenOptions, startQuery } from '../jobs/query.js';
import { depthRangeOf, SLACK, writeFrustum } from '../jobs/transform.js';
import { mix, norm, type Row, type Rows } from '../matrices/vector.js';
import type { FaceOptions } from './options.js';

const FACES = ['both', 'front'];
/** Triangles are clipped only past a frustum so many times as wide. */
const GUARD = 2;
/** With the guard, this keeps corners within the ±16384 pixels that the kernel can round to its grid. */
const MAX_SIDE = 8192;
/** The type that points are tested in. */
const POINTS: VertexType = { count: 0, components: 3, double: true };

function mapRows([x, y, z, w]: Rows, change: (row: Row) => Row): Rows {
  return [change(x), change(y), change(z), change(w)];
}

export function readStraightCamera(given: CameraLike, options: ScreenOptions, keys: Keys): CheckedCamera {
  const camera = readCamera(given, options, keys);
  if (camera.lens) {
    throw new TypeError(
      'camera has a lens, which bends straight edges, so surfaces and segments cannot use it. Undistort the image, or project points along the edges.',
    );
  }
  const w = camera.rows[3];
  // An orthographic depth is linear only once w is 1.
  return isOrthographic(w) && w[3] > 0 && w[3] !== 1
    ? { ...camera, rows: mapRows(camera.rows, (row) => row.map((value) => value / w[3]) as Row) }
    : camera;
}

/** A viewport whose pixels are NDC, with y `up` or down. */
export function ndcViewport(up: number): CheckedViewport {
  return { x: -1, y: -1, width: 2, height: 2, up };
}

/** Whether only front faces count. */
export function readFaces({ faces = 'both' }: FaceOptions): boolean {
  return choice('faces', faces, FACES) === 1;
}

let scratch: { record: SurfaceJobRecord; bytes: Uint8Array } | undefined;

/** All calls share one record. */
export function surfaceJob(): { record: SurfaceJobRecord; bytes: Uint8Array } {
  scratch ??= newRecord(SurfaceJobRecord, SURFACE_JOB_BYTES);
  return scratch;
}

/** Analysing a camera moves its rows, and one call may analyse it twice. */
function copyOf(camera: CheckedCamera): CheckedCamera {
  return { ...camera, rows: mapRows(camera.rows, (row) => [row[0], row[1], row[2], row[3]]) };
}

/** The camera's frustum, for vertices of a type. */
export function frustumOf(camera: CheckedCamera, type: VertexType): Frustum {
  const frustum = analyse(copyOf(camera), type);
  const { eye, reach } = frustum;
  if (Number.isFinite(eye[0] + eye[1] + eye[2] + reach[0])) return frustum;
  throw new RangeError('matrix is singular, so it has no lines of sight. Check it for a scale of 0.');
}

/** Starts the query that finds which float64 points are in view. */
export function startPointQuery(camera: CheckedCamera, output: Output): Query {
  return startQuery(Opcode.Select, output, POINTS, copyOf(camera));
}

/** Writes a camera that sees a window of a viewport, and only `front` faces or both. */
export function writeExactCamera(
  to: ExactCameraRecord,
  frustum: Frustum,
  viewport: CheckedViewport,
  window: WindowValues,
  front: boolean,
): void {
  const [x, y, , w] = foldViewport(frustum.rows, viewport, frustum.clip);
  const { z, minZ, maxZ } = depthRangeOf(frustum);
  const constantOfW = constantFromEye(frustum, w);
  /** The row `sign·(row - edge·w)`. */
  const write = (record: ExactRowRecord, sign: number, row: Row, edge: number): void => {
    for (let axis = 0; axis < 3; axis++) record.byAxis[axis] = sign * (row[axis] - edge * w[axis]);
    record.constant = sign * (constantFromEye(frustum, row) - edge * constantOfW);
  };
  write(to.x, 1, x, 0);
  write(to.y, 1, y, 0);
  write(to.w, 1, w, 0);
  write(to.depth, 1, frustum.orthographic ? z : w, 0);
  write(to.near, 1, z, minZ);
  write(to.far, -1, z, maxZ);
  to.eye.set(frustum.eye);
  to.least.set([window.minX, window.minY, minZ]);
  to.greatest.set([window.maxX, window.maxY, maxZ]);
  to.facing = front ? viewport.up : 0;
  to.orthographic = frustum.orthographic;
}

/** Writes a pass whose view is `guard` times as wide as the viewport. */
export function writeCornerPass(
  to: CornerPassRecord,
  frustum: Frustum,
  viewport: CheckedViewport,
  guard: number,
  front: boolean,
): void {
  const [x, y, z, w] = frustum.rows;
  writeFrustum(to.transform, { ...frustum, rows: [mix(1 / guard, x, 0, w), mix(1 / guard, y, 0, w), z, w] });
  const [middleX, middleY] = [viewport.x + viewport.width / 2, viewport.y + viewport.height / 2];
  const [across, down] = [viewport.width, viewport.height].map((side) => (side / 2) * guard * (1 + SLACK));
  to.scale.set([across, down * viewport.up]);
  to.shift.set([middleX, middleY]);
  const window = { minX: middleX - across, minY: middleY - down, maxX: middleX + across, maxY: middleY + down };
  writeExactCamera(to.camera, frustum, viewport, window, front);
}

/** Writes the pass that draws into a raster which starts so many whole pixels from the viewport's corner. */
export function writeDrawing(
  frustum: Frustum,
  viewport: CheckedViewport,
  left: number,
  top: number,
  front: boolean,
): void {
  const { width, height } = viewport;
  if (Math.max(width, height) > MAX_SIDE) {
    throw new RangeError(
      `viewport is ${width} × ${height}, but a surface is drawn at up to ${MAX_SIDE} pixels a side. Use a smaller one.`,
    );
  }
  writeCornerPass(surfaceJob().record.drawing, frustum, { ...viewport, x: -left - 0.5, y: -top - 0.5 }, GUARD, front);
}

/** Writes the pass that finds which points are hidden. */
export function writeHiding(frustum: Frustum, front: boolean): void {
  const { record } = surfaceJob();
  // Its y is up, so that a front face has one sign in every convention.
  writeCornerPass(record.hiding, frustum, ndcViewport(1), GUARD, front);
  // An orthographic depth starts from 0, so it gets a tolerance in proportion to the view's height.
  record.hidingTolerance = frustum.orthographic ? (1e-5 * norm(depthRangeOf(frustum).z)) / norm(frustum.rows[1]) : 0;
}
