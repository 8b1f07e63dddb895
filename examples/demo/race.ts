// Times nearplane against the benchmark's pure-JS loops, on one model.

import { createMesh, project } from 'nearplane';
import { createSurface } from 'nearplane/surface';
import { pickLoop } from '../../bench/baselines/queries.js';
import { rasteriser } from '../../bench/baselines/rasteriser.js';
import { projectLoop } from '../../bench/baselines/transforms.js';
import type { Model } from '../model/model.js';
import type { Sphere } from '../picture/bounds.js';
import { START, shotOf } from '../picture/camera.js';
import { timeOf } from '../picture/timing.js';

/** What was timed, and the milliseconds that pure JS and nearplane took. */
export type Timing = [job: string, plain: number, ours: number];

const [WIDTH, HEIGHT, RADIUS] = [1280, 720, 5];
const BUDGET = 40;

export function race({ positions, triangles, up }: Model, sphere: Sphere): Timing[] {
  const { camera } = shotOf(START, sphere, up, WIDTH, HEIGHT);
  const matrix = camera.viewProjection;
  const time = (job: string, plain: (matrix: Float64Array) => unknown, ours: () => unknown): Timing => {
    // They take turns, so that a slow spell falls on both.
    const rounds = [0, 1, 2].map(() => [timeOf(() => plain(matrix), BUDGET), timeOf(ours, BUDGET)]);
    return [job, Math.min(...rounds.map(([ms]) => ms)), Math.min(...rounds.map(([, ms]) => ms))];
  };

  const mesh = createMesh(positions, { static: true });
  const [x, y] = project(positions.subarray(0, 3), camera).map((value) => (Number.isFinite(value) ? value : 0));
  mesh.prepare();
  const timings = [
    time('Project every vertex', projectLoop(positions, 3, new Float32Array(positions.length)), () =>
      mesh.project(matrix),
    ),
    time('Pick a vertex: a loop, or a tree', pickLoop(positions, WIDTH, HEIGHT, x, y, RADIUS), () =>
      mesh.pick(camera, { x, y, radius: RADIUS }),
    ),
  ];
  if (triangles.length === 0) return timings;
  const surface = createSurface(positions, triangles);
  return [
    ...timings,
    time(`Draw every triangle at ${HEIGHT}p`, rasteriser(positions, triangles, WIDTH, HEIGHT), () =>
      surface.depthMap(camera),
    ),
  ];
}
