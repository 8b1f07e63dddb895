// Selects a surface's triangles by a shape on screen.

import { Element, Field } from '../../assembly/record.js';
import { type CheckedCamera, requireViewport } from '../arguments/camera.js';
import { choice, flag } from '../arguments/checks.js';
import { copyInto, readOut } from '../arguments/output.js';
import type { VertexType } from '../arguments/positions.js';
import { type Job, keep, type Output } from '../jobs/job.js';
import { writeShape } from '../jobs/shapes.js';
import { align } from '../runtime/tables.js';
import { draw, planDraw, rasterBytes } from './draw.js';
import { finishSurfaceJob, readFaces, startSurfaceJob } from './jobs.js';
import type { SurfaceSelectOptions } from './options.js';
import type { SurfaceData } from './surface-data.js';
import { listVisible, POINTS, visibilityBytes } from './visible.js';

const OUTPUT: Output = { name: 'select', kind: 'indices', elements: [Element.Uint32], width: 1 };
const MODES = ['touching', 'enclosed'];
/** A triangle costs much more to test than a vertex, so a lasso's grid pays sooner. */
const VERTICES_A_TRIANGLE = 16;

export function select(data: SurfaceData, camera: CheckedCamera, options: SurfaceSelectOptions): Uint32Array {
  const front = readFaces(options);
  const enclosed = choice('mode', options.mode ?? 'touching', MODES);
  const planShape = (type: VertexType): Job => {
    const query = startSurfaceJob(type, camera, front);
    writeShape(query.job, options, data.count * VERTICES_A_TRIANGLE);
    query.job.record[Field.Enclosed] = enclosed;
    return keep(finishSurfaceJob(query));
  };
  const job = planShape(data.type);
  const out = options.out === undefined ? undefined : readOut(options.out, { ...job, output: OUTPUT }, data.count);
  const deliver = (found: Uint32Array): Uint32Array =>
    out ? (copyInto(out, [found])[0] as Uint32Array) : found.slice();
  const listBytes = align(data.count * 4 + 16);
  const tableBytes = align(job.polygonBytes);

  /** The room holds the list, and then the polygon's table. */
  const list = (room: number): Uint32Array => {
    const { workspace } = data;
    data.prepare();
    workspace.indexPolygon(job, room + listBytes);
    return new Uint32Array(
      workspace.buffer,
      room,
      workspace.kernel.selectTriangles(data.begin(job, room + listBytes), room),
    );
  };
  if (!flag('visibleOnly', options.visibleOnly))
    return data.withRoom(listBytes + tableBytes, (room) => deliver(list(room)));

  // The pixels whose centres are in the window.
  const viewport = requireViewport(camera);
  const [minX, minY, maxX, maxY] = job.record.subarray(Field.MinX);
  const [left, top] = [Math.ceil(minX - viewport.x - 0.5), Math.ceil(minY - viewport.y - 0.5)];
  const columns = Math.max(0, Math.floor(maxX - viewport.x - 0.5) + 1 - left);
  const rows = Math.max(0, Math.floor(maxY - viewport.y - 0.5) + 1 - top);
  const drawing = planDraw(data, camera, viewport, { left, top, columns, rows }, front);
  const centroids = planShape(POINTS);

  // The raster is done with before the centroids take its place.
  return data.withRoom(listBytes + tableBytes + Math.max(rasterBytes(drawing), visibilityBytes(data.count)), (room) => {
    const { kernel, record } = data.workspace;
    const [tables, rest] = [room + listBytes, room + listBytes + tableBytes];
    const found = list(room);
    if (found.length === 0) return deliver(found);

    draw(data, drawing, rest);
    const address = data.begin(job, tables);
    record.set([rest, viewport.x + left + 0.5, viewport.y + top + 0.5, 1, columns, rows], Field.Raster);
    kernel.markWinners(address);
    kernel.findCentroids(data.tree, room, found.length, rest);
    const seen = listVisible(data, camera, centroids, tables, rest, found.length, front);
    return deliver(found.subarray(0, kernel.keepMarked(data.tree, room, found.length, seen.byteOffset, seen.length)));
  });
}
