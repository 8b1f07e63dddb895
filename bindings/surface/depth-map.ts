// Draws a surface into a raster.

import { Opcode } from '../../assembly/enums.js';
import type { NumberArray } from '../arguments/arrays.js';
import { type CheckedCamera, requireViewport } from '../arguments/camera.js';
import { wholeNumber } from '../checks/values.js';
import { RASTER, startJob } from '../jobs/job.js';
import { wholeWindow, writeRaster } from '../jobs/query.js';
import { copyInto, present, readOut } from '../jobs/results.js';
import type { DepthMap } from '../operations/depth-map.js';
import { rasterArrays } from '../runtime/tables.js';
import { checkDrawable, planCamera, readFaces } from './jobs.js';
import type { LayOut, SurfaceWorkspace } from './kernel.js';
import type { SurfaceDepthMapOptions } from './options.js';
import type { SurfaceData } from './surface-data.js';

export function depthMap(data: SurfaceData, camera: CheckedCamera, options: SurfaceDepthMapOptions): DepthMap {
  // Where the viewport lies changes nothing in the map.
  const viewport = { ...requireViewport(camera), x: 0, y: 0 };
  const columns = wholeNumber('viewport.width', viewport.width, 1);
  const rows = wholeNumber('viewport.height', viewport.height, 1);
  checkDrawable(viewport);
  const surfaceJob = planCamera(camera, viewport, wholeWindow(viewport), readFaces(options));
  const job = startJob(Opcode.Draw, RASTER, undefined);
  writeRaster(job, 0, 0, 1, columns, rows);

  const layOut: LayOut = ({ kernel, address }, ...room) => kernel.layOutDrawing(address, ...room, columns, rows);
  const draw = ({ kernel, address, buffer }: SurfaceWorkspace, tables: number): NumberArray[] => {
    kernel.drawTriangles(address, data.address, 0);
    return rasterArrays(job, buffer, tables);
  };
  const { out } = options;
  if (out === undefined) return present(RASTER, data.runAndKeep(job, surfaceJob, layOut, draw)) as DepthMap;
  const arrays = readOut(out, job, 0);
  const drawn = data.run(job, surfaceJob, layOut, (workspace, tables) => copyInto(arrays, draw(workspace, tables)));
  return present(RASTER, drawn, out) as DepthMap;
}
