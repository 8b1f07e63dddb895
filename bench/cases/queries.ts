// The queries that visit every vertex, on a random cloud and on a scan.

import { createMesh, type Mesh } from 'nearplane';
import { fresh } from '../baselines/fresh.js';
import { lassoLoop } from '../baselines/lasso.js';
import { threeLasso } from '../baselines/peers.js';
import {
  boundsLoop,
  branchingCullLoop,
  cullLoop,
  depthConsumer,
  fragmentLoop,
  pickLoop,
} from '../baselines/queries.js';
import { type Case, js, MILLION } from '../harness/case.js';
import { type Contender, measure } from '../harness/measure.js';
import { camera, type Floats, lasso, randomCloud, VIEWPORT as viewport } from '../scenes/cloud.js';
import { cameraFor } from '../scenes/scan.js';

const { width, height } = viewport;
const resident = (run: () => unknown): Contender => ({ name: 'resident', run });

type Query = (positions: Floats, mesh: Mesh, matrix: Float64Array) => Contender[];

const QUERIES: Record<string, Query> = {
  cull: (positions, mesh, matrix) => [
    js(fresh(cullLoop)(positions, new Uint32Array(mesh.count)), matrix),
    js(fresh(branchingCullLoop)(positions, new Uint32Array(mesh.count)), matrix, 'pure JS, with branches'),
    resident(() => mesh.cull(matrix)),
  ],
  lasso(positions, mesh, matrix) {
    const [polygon, out] = [lasso(200), new Uint32Array(mesh.count)];
    const usual = [
      js(lassoLoop(positions, polygon, 'every edge'), matrix, 'pure JS, box then every edge'),
      { name: 'three.js', run: () => threeLasso(positions, matrix, polygon, out) },
    ];
    return [
      js(lassoLoop(positions, polygon, 'grid'), matrix),
      ...(mesh.count === MILLION ? usual : []),
      resident(() => mesh.select(matrix, { viewport, polygon })),
    ];
  },
  'lasso of 10,000 corners'(positions, mesh, matrix) {
    const polygon = lasso(10_000);
    return [
      js(lassoLoop(positions, polygon, 'grid'), matrix),
      resident(() => mesh.select(matrix, { viewport, polygon })),
    ];
  },
  pick: (positions, mesh, matrix) => [
    js(fresh(pickLoop)(positions, width, height, 900, 600, 5), matrix),
    resident(() => mesh.pick(matrix, { viewport, x: 900, y: 600, radius: 5 })),
  ],
  screenBounds: (positions, mesh, matrix) => [
    js(fresh(boundsLoop)(positions, width, height), matrix),
    resident(() => mesh.screenBounds(matrix, { viewport })),
  ],
  depthMap(positions, mesh, matrix) {
    const map = { depth: new Float32Array(width * height), index: new Int32Array(width * height) };
    const whole = { minX: 0, minY: 0, maxX: width, maxY: height };
    const draw = fresh(fragmentLoop)(positions, width, height, whole, fresh(depthConsumer)(map, width));
    const drawAfresh = (m: Float64Array): unknown => {
      map.depth.fill(Infinity);
      map.index.fill(-1);
      draw(m);
      return map;
    };
    return [js(drawAfresh, matrix), resident(() => mesh.depthMap(matrix, { viewport }))];
  },
};

export const QUERY_CASES = ['1M', '10M', 'scan'].flatMap((data) =>
  Object.entries(QUERIES).map(
    ([name, query]): Case => ({
      title: `${name}, ${data}`,
      async run(keep, platform) {
        const positions =
          data === 'scan' ? (await platform.scan()).positions : randomCloud(Number.parseInt(data, 10) * MILLION);
        const matrix = data === 'scan' ? cameraFor(positions) : camera();
        return measure({
          contenders: query(positions, keep(createMesh(positions)), matrix),
          bytes: positions.byteLength,
        });
      },
    }),
  ),
);
