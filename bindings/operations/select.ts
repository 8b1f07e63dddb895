import { Element, Field, Opcode } from '../../assembly/record.js';
import { optionKeys, readCamera } from '../arguments/camera.js';
import { atLeast, finite, object } from '../arguments/checks.js';
import { offerTree } from '../jobs/box-rows.js';
import type { Operation, Output } from '../jobs/job.js';
import { addOccluders, narrowWindow, type Query, type ScreenOptions, startQuery, writeRaster } from '../jobs/query.js';
import { type ShapeOptions, writeShape } from '../jobs/shapes.js';

/** Keeps only the vertices near the front of their part of the screen. */
export interface Occlusion {
  /** The side of the square cells that the viewport is cut into, in pixels: 1 or more. */
  cell: number;
  /** How far behind its cell's nearest vertex a vertex may be, in the units of `depthMap`. */
  tolerance: number;
}

/** Options of `select`. Give one of `rect`, `circle` and `polygon`. */
export interface SelectOptions extends ScreenOptions, ShapeOptions {
  occlusion?: Occlusion;
  /** Where to write. It needs room for every vertex, and the result is a view of its start. */
  out?: Uint32Array;
}

const KEYS = /* @__PURE__ */ optionKeys('viewport', 'polygon', 'rect', 'circle', 'occlusion', 'out');
const TREE_SHARE = 0.4;
const POLYGON_TREE_SHARE = 1.4;
const OUTPUT: Output = { name: 'select', kind: 'indices', elements: [Element.Uint32], width: 1, room: 1 };

function writeOcclusion(query: Query, occlusion: Occlusion): Float64Array {
  const { cell, tolerance } = object('occlusion', occlusion, '{ cell, tolerance }');
  atLeast('occlusion.cell', finite('occlusion.cell', cell), 1);
  query.job.record[Field.Tolerance] = atLeast('occlusion.tolerance', tolerance, 0);
  // A vertex on the right or bottom edge is in the frustum, so it needs a cell too.
  const across = (pixels: number): number => Math.floor(pixels / cell) + 1;
  writeRaster(query, cell, across(query.viewport.width), across(query.viewport.height), 'a larger occlusion.cell');
  return addOccluders(query.job);
}

export const SELECT: Operation<SelectOptions, Uint32Array> = {
  plan(vertices, camera, options) {
    const query = startQuery(Opcode.Select, OUTPUT, vertices, readCamera(camera, options, KEYS));
    const { job } = query;
    const { record } = job;
    const occluders = options.occlusion === undefined ? undefined : writeOcclusion(query, options.occlusion);
    writeShape(job, options, vertices.count);
    if (occluders) {
      // Only what shares a cell with the shape can hide any of it.
      const margin = record[Field.Cell] + 1;
      const [minX, minY, maxX, maxY] = record.subarray(Field.MinX);
      narrowWindow(occluders, minX - margin, minY - margin, maxX + margin, maxY + margin);
    }
    offerTree(
      job,
      vertices,
      query.frustum,
      query.viewport,
      job.corners && !occluders ? POLYGON_TREE_SHARE : TREE_SHARE,
    );
    return job;
  },
};
