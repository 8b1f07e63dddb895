// Finds where a line of sight first meets a surface.

import { Field } from '../../assembly/record.js';
import { type CheckedCamera, requireViewport } from '../arguments/camera.js';
import { finite } from '../arguments/checks.js';
import { type Job, keep } from '../jobs/job.js';
import { finishSurfaceJob, readFaces, startSurfaceJob } from './jobs.js';
import type { SurfaceHit, SurfacePickOptions } from './options.js';
import type { SurfaceData } from './surface-data.js';

/** A pointer moves far more often than a camera, and planning takes as long as the ray. */
let latest: { camera: CheckedCamera; double: boolean; front: boolean; job: Job } | undefined;

function isSame(a: CheckedCamera, b: CheckedCamera): boolean {
  for (let i = 0; i < 16; i++) if (a.rows[i >> 2][i & 3] !== b.rows[i >> 2][i & 3]) return false;
  const [p, q] = [requireViewport(a), requireViewport(b)];
  const sameViewport = p.x === q.x && p.y === q.y && p.width === q.width && p.height === q.height && p.up === q.up;
  return sameViewport && a.clip.up === b.clip.up && a.clip.nearZ === b.clip.nearZ && a.clip.farZ === b.clip.farZ;
}

function plan({ type }: SurfaceData, camera: CheckedCamera, front: boolean): Job {
  if (latest?.double === type.double && latest.front === front && isSame(latest.camera, camera)) return latest.job;
  const planned = finishSurfaceJob(startSurfaceJob(type, camera, front));
  // A new record would cost as much again.
  const job = latest?.job ?? keep(planned);
  job.record.set(planned.record);
  latest = { camera, double: type.double, front, job };
  return job;
}

export function pick(data: SurfaceData, camera: CheckedCamera, options: SurfacePickOptions): SurfaceHit | null {
  const job = plan(data, camera, readFaces(options));
  const x = finite('x', options.x);
  const y = finite('y', options.y);
  const window = job.record;
  if (x < window[Field.MinX] || x > window[Field.MaxX] || y < window[Field.MinY] || y > window[Field.MaxY]) return null;
  data.prepare();
  const { positions, indices, workspace } = data;
  if (!workspace.kernel.pickTriangle(data.begin(job), x, y)) return null;

  const { record } = workspace;
  const triangle = record[Field.Summary + 1];
  const [byB, byC] = [record[Field.Summary + 3], record[Field.Summary + 4]];
  const point: SurfaceHit['point'] = [NaN, NaN, NaN];
  for (let axis = 0; axis < 3; axis++) {
    const a = positions[indices[triangle * 3] * 3 + axis];
    point[axis] =
      a +
      byB * (positions[indices[triangle * 3 + 1] * 3 + axis] - a) +
      byC * (positions[indices[triangle * 3 + 2] * 3 + axis] - a);
  }
  return { triangle, depth: record[Field.Summary], point, barycentric: [record[Field.Summary + 2], byB, byC] };
}
