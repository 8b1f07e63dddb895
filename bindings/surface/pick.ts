// Finds where a line of sight first meets a surface.

import { type CheckedCamera, requireViewport } from '../arguments/camera.js';
import { finite } from '../checks/values.js';
import { wholeWindow } from '../jobs/query.js';
import { newSurfaceJob, planCamera, readFaces, type SurfaceJob } from './jobs.js';
import type { SurfaceHit, SurfacePickOptions } from './options.js';
import type { SurfaceData } from './surface-data.js';

/** A pointer moves far more often than a camera, and planning takes as long as the ray. */
let latest: { camera: CheckedCamera; front: boolean; job: SurfaceJob } | undefined;

function isSame(a: CheckedCamera, b: CheckedCamera): boolean {
  for (let i = 0; i < 16; i++) if (a.rows[i >> 2][i & 3] !== b.rows[i >> 2][i & 3]) return false;
  const [p, q] = [requireViewport(a), requireViewport(b)];
  const sameViewport = p.x === q.x && p.y === q.y && p.width === q.width && p.height === q.height && p.up === q.up;
  return sameViewport && a.clip.up === b.clip.up && a.clip.nearZ === b.clip.nearZ && a.clip.farZ === b.clip.farZ;
}

function plan(camera: CheckedCamera, front: boolean): SurfaceJob {
  if (latest?.front === front && isSame(latest.camera, camera)) return latest.job;
  const viewport = requireViewport(camera);
  const job = planCamera(camera, viewport, wholeWindow(viewport), front, latest?.job ?? newSurfaceJob());
  latest = { camera, front, job };
  return job;
}

export function pick(data: SurfaceData, camera: CheckedCamera, options: SurfacePickOptions): SurfaceHit | null {
  const { workspace } = data;
  const job = plan(camera, readFaces(options));
  const x = finite('x', options.x);
  const y = finite('y', options.y);
  workspace.loadSurfaceJob(job.bytes);
  if (!workspace.kernel.pickTriangle(workspace.address, data.address, x, y)) return null;
  const { triangle, depth, point, weightA, weightB, weightC } = workspace.records.hit;
  return { triangle, depth, point: [point[0], point[1], point[2]], barycentric: [weightA, weightB, weightC] };
}
