// Finds where a line of sight first meets a surface.

import { EXACT_CAMERA_BYTES, ExactCameraRecord } from '../../build/records.js';
import { type CheckedCamera, requireViewport } from '../arguments/camera.js';
import { finite } from '../checks/values.js';
import { newRecord } from '../jobs/job.js';
import { wholeWindow } from '../jobs/query.js';
import { frustumOf, readFaces, writeExactCamera } from './jobs.js';
import type { SurfaceHit, SurfacePickOptions } from './options.js';
import type { SurfaceData } from './surface-data.js';

/** A pointer moves far more often than a camera, and planning takes as long as the ray. */
let latest: { camera: CheckedCamera; double: boolean; front: boolean } | undefined;
let planned: { record: ExactCameraRecord; bytes: Uint8Array } | undefined;

function isSame(a: CheckedCamera, b: CheckedCamera): boolean {
  for (let i = 0; i < 16; i++) if (a.rows[i >> 2][i & 3] !== b.rows[i >> 2][i & 3]) return false;
  const [p, q] = [requireViewport(a), requireViewport(b)];
  const sameViewport = p.x === q.x && p.y === q.y && p.width === q.width && p.height === q.height && p.up === q.up;
  return sameViewport && a.clip.up === b.clip.up && a.clip.nearZ === b.clip.nearZ && a.clip.farZ === b.clip.farZ;
}

/** The camera's record, which is the start of a `SurfaceJob`, and all of it that a ray needs. */
function plan({ type }: SurfaceData, camera: CheckedCamera, front: boolean): Uint8Array {
  planned ??= newRecord(ExactCameraRecord, EXACT_CAMERA_BYTES);
  if (latest?.double === type.double && latest.front === front && isSame(latest.camera, camera)) return planned.bytes;
  const viewport = requireViewport(camera);
  writeExactCamera(planned.record, frustumOf(camera, type), viewport, wholeWindow(viewport), front);
  latest = { camera, double: type.double, front };
  return planned.bytes;
}

export function pick(data: SurfaceData, camera: CheckedCamera, options: SurfacePickOptions): SurfaceHit | null {
  const { workspace } = data;
  const job = plan(data, camera, readFaces(options));
  const x = finite('x', options.x);
  const y = finite('y', options.y);
  workspace.loadSurfaceJob(job);
  if (!workspace.kernel.pickTriangle(workspace.address, data.address, x, y)) return null;
  const { triangle, depth, point, weightA, weightB, weightC } = workspace.records.hit;
  return { triangle, depth, point: [point[0], point[1], point[2]], barycentric: [weightA, weightB, weightC] };
}
