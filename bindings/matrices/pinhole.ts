import { finite, positive, wrongType } from '../checks/values.js';
import { readBuilderConvention } from './convention.js';
import { four } from './inverse.js';
import { type MatrixOut, writeMatrix } from './matrix.js';
import { type DepthOptions, depthTerms } from './projection.js';
import { mix, norm, type Row } from './vector.js';

/** A calibrated camera: its image size in pixels, and its intrinsics or its whole camera matrix. */
export type PinholeOptions = DepthOptions & { width: number; height: number } & (
    | { fx: number; fy: number; cx: number; cy: number }
    | {
        /** A 3×4 matrix P, as 12 numbers row by row. It may have any positive scale. */
        cameraMatrix: ArrayLike<number>;
      }
  );

/** The rows that give u·w, v·w and w, where w is the distance along the view axis. */
function readIntrinsics(options: PinholeOptions): [Row, Row, Row] {
  if (!('cameraMatrix' in options)) {
    return [
      [positive('fx', options.fx), 0, finite('cx', options.cx), 0],
      [0, positive('fy', options.fy), finite('cy', options.cy), 0],
      [0, 0, 1, 0],
    ];
  }
  if ('fx' in options) throw new TypeError('options has both cameraMatrix and fx. Pass one of them.');
  const { cameraMatrix } = options;
  if (cameraMatrix?.length !== 12)
    throw wrongType('cameraMatrix', cameraMatrix, '12 numbers: a 3×4 matrix, row by row');
  const row = (start: number, scale: number): Row =>
    four((i) => finite(`cameraMatrix[${start + i}]`, cameraMatrix[start + i]) / scale);
  const scale = norm(row(8, 1));
  if (scale === 0) throw new RangeError("cameraMatrix's third row starts 0, 0, 0, but it must give the view axis.");
  return [row(0, scale), row(4, scale), row(8, scale)];
}

/**
 * The projection of a calibrated camera, from OpenCV's camera space (x right, y down, z forward)
 * whatever the convention's handedness. With a viewport of the same `width` and `height`, `project`
 * gives `u = fx·x/z + cx`, `v = fy·y/z + cy` and `w = z`. Lens distortion is not modelled.
 */
export function pinhole<T extends MatrixOut = Float64Array>(options: PinholeOptions, out?: T): T {
  const clip = readBuilderConvention(options, '{ fx, fy, cx, cy, width, height, near, far }');
  const [u, v, w] = readIntrinsics(options);
  const [p, q] = depthTerms(options, clip);
  const x = mix(2 / positive('width', options.width), u, -1, w);
  const y = mix((-2 * clip.up) / positive('height', options.height), v, clip.up, w);
  return writeMatrix([x, y, mix(p, w, q, [0, 0, 0, 1]), w], out);
}
