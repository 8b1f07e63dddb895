// Finds the points that a surface does not hide.

import { Element, Opcode } from '../../assembly/enums.js';
import { floatType } from '../arguments/arrays.js';
import type { CheckedCamera } from '../arguments/camera.js';
import type { Vertices } from '../arguments/positions.js';
import { type Output, startJob } from '../jobs/job.js';
import { wholeWindow } from '../jobs/query.js';
import { allowForRounding, ndcViewport, planCamera } from './jobs.js';
import type { LayOut } from './kernel.js';
import type { SurfaceData } from './surface-data.js';

const OUTPUT: Output = { name: 'visible', kind: 'indices', elements: [Element.Uint32], width: 1 };
/** Points in wasm memory at a time. Each batch passes over the triangles, so it is as large as the surface, or this. */
const LEAST_BATCH = 2 ** 18;
const GREATEST_BATCH = 2 ** 21;

function joined(parts: Uint32Array[]): Uint32Array {
  if (parts.length === 1) return parts[0];
  const all = new Uint32Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    all.set(part, at);
    at += part.length;
  }
  return all;
}

export function visible(data: SurfaceData, points: Vertices, camera: CheckedCamera, front: boolean): Uint32Array {
  const { count, double } = points;
  // Its y is up, so that a front face has one sign in every convention.
  const viewport = ndcViewport(1);
  const surfaceJob = planCamera(camera, viewport, wholeWindow(viewport), front);
  allowForRounding(surfaceJob, data.type.double, double);
  const most = Math.min(GREATEST_BATCH, Math.max(LEAST_BATCH, data.count));
  const batch = Math.ceil(count / Math.max(1, Math.ceil(count / most)));
  const layOut: LayOut = ({ kernel, address }, ...room) => kernel.layOutVisibility(address, ...room, batch, double);

  return data.run(startJob(Opcode.Select, OUTPUT, undefined), surfaceJob, layOut, (workspace) => {
    const { kernel, address, buffer, records } = workspace;
    const parts: Uint32Array[] = [];
    for (let first = 0; first < count; first += batch) {
      const end = Math.min(count, first + batch);
      workspace.pack(points, first, end, new (floatType(double))(buffer, records.room.points.address, batch * 3));
      const found = kernel.listVisible(address, data.address, first, end - first);
      parts.push(new Uint32Array(buffer, records.room.list.address, found).slice());
    }
    return joined(parts);
  });
}
