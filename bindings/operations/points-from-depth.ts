import { Along, Element, Opcode } from '../../assembly/enums.js';
import { checkAttached, type NumberArray } from '../arguments/arrays.js';
import { optionKeys, readCamera, requireViewport } from '../arguments/camera.js';
import { elementOf, type Vertices } from '../arguments/positions.js';
import { choice, positive, wholeNumber, wrongNumber, wrongType } from '../checks/values.js';
import { isOrthographic } from '../jobs/frustum.js';
import { writeInverse } from '../jobs/inverse.js';
import { type Operation, startJob } from '../jobs/job.js';
import type { ScreenOptions } from '../jobs/query.js';
import { WORLD_POINTS } from './unproject.js';

/** A depth for each pixel of the viewport, row by row. */
export type DepthImage = Float32Array | Float64Array | Uint16Array | Int16Array;

/** Options of `pointsFromDepth`. */
export interface DepthImageOptions extends ScreenOptions {
  /** World units for each unit of the image: 0.001 for millimetres to metres. 1 unless given. */
  scale?: number;
  /** Whether depth is measured along the view `'axis'` or the `'ray'`. The camera's own way unless given. */
  along?: 'axis' | 'ray';
  /** Where to write: three numbers a pixel. */
  out?: Float64Array;
}

const KEYS = /* @__PURE__ */ optionKeys('viewport', 'scale', 'along', 'out');
const ALONGS = ['axis', 'ray'];

/** An image as vertices of one component, which staging turns into floats. */
export function readImage(image: DepthImage): Vertices {
  const given = elementOf(image);
  if (given === -1 || (given > Element.Float64 && image.BYTES_PER_ELEMENT !== 2)) {
    throw wrongType('image', image, 'an array of floats or of 16-bit integers');
  }
  checkAttached('image', image);
  const double = given === Element.Float64;
  const arrays: NumberArray[] = [image];
  return {
    count: image.length,
    components: 1,
    double,
    arrays,
    element: double ? given : Element.Float32,
    offset: 0,
    stride: 1,
    axes: 1,
    normalized: false,
  };
}

export const POINTS_FROM_DEPTH: Operation<DepthImageOptions, Float64Array> = {
  plan(image, given, options) {
    const camera = readCamera(given, options, KEYS);
    const { x, y, width, height } = requireViewport(camera);
    if (wholeNumber('viewport.width', width, 1) * wholeNumber('viewport.height', height, 1) !== image.count) {
      throw wrongNumber('image.length', image.count, `${width * height}, for a viewport of ${width} × ${height}`);
    }
    const scale = positive('scale', options.scale ?? 1);
    const own = camera.lens && camera.lens.model !== 'radial-tangential' ? Along.Ray : Along.Axis;
    const along: Along = options.along === undefined ? own : Along.Axis + choice('along', options.along, ALONGS);

    const job = startJob(Opcode.PointsFromDepth, WORLD_POINTS, camera.lens);
    const { depthImage, unprojection } = job.record;
    const w = camera.rows[3];
    depthImage.x = x + 0.5;
    depthImage.y = y + 0.5;
    depthImage.columns = width;
    depthImage.scale = scale;
    // An orthographic camera's rays are all along its axis.
    depthImage.along = along === own || isOrthographic(w) ? Along.Own : along;
    depthImage.viewAxis.set(w.slice(0, 3));
    writeInverse(unprojection, camera, true, scale);
    return job;
  },
};
