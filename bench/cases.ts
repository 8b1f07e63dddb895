// What is measured. The same cases run in Node and in browsers.

import { createMesh, type Mesh, orthographic, project } from 'nearplane';
import type { Pool } from 'nearplane/pool';
import {
  boundsLoop,
  branchingCullLoop,
  cullLoop,
  depthConsumer,
  fragmentLoop,
  fresh,
  pickLoop,
  projectLoop,
} from './baselines.js';
import { lassoLoop } from './lasso-baselines.js';
import { type Case, type Contender, measure, type Result } from './measure.js';
import { glMatrixLoop, threeLasso, threeLoop, wgpuMatrixLoop } from './peers.js';
import { camera, cloud, type Floats, lasso, UTM, VIEWPORT } from './scene.js';

/** Two-thread pools, and a clock of the milliseconds that this thread has spent at work. */
export interface Platform {
  createPool(shared: boolean): Promise<Pool>;
  busyTime(): number;
}

const MILLION = 1e6;
const viewport = VIEWPORT;
const { width, height } = viewport;
const matrix = camera();

function js<T>(loop: (m: Float64Array) => T, m = matrix, name = 'pure JS'): Contender {
  return { name, baseline: true, run: () => loop(m) };
}

/** The pure-JS loop, a mesh and the one-shot call, on one array. */
function projections(array: Floats, stride: number, m: Float64Array, mesh: Mesh): Contender[] {
  const positions = stride === 3 ? array : { array, stride };
  const options = { out: new Float32Array(mesh.count * 3) };
  return [
    js(fresh(projectLoop)(array, stride, new Float32Array(mesh.count * 3)), m),
    { name: 'resident', run: () => mesh.project(m) },
    { name: 'one-shot', run: () => project(positions, m, options) },
  ];
}

function peers(positions: Float32Array): Contender[] {
  const withOutput = (name: string, loop: typeof threeLoop): Contender => {
    const out = new Float32Array(positions.length);
    return { name, run: () => loop(positions, matrix, out) };
  };
  const copy = new Float32Array(positions.length);
  return [
    withOutput('gl-matrix', glMatrixLoop),
    withOutput('three.js', threeLoop),
    withOutput('wgpu-matrix', wgpuMatrixLoop),
    { name: 'copy', unchecked: true, run: () => copy.set(positions) },
  ];
}

function* queries(positions: Float32Array, mesh: Mesh): Generator<Pick<Case, 'title' | 'contenders'>> {
  const indices = (): Uint32Array => new Uint32Array(mesh.count);
  const resident = (run: () => unknown): Contender => ({ name: 'resident', run });
  yield {
    title: 'cull',
    contenders: [
      js(fresh(cullLoop)(positions, indices())),
      js(fresh(branchingCullLoop)(positions, indices()), matrix, 'pure JS, with branches'),
      resident(() => mesh.cull(matrix)),
    ],
  };

  const [polygon, fine, out] = [lasso(200), lasso(10_000), indices()];
  yield {
    title: 'lasso',
    contenders: [
      js(lassoLoop(positions, polygon, 'grid')),
      js(lassoLoop(positions, polygon, 'every edge'), matrix, 'pure JS, box then every edge'),
      { name: 'three.js', run: () => threeLasso(positions, matrix, polygon, out) },
      resident(() => mesh.select(matrix, { viewport, polygon })),
    ],
  };
  yield {
    title: 'lasso of 10,000 corners',
    contenders: [
      js(lassoLoop(positions, fine, 'grid')),
      resident(() => mesh.select(matrix, { viewport, polygon: fine })),
    ],
  };
  yield {
    title: 'pick',
    contenders: [
      js(fresh(pickLoop)(positions, width, height, 900, 500, 5)),
      resident(() => mesh.pick(matrix, { viewport, x: 900, y: 500, radius: 5 })),
    ],
  };
  yield {
    title: 'screenBounds',
    contenders: [
      js(fresh(boundsLoop)(positions, width, height)),
      resident(() => mesh.screenBounds(matrix, { viewport })),
    ],
  };

  const map = { depth: new Float32Array(width * height), index: new Int32Array(width * height) };
  const whole = { minX: 0, minY: 0, maxX: width, maxY: height };
  const draw = fresh(fragmentLoop)(positions, width, height, whole, fresh(depthConsumer)(map, width));
  const drawAfresh = (m: Float64Array): unknown => {
    map.depth.fill(Infinity);
    map.index.fill(-1);
    draw(m);
    return map;
  };
  yield { title: 'depthMap', contenders: [js(drawAfresh), resident(() => mesh.depthMap(matrix, { viewport }))] };
}

