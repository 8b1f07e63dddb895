import { Element, Field } from '../../assembly/record.js';
import { floatType } from '../arguments/arrays.js';
import { type CameraLike, optionKeys } from '../arguments/camera.js';
import { copyInto, readOut } from '../arguments/output.js';
import type { Positions } from '../arguments/positions.js';
import type { ViewportLike } from '../arguments/viewport.js';
import type { Output } from '../jobs/job.js';
import type { ConventionOptions } from '../matrices/convention.js';
import { align } from '../runtime/tables.js';
import { readIndices, writeIndices } from './indices.js';
import { finishSurfaceJob, inNdc, readStraightCamera, startSurfaceJob } from './jobs.js';
import { readXyz, surfaceHeap, workspaceIn } from './kernel.js';
import type { Indices } from './options.js';

/** Options of `projectSegments`. */
export interface SegmentOptions extends ConventionOptions {
  /** Two for each segment. Without them, each two vertices are one. */
  indices?: Indices;
  /** Gives pixels in place of NDC. */
  viewport?: ViewportLike;
  /** Where to write: four numbers a segment. */
  out?: Float32Array;
}

const KEYS = /* @__PURE__ */ optionKeys('viewport', 'indices', 'out');
const OUTPUT: Output = { name: 'projectSegments', kind: 'vertices', elements: [Element.Float32], width: 4 };
/** Segments are clipped in float64, so their frustum needs next to no slack. */
const SLACK = 1e-9;

/** The x0 y0 x1 y1 of each segment, clipped to the frustum. One that is wholly outside gives four NaNs. */
export function projectSegments(positions: Positions, camera: CameraLike, options: SegmentOptions = {}): Float32Array {
  const vertices = readXyz(positions);
  const checked = readStraightCamera(camera, options, KEYS);
  const indices = readIndices(options.indices, vertices.count, 2);
  const count = indices.length / 2;
  const query = startSurfaceJob(vertices, checked.viewport ? checked : inNdc(checked));
  const { x, y, width, height } = query.viewport;
  query.job.record.set(
    [x - width * SLACK, y - height * SLACK, x + width * (1 + SLACK), y + height * (1 + SLACK)],
    Field.MinX,
  );
  const job = { ...finishSurfaceJob(query), output: OUTPUT };
  const out = options.out === undefined ? [new Float32Array(count * 4)] : readOut(options.out, job, count);

  const type = floatType(vertices.double);
  const positionBytes = align(vertices.count * 3 * type.BYTES_PER_ELEMENT);
  const room = surfaceHeap().allocateMesh(
    positionBytes + count * 24,
    `Projecting ${count} segments`,
    'Project them in parts.',
  );
  try {
    const workspace = workspaceIn(room.memory);
    const [results, list] = [room.address + positionBytes, room.address + positionBytes + count * 16];
    writeIndices(workspace, list, indices, vertices.count);
    workspace.pack(vertices, 0, vertices.count, [new type(workspace.buffer, room.address, vertices.count * 3)]);
    workspace.begin(job, job.record, 0, 0);
    workspace.kernel.projectSegments(workspace.address, room.address, list, results, count);
    return copyInto(out, [new Float32Array(workspace.buffer, results, count * 4)])[0] as Float32Array;
  } finally {
    surfaceHeap().release(room);
  }
}
