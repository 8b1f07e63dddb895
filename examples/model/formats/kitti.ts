// A KITTI scan: x, y, z and reflectance as float32, with no header.

import { ModelBuilder } from '../builder.js';
import type { Model } from '../model.js';
import { eachRecord, type Source, viewOf } from '../source.js';

const RECORD = 16;
/** No lidar reaches so many metres. */
const RANGE = 1e5;

export function readKitti(source: Source): Model {
  const { bytes } = source;
  const [view, model] = [viewOf(bytes), new ModelBuilder()];
  if (bytes.length % RECORD !== 0)
    throw new Error(`is cut off, or is no KITTI scan: its ${bytes.length} bytes are not whole points of ${RECORD}`);
  eachRecord(source, bytes.length / RECORD, (point) => {
    const at = (field: number): number => view.getFloat32(point * RECORD + 4 * field, true);
    // Other files are named .bin too, and would give a plausible cloud.
    if (at(3) < 0 || at(3) > 255 || Math.abs(at(0)) + Math.abs(at(1)) + Math.abs(at(2)) > RANGE) {
      throw new Error(`is no KITTI scan: point ${point} is not an x, y and z in metres and a reflectance`);
    }
    model.addVertex(at(0), at(1), at(2));
  });
  return model.finish(2);
}