function* layouts(count: number): Generator<Case> {
  const far = camera(UTM, 100);
  const box = camera(undefined, 1, orthographic({ width: 3.2, height: 1.8, near: 0.1, far: 10 }));
  const deep = camera(undefined, 1, orthographic({ width: 3.2, height: 1.8, near: 0.1, far: 1000 }));
  for (const [title, array, stride, m] of [
    ['far from the origin', cloud(new Float32Array(count * 3), 3, UTM, 100), 3, far],
    ['stride 8', cloud(new Float32Array(count * 8), 8), 8, matrix],
    ['float64', cloud(new Float64Array(count * 3), 3, UTM, 100), 3, far],
    ['orthographic', cloud(new Float32Array(count * 3)), 3, box],
    ['deep orthographic', cloud(new Float32Array(count * 3)), 3, deep],
  ] as const) {
    const mesh = createMesh({ array, stride });
    yield { title, count, bytes: 12 + 3 * array.BYTES_PER_ELEMENT, contenders: projections(array, stride, m, mesh) };
    mesh.dispose();
  }
}

/** Adds the pools to a projection's contenders, and rows for this thread's share of their time. */
async function measureWithPools(base: Case, positions: Float32Array, platform: Platform): Promise<Result> {
  const pools = [await platform.createPool(true), await platform.createPool(false)];
  const pooled: Contender[] = [];
  for (const pool of pools) {
    const mesh = await pool.createMesh(positions);
    pooled.push({ name: `2 threads, ${pool.mode}`, run: () => mesh.project(matrix) });
  }
  const result = await measure({ ...base, contenders: [...base.contenders, ...pooled] });
  const frames = 3e8 / base.count;
  for (const { name, run } of pooled) {
    await run();
    const start = platform.busyTime();
    for (let frame = 0; frame < frames; frame++) await run();
    const time = ((platform.busyTime() - start) * 1e6) / frames / base.count;
    result.rows.push({ name: `${name}: main thread`, time, ratio: result.rows[0].time / time });
  }
  for (const pool of pools) await pool.close();
  return result;
}

/** Measures the cases whose title and count, as in `pick 1000000`, match `filter`. */
export async function* runCases(platform: Platform, filter: RegExp): AsyncGenerator<Result> {
  const wanted = (title: string, count: number): boolean => filter.test(`${title} ${count}`);
  for (const count of [100, 1000, 100_000, MILLION, 5 * MILLION, 10 * MILLION, 50 * MILLION]) {
    const main = count === MILLION || count === 10 * MILLION;
    if (!main && !wanted('project', count)) continue;
    const positions = cloud(new Float32Array(count * 3));
    const mesh = createMesh(positions);
    if (wanted('project', count)) {
      const contenders = [
        ...projections(positions, 3, matrix, mesh),
        ...(count <= 10 * MILLION ? peers(positions) : []),
      ];
      const projection = { title: 'project', count, bytes: 24, contenders };
      yield main ? measureWithPools(projection, positions, platform) : measure(projection);
    }
    for (const query of main ? queries(positions, mesh) : []) {
      if (wanted(query.title, count)) yield measure({ ...query, count, bytes: 12 });
    }
    mesh.dispose();
    for (const layout of count === MILLION ? layouts(count) : []) {
      if (wanted(layout.title, count)) yield measure(layout);
    }
  }
}
