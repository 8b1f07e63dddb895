// Finds the points that a surface does not hide.

import { Field } from '../../assembly/record.js';
import type { CheckedCamera } from '../arguments/camera.js';
import type { VertexType, Vertices } from '../arguments/positions.js';
import type { CheckedViewport } from '../arguments/viewport.js';
import type { Job } from '../jobs/job.js';
import { align } from '../runtime/tables.js';
import { GUARD } from './draw.js';
import { inNdc, planCorners, startSurfaceJob } from './jobs.js';
import type { SurfaceData } from './surface-data.js';

/** A ray costs about as much as the grid does for so many triangles. */
const TRIANGLES_A_RAY = 40;

/** The type that points are tested in. */
export const POINTS: VertexType = { count: 0, components: 3, double: true };

function columnBytes(count: number): number {
  return align(count * 4 + 16);
}

/** Room to test so many points: the points, a list of them, and the grid with its cells and its spare copy. */
export function visibilityBytes(count: number): number {
  return 6 * columnBytes(count + 4) + 11 * columnBytes(count);
}

/**
 * Lists which of the float64 points at `room` are inside the window and shape of `inShape`, and not
 * hidden. The list is a view of the room.
 */
export function listVisible(
  data: SurfaceData,
  camera: CheckedCamera,
  inShape: Job,
  tables: number,
  room: number,
  count: number,
  front: boolean,
): Uint32Array {
  const { kernel, record, buffer } = data.workspace;
  const column = columnBytes(count);
  const list = room + 6 * columnBytes(count + 4);
  const inside = kernel.selectPoints(data.begin(inShape, tables), room, list, count);
  if (inside === 0 || data.count === 0) return new Uint32Array(buffer, list, inside);

  const byRays = inside * TRIANGLES_A_RAY < data.count;
  if (byRays) data.prepare();
  // Its y is up, so that a front face has one sign in every convention.
  const viewport = { ...(inNdc(camera).viewport as CheckedViewport), up: 1 };
  const address = data.begin(planCorners(data.type, camera, viewport, GUARD, front));
  record[Field.Points] = room;
  if (byRays) return new Uint32Array(buffer, list, kernel.dropHiddenByRays(address, list, inside));

  record[Field.GridSize] = Math.floor(Math.sqrt(inside));
  record[Field.OutputGap] = column;
  record[Field.Raster] = list + 5 * column;
  kernel.projectCorners(address, data.type.count);
  return new Uint32Array(buffer, list, kernel.dropHiddenByGrid(address, list, inside, list + column));
}

export function visible(data: SurfaceData, points: Vertices, camera: CheckedCamera, front: boolean): Uint32Array {
  const { job } = startSurfaceJob(POINTS, inNdc(camera));
  return data.withRoom(visibilityBytes(points.count), (room) => {
    const { workspace } = data;
    workspace.pack(points, 0, points.count, [new Float64Array(workspace.buffer, room, points.count * 3)]);
    return listVisible(data, camera, job, 0, room, points.count, front).slice();
  });
}
