// Finds the points that a surface does not hide.

import { Element } from '../../assembly/enums.js';
import type { CheckedCamera } from '../arguments/camera.js';
import type { Vertices } from '../arguments/positions.js';
import type { Output } from '../jobs/job.js';
import { frustumOf, ndcViewport, startPointQuery, writeHiding } from './jobs.js';
import type { SurfaceData } from './surface-data.js';

const OUTPUT: Output = { name: 'visible', kind: 'indices', elements: [Element.Uint32], width: 1 };

export function visible(data: SurfaceData, points: Vertices, camera: CheckedCamera, front: boolean): Uint32Array {
  const { count } = points;
  writeHiding(frustumOf(camera, data.type), front);
  const { job, window } = startPointQuery({ ...camera, viewport: ndcViewport(camera.clip.up) }, OUTPUT);
  job.record.window.write(window);

  const bytes = data.workspace.kernel.layOutVisibility(data.workspace.address, 0, 0, count);
  return data.withRoom(bytes, (room) => {
    const workspace = data.load(job, 0);
    const { kernel, address, buffer, records } = workspace;
    kernel.layOutVisibility(address, room, bytes, count);
    workspace.pack(points, 0, count, new Float64Array(buffer, records.room.points.address, count * 3));
    const found = kernel.listVisible(address, data.address, count);
    return new Uint32Array(buffer, records.room.pointList.address, found).slice();
  });
}
