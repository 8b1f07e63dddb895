// Selects a surface's triangles by a shape on screen.

import { Element, Opcode } from '../../assembly/enums.js';
import type { WindowValues } from '../../build/records.js';
import { type CheckedCamera, requireViewport } from '../arguments/camera.js';
import type { CheckedViewport } from '../arguments/viewport.js';
import { choice, flag } from '../checks/values.js';
import { type Output, type Plan, startJob } from '../jobs/job.js';
import { wholeWindow, writeRaster } from '../jobs/query.js';
import { copyInto, readOut } from '../jobs/results.js';
import { writeShape } from '../jobs/shapes.js';
import { allowForRounding, checkDrawable, planCamera, readFaces } from './jobs.js';
import type { LayOut } from './kernel.js';
import type { SurfaceSelectOptions } from './options.js';
import type { SurfaceData } from './surface-data.js';

const OUTPUT: Output = { name: 'select', kind: 'indices', elements: [Element.Uint32], width: 1 };
const MODES = ['touching', 'enclosed'];
/** A triangle costs much more to test than a vertex, so a lasso's grid pays sooner. */
const VERTICES_A_TRIANGLE = 16;

/** Plans to draw the pixels whose centres are in a window. */
function planVisibleOnly(job: Plan, viewport: CheckedViewport, window: WindowValues, triangles: number): LayOut {
  checkDrawable(viewport);
  const { x, y, width, height } = viewport;
  const left = Math.max(0, Math.ceil(window.minX - x - 0.5));
  const top = Math.max(0, Math.ceil(window.minY - y - 0.5));
  const columns = Math.max(0, Math.floor(Math.min(window.maxX - x, width) - 0.5) + 1 - left);
  const rows = Math.max(0, Math.floor(Math.min(window.maxY - y, height) - 0.5) + 1 - top);
  writeRaster(job, x + Math.min(left, width), y + Math.min(top, height), 1, columns, rows);
  return ({ kernel, address }, ...room) => kernel.layOutVisibleOnly(address, ...room, triangles, columns, rows);
}

export function select(data: SurfaceData, camera: CheckedCamera, options: SurfaceSelectOptions): Uint32Array {
  const front = readFaces(options);
  const enclosed = choice('mode', options.mode ?? 'touching', MODES) === 1;
  const visibleOnly = flag('visibleOnly', options.visibleOnly);
  const viewport = requireViewport(camera);
  const window = wholeWindow(viewport);
  const job = startJob(Opcode.Select, OUTPUT, undefined);
  writeShape({ job, window }, options, data.count * VERTICES_A_TRIANGLE);
  job.record.window.write(window);
  const surfaceJob = planCamera(camera, viewport, window, front);
  surfaceJob.record.enclosed = enclosed;
  allowForRounding(surfaceJob, data.type.double, true);
  const layOut: LayOut = visibleOnly
    ? planVisibleOnly(job, viewport, window, data.count)
    : ({ kernel, address }, ...room) => kernel.layOutSelection(address, ...room, data.count);
  const out = options.out === undefined ? undefined : readOut(options.out, job, data.count);

  return data.run(job, surfaceJob, layOut, ({ kernel, address, buffer, records }) => {
    const count = (visibleOnly ? kernel.selectVisible : kernel.selectTriangles)(address, data.address);
    const found = new Uint32Array(buffer, records.room.list.address, count);
    return out ? (copyInto(out, [found])[0] as Uint32Array) : found.slice();
  });
}
