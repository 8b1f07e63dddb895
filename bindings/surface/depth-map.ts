// Draws a surface into a raster.

import { Opcode } from '../../assembly/enums.js';
import type { NumberArray } from '../arguments/arrays.js';
import { type CheckedCamera, requireViewport } from '../arguments/camera.js';
import { wholeNumber } from '../checks/values.js';
import { RASTER, startJob } from '../jobs/job.js';
import { writeRaster } from '../jobs/query.js';
import { copyInto, present, readOut } from '../jobs/results.js';
import type { DepthMap } from '../operations/depth-map.js';
import { rasterArrays, tableBytes } from '../runtime/tables.js';
import { frustumOf, readFaces, writeDrawing } from './jobs.js';
import type { SurfaceDepthMapOptions } from './options.js';
import type { SurfaceData } from './surface-data.js';

export function depthMap(data: SurfaceData, camera: CheckedCamera, options: SurfaceDepthMapOptions): DepthMap {
  const viewport = requireViewport(camera);
  const columns = wholeNumber('viewport.width', viewport.width, 1);
  const rows = wholeNumber('viewport.height', viewport.height, 1);
  writeDrawing(frustumOf(camera, data.type), viewport, 0, 0, readFaces(options));
  const job = startJob(Opcode.Draw, RASTER, undefined);
  writeRaster(job, viewport.x, viewport.y, 1, columns, rows);

  const draw = (tables: number): NumberArray[] => {
    const { kernel, address, buffer } = data.load(job, tables);
    kernel.drawTriangles(address, data.address);
    return rasterArrays(job, buffer, tables);
  };
  const { out } = options;
  const bytes = tableBytes(job, 1);
  if (out === undefined) return present(RASTER, draw(data.rasterOf(bytes))) as DepthMap;
  const arrays = readOut(out, job, 0);
  return present(
    RASTER,
    data.withRoom(bytes, (tables) => copyInto(arrays, draw(tables))),
    out,
  ) as DepthMap;
}
