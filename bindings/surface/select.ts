// Selects a surface's triangles by a shape on screen.

import { Element } from '../../assembly/enums.js';
import { type CheckedCamera, requireViewport } from '../arguments/camera.js';
import { choice, flag } from '../checks/values.js';
import { writeBoxTests } from '../jobs/box-tests.js';
import type { Frustum } from '../jobs/frustum.js';
import type { Output } from '../jobs/job.js';
import { type Query, writeRaster } from '../jobs/query.js';
import { copyInto, readOut } from '../jobs/results.js';
import { writeShape } from '../jobs/shapes.js';
import { depthRangeOf } from '../jobs/transform.js';
import { tableBytes } from '../runtime/tables.js';
import {
  frustumOf,
  readFaces,
  startPointQuery,
  surfaceJob,
  writeDrawing,
  writeExactCamera,
  writeHiding,
} from './jobs.js';
import type { SurfaceSelectOptions } from './options.js';
import type { SurfaceData } from './surface-data.js';

const OUTPUT: Output = { name: 'select', kind: 'indices', elements: [Element.Uint32], width: 1 };
const MODES = ['touching', 'enclosed'];
/** A triangle costs much more to test than a vertex, so a lasso's grid pays sooner. */
const VERTICES_A_TRIANGLE = 16;

/** Plans to draw the pixels whose centres are in the window, and to test centroids. */
function writeVisibleOnly({ job, viewport, window }: Query, frustum: Frustum, front: boolean): void {
  const left = Math.ceil(window.minX - viewport.x - 0.5);
  const top = Math.ceil(window.minY - viewport.y - 0.5);
  const columns = Math.max(0, Math.floor(window.maxX - viewport.x - 0.5) + 1 - left);
  const rows = Math.max(0, Math.floor(window.maxY - viewport.y - 0.5) + 1 - top);
  writeDrawing(frustum, viewport, left, top, front);
  writeRaster(job, viewport.x + left, viewport.y + top, 1, columns, rows);
  writeHiding(frustum, front);
}

export function select(data: SurfaceData, camera: CheckedCamera, options: SurfaceSelectOptions): Uint32Array {
  const front = readFaces(options);
  const enclosed = choice('mode', options.mode ?? 'touching', MODES) === 1;
  const visibleOnly = flag('visibleOnly', options.visibleOnly);
  const viewport = requireViewport(camera);
  const frustum = frustumOf(camera, data.type);
  const query = startPointQuery(camera, OUTPUT);
  const { job, window } = query;
  writeShape(query, options, data.count * VERTICES_A_TRIANGLE);
  job.record.window.write(window);
  writeBoxTests(job.record.boxTests, frustum, depthRangeOf(frustum), viewport, window);
  writeExactCamera(surfaceJob().record.camera, frustum, viewport, window, front);
  surfaceJob().record.enclosed = enclosed;
  if (visibleOnly) writeVisibleOnly(query, frustum, front);
  const out = options.out === undefined ? undefined : readOut(options.out, job, data.count);

  const tables = tableBytes(job, 1);
  const bytes = data.workspace.kernel.layOutSelection(data.workspace.address, 0, 0, data.count, visibleOnly);
  return data.withRoom(tables + bytes, (room) => {
    data.workspace.indexPolygon(job, room);
    const { kernel, address, buffer, records } = data.load(job, room);
    kernel.layOutSelection(address, room + tables, bytes, data.count, visibleOnly);
    const count = kernel.selectTriangles(address, data.address, visibleOnly);
    const found = new Uint32Array(buffer, records.room.triangleList.address, count);
    return out ? (copyInto(out, [found])[0] as Uint32Array) : found.slice();
  });
}
