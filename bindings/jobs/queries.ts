// Jobs for the questions asked of a screen: select, pick, depthMap and screenBounds.

import { Field, Operation } from '../../assembly/record.js';
import { atLeast, finite, object, wholeNumber } from '../arguments.js';
import { type ConventionOptions, readConvention } from '../matrices/convention.js';
import type { MatrixLike } from '../matrices/matrix.js';
import { readCamera } from './camera.js';
import { type ArrayJob, type Job, startRecord } from './job.js';
import type { Packing } from './positions.js';
import { type Circle, narrowWindow, type Rect, writeCircle, writePolygon, writeRect } from './shapes.js';
import { SLACK, writeFrustumView } from './view.js';
import { readViewport, type Screen, type Viewport } from './viewport.js';

/** Options of `screenBounds`, which the other screen queries extend. */
export interface ScreenOptions extends ConventionOptions {
  viewport: Viewport;
}

/** Keeps only the vertices near the front of their part of the screen. */
export interface Occlusion {
  /** The side of the square cells that the viewport is cut into, in pixels: 1 or more. */
  cell: number;
  /** How far behind its cell's nearest vertex a vertex may be, in the units of `depthMap`. */
  tolerance: number;
}

/** Options of `select`. Give one of `rect`, `circle` and `polygon`. */
export interface SelectOptions extends ScreenOptions {
  rect?: Rect;
  circle?: Circle;
  /** `[x0, y0, x1, y1, …]` in pixels, filled by the even-odd rule. It closes by itself. */
  polygon?: ArrayLike<number>;
  occlusion?: Occlusion;
  /** Where to write. It needs room for every vertex, and the result is a view of its start. */
  out?: Uint32Array;
}

/** Options of `pick`: a point and a radius round it, in pixels. */
export interface PickOptions extends ScreenOptions, Circle {}

/** Options of `depthMap`. The viewport's size must be whole, and at most 2²⁵ pixels in all. */
export interface DepthMapOptions extends ScreenOptions {
  /** Where to write: an element a pixel in each array. */
  out?: DepthMap;
}

/** The nearest vertex in each pixel, row by row from the viewport's origin. */
export interface DepthMap {
  /** w for a perspective, or 0 (near) to 1 (far) for an orthographic matrix. Infinity if empty. */
  depth: Float32Array;
  /** The vertex's index, the lowest in a tie. -1 if empty. */
  index: Int32Array;
}

/** A box in pixels. */
export interface ScreenBounds {
  minX: number;
  minY: number;
  maxX: number;
  maxY: number;
}

/** Holds 7680 × 4320, in 268 MB. */
const MAX_CELLS = 2 ** 25;
/** The kernel counts columns and rows in float32. */
const MAX_SIDE = 2 ** 23;

/** Starts a query whose window is the whole frustum. */
function start(operation: Operation, packing: Packing, matrix: MatrixLike, options: ScreenOptions): [Job, Screen] {
  const frame = readConvention(object('options', options, '{ viewport }').convention);
  const camera = readCamera(matrix, frame, packing);
  const screen = readViewport(options.viewport);
  const { x, y, width, height } = screen;
  const record = startRecord(operation, packing);
  writeFrustumView(record, Field.View, camera, frame, screen);
  record[Field.MinX] = x - (width * SLACK) / 2;
  record[Field.MinY] = y - (height * SLACK) / 2;
  record[Field.MaxX] = x + width * (1 + SLACK / 2);
  record[Field.MaxY] = y + height * (1 + SLACK / 2);
  return [{ record, polygonBytes: 0, cells: 0 }, screen];
}

function writeRaster(job: Job, screen: Screen, cell: number, columns: number, rows: number, mend: string): void {
  if (columns * rows > MAX_CELLS || Math.max(columns, rows) > MAX_SIDE) {
    throw new RangeError(
      `viewport is ${screen.width} × ${screen.height}, which makes ${columns} × ${rows} cells, but the limit is ${MAX_CELLS} in all and ${MAX_SIDE} a side. Use ${mend}.`,
    );
  }
  job.cells = columns * rows;
  job.record[Field.RasterX] = screen.x;
  job.record[Field.RasterY] = screen.y;
  job.record[Field.Cell] = cell;
  job.record[Field.Columns] = columns;
  job.record[Field.Rows] = rows;
}

