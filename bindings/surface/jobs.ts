// Plans the jobs of surfaces and segments. Each has box rows, by which the kernel clips and casts rays.

import { Field, Opcode, Transform } from '../../assembly/record.js';
import { type CameraLike, type CheckedCamera, readCamera } from '../arguments/camera.js';
import { choice } from '../arguments/checks.js';
import type { VertexType } from '../arguments/positions.js';
import type { Keys } from '../arguments/slips.js';
import type { CheckedViewport } from '../arguments/viewport.js';
import { writeBoxRows } from '../jobs/box-rows.js';
import { isOrthographic } from '../jobs/frustum.js';
import type { Job } from '../jobs/job.js';
import { type Query, type ScreenOptions, startQuery } from '../jobs/query.js';
import { depthRow, SLACK, writeFrustum } from '../jobs/transform.js';
import { mix, norm, type Row, type Rows } from '../matrices/vector.js';
import { RASTER } from '../operations/depth-map.js';
import type { FaceOptions } from './options.js';

const FACES = ['both', 'front'];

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

/** The camera with a viewport whose pixels are NDC. */
export function inNdc(camera: CheckedCamera): CheckedCamera {
  return { ...camera, viewport: { x: -1, y: -1, width: 2, height: 2, up: camera.clip.up } };
}

/** Whether only front faces count. */
export function readFaces({ faces = 'both' }: FaceOptions): boolean {
  return choice('faces', faces, FACES) === 1;
}

/** Starts a job whose window is the whole frustum. One call may start several, so the camera is left as it is. */
export function startSurfaceJob(type: VertexType, camera: CheckedCamera, front = false): Query {
  const query = startQuery(Opcode.Select, RASTER, type, {
    ...camera,
    rows: mapRows(camera.rows, (row) => [row[0], row[1], row[2], row[3]]),
  });
  const { eye, reach } = query.frustum;
  if (!Number.isFinite(eye[0] + eye[1] + eye[2] + reach[0])) {
    throw new RangeError('matrix is singular, so it has no lines of sight. Check it for a scale of 0.');
  }
  query.job.record.fill(0, Field.TreeEnd);
  query.job.record[Field.Facing] = front ? query.viewport.up : 0;
  return query;
}

/** Call it once the window is final. */
export function finishSurfaceJob({ job, frustum, viewport }: Query): Job {
  writeBoxRows(job.record, frustum, viewport);
  job.record[Field.Length] = Field.SurfaceEnd;
  return job;
}

/**
 * A job that projects every vertex. Its window and frustum are `guard` times as wide as the viewport.
 * An orthographic depth starts from 0, so it gets a tolerance in proportion to the view's height.
 */
export function planCorners(
  type: VertexType,
  camera: CheckedCamera,
  viewport: CheckedViewport,
  guard: number,
  front = false,
): Job {
  const query = startSurfaceJob(type, { ...camera, viewport }, front);
  const { frustum } = query;
  const { record } = query.job;
  const [x, y, z, w] = frustum.rows;
  writeFrustum(record, Field.Transform, { ...frustum, rows: [mix(1 / guard, x, 0, w), mix(1 / guard, y, 0, w), z, w] });
  for (let axis = 0; axis < 2; axis++) {
    const half = (axis === 0 ? viewport.width : viewport.height) / 2;
    const middle = (axis === 0 ? viewport.x : viewport.y) + half;
    const reach = half * guard * (1 + SLACK);
    record[Field.ScaleX + axis] = axis === 0 ? reach : reach * viewport.up;
    record[Field.ShiftX + axis] = middle;
    record[Field.MinX + axis] = middle - reach;
    record[Field.MaxX + axis] = middle + reach;
  }
  if (record[Field.Transform + Transform.Orthographic])
    record[Field.Tolerance] = (1e-5 * norm(depthRow(frustum))) / norm(y);
  return finishSurfaceJob(query);
}
