// The operations on arrays of any size, streamed through a small fixed piece of wasm memory.

import { type ArrayJob, isList, type Kind, RESULT_TYPES, type Results } from './jobs/job.js';
import { checkDepthMapOut, checkOut, copyDepthMapInto, safeFrom } from './jobs/output.js';
import { type Positions, readPositions, type Source } from './jobs/positions.js';
import {
  type DepthMap,
  type DepthMapOptions,
  joinBounds,
  joinPicks,
  type PickOptions,
  planBounds,
  planDepthMap,
  planPick,
  planSelect,
  type ScreenBounds,
  type ScreenOptions,
  type SelectOptions,
} from './jobs/queries.js';
import {
  type ClassifyOptions,
  type CullOptions,
  type ProjectOptions,
  planFrustumTest,
  planProject,
  planUnproject,
  type UnprojectOptions,
} from './jobs/transforms.js';
import type { MatrixLike } from './matrices/matrix.js';
import { blockOf } from './runtime/lane.js';
import { drawBriefly, fill, summarize } from './runtime/local.js';

function run<K extends Kind>(job: ArrayJob<K>, source: Source, out: Results[K] | undefined): Results[K] {
  checkOut(out, job, source.count);
  if (out) {
    // A single block is all read before any of its result is written.
    const oneBlock = source.count <= blockOf(source);
    return fill(job, { source: oneBlock ? source : safeFrom(source, out, job.width) }, out, false);
  }
  const result = fill(job, { source }, new RESULT_TYPES[job.kind](source.count * job.width), false);
  // A short list must not hold on to room for every vertex.
  return isList(job.kind) ? (result.slice() as Results[K]) : result;
}

/**
 * Multiplies each vertex by the matrix and divides by w, giving NDC, or pixels with a `viewport`.
 * A vertex behind the camera comes out mirrored, as in other libraries, unless `mask` is set.
 */
export function project(positions: Positions, matrix: MatrixLike, options: ProjectOptions = {}): Float32Array {
  const source = readPositions(positions);
  return run(planProject(source, matrix, options), source, options.out);
}

/**
 * Takes NDC, or pixels and depth with a `viewport`, back to world x y z in float64. The matrix is
 * the forward one that `project` takes. Throws a `RangeError` if it is singular.
 */
export function unproject(positions: Positions, matrix: MatrixLike, options: UnprojectOptions = {}): Float64Array {
  const source = readPositions(positions);
  return run(planUnproject(source, matrix, options), source, options.out);
}

/** The `Clip` bits of each vertex: 0 inside the frustum, or on one of its planes. */
export function classify(positions: Positions, matrix: MatrixLike, options: ClassifyOptions = {}): Uint8Array {
  const source = readPositions(positions);
  return run(planFrustumTest('classify', source, matrix, options), source, options.out);
}

/** The indices of the vertices inside the frustum, in ascending order. */
export function cull(positions: Positions, matrix: MatrixLike, options: CullOptions = {}): Uint32Array {
  const source = readPositions(positions);
  return run(planFrustumTest('cull', source, matrix, options), source, options.out);
}

/** The indices of the vertices inside both the frustum and a shape on screen, in ascending order. */
export function select(positions: Positions, matrix: MatrixLike, options: SelectOptions): Uint32Array {
  const source = readPositions(positions);
  return run(planSelect(source, matrix, options), source, options.out);
}

/**
 * The index of the frontmost vertex in the frustum within `radius` pixels of a point, or -1.
 * A tie goes to the lower index.
 */
export function pick(positions: Positions, matrix: MatrixLike, options: PickOptions): number {
  const source = readPositions(positions);
  return joinPicks([summarize(planPick(source, matrix, options), { source })]);
}

/** The depth and index of the nearest vertex in each pixel. It draws points, not triangles. */
export function depthMap(positions: Positions, matrix: MatrixLike, options: DepthMapOptions): DepthMap {
  const source = readPositions(positions);
  const job = planDepthMap(source, matrix, options);
  const { out } = options;
  checkDepthMapOut(out, job.cells);
  return drawBriefly(job, { source }, (map) =>
    out ? copyDepthMapInto(out, map) : { depth: map.depth.slice(), index: map.index.slice() },
  );
}

/** The box in pixels round the vertices inside the frustum, or `null` if there are none. */
export function screenBounds(positions: Positions, matrix: MatrixLike, options: ScreenOptions): ScreenBounds | null {
  const source = readPositions(positions);
  return joinBounds([summarize(planBounds(source, matrix, options), { source })]);
}