export function planSelect(packing: Packing, matrix: MatrixLike, options: SelectOptions): ArrayJob<'select'> {
  const [job, screen] = start(Operation.Select, packing, matrix, options);
  const { record } = job;
  const { rect, circle, polygon, occlusion } = options;
  const shapes = [rect, circle, polygon].filter((shape) => shape !== undefined).length;
  if (shapes !== 1) throw new TypeError(`options has ${shapes} shapes, but it must have one: rect, circle or polygon.`);

  if (occlusion !== undefined) {
    const { cell, tolerance } = object('occlusion', occlusion, '{ cell, tolerance }');
    atLeast('occlusion.cell', finite('occlusion.cell', cell), 1);
    record[Field.Tolerance] = atLeast('occlusion.tolerance', tolerance, 0);
    // A vertex on the right or bottom edge is in the frustum, so it needs a cell too.
    const across = (pixels: number): number => Math.floor(pixels / cell) + 1;
    writeRaster(job, screen, cell, across(screen.width), across(screen.height), 'a larger occlusion.cell');
    job.occluders = record.slice();
    job.occluders[Field.Operation] = Operation.Draw;
  }

  if (rect !== undefined) writeRect(record, rect);
  if (circle !== undefined) writeCircle(record, object('circle', circle, '{ x, y, radius }'), 'circle.');
  if (polygon !== undefined) writePolygon(job, polygon, packing.count);

  if (job.occluders) {
    // Only what shares a cell with the shape can hide any of it.
    const margin = record[Field.Cell] + 1;
    narrowWindow(
      job.occluders,
      record[Field.MinX] - margin,
      record[Field.MinY] - margin,
      record[Field.MaxX] + margin,
      record[Field.MaxY] + margin,
    );
  }
  return { ...job, kind: 'select', width: 1 };
}

/** The largest float32 below a number, or the one before it. */
function justBelow(value: number): number {
  return Math.fround(value - Math.max(Math.abs(value) * 2 ** -24 * 1.0000001, 2 ** -149));
}

export function planDepthMap(packing: Packing, matrix: MatrixLike, options: DepthMapOptions): Job {
  const [job, screen] = start(Operation.Draw, packing, matrix, options);
  const columns = wholeNumber('viewport.width', screen.width, 1);
  const rows = wholeNumber('viewport.height', screen.height, 1);
  writeRaster(job, screen, 1, columns, rows, 'a smaller one');
  // The right and bottom edges belong to the pixels beyond them.
  job.record[Field.MaxX] = justBelow(screen.x + columns);
  job.record[Field.MaxY] = justBelow(screen.y + rows);
  return job;
}

export function planPick(packing: Packing, matrix: MatrixLike, options: PickOptions): Job {
  const [job] = start(Operation.Pick, packing, matrix, options);
  writeCircle(job.record, options, '');
  job.record.set([Infinity, -1], Field.Summary);
  return job;
}

/** The answer to a pick, from the summaries of its ranges. */
export function joinPicks(summaries: readonly Float64Array[]): number {
  let [nearest, picked] = [Infinity, -1];
  for (const [depth, index] of summaries) {
    if (depth < nearest || (depth === nearest && index < picked)) [nearest, picked] = [depth, index];
  }
  return picked;
}

export function planBounds(packing: Packing, matrix: MatrixLike, options: ScreenOptions): Job {
  const [job] = start(Operation.Bounds, packing, matrix, options);
  job.record.set([Infinity, Infinity, -Infinity, -Infinity], Field.Summary);
  return job;
}

export function joinBounds(summaries: readonly Float64Array[]): ScreenBounds | null {
  // Adding 0 turns -0 into 0: which of the two a range keeps depends on their order.
  const edge = (side: number): number => (side < 2 ? Math.min : Math.max)(...summaries.map((each) => each[side])) + 0;
  return edge(0) === Infinity ? null : { minX: edge(0), minY: edge(1), maxX: edge(2), maxY: edge(3) };
}
