// Writes a selection shape into a job record. Each narrows the record's window to its own box.

import { Field, PolygonBytes, Shape } from '../../assembly/record.js';
import { atLeast, finite, object, wrongNumber, wrongType } from '../arguments.js';
import type { Job } from './job.js';

/** A rectangle in pixels, edges included. A negative size, as from a drag up or left, is fine. */
export interface Rect {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A circle in pixels, edge included. */
export interface Circle {
  x: number;
  y: number;
  radius: number;
}

/** Past this, float64 could not place an edge in the right cells of the polygon's grid. */
const MAX_COORDINATE = 1e9;
const MIN_GRID = 8;
const MAX_GRID = 256;
/** The grid is made coarser until its lists fit in this. */
const MAX_LINKS = 2 ** 21;

export function narrowWindow(record: Float64Array, minX: number, minY: number, maxX: number, maxY: number): void {
  // Rounded as the kernel compares them, so the polygon's grid has one origin in both precisions.
  record[Field.MinX] = Math.fround(Math.max(record[Field.MinX], minX));
  record[Field.MinY] = Math.fround(Math.max(record[Field.MinY], minY));
  record[Field.MaxX] = Math.fround(Math.min(record[Field.MaxX], maxX));
  record[Field.MaxY] = Math.fround(Math.min(record[Field.MaxY], maxY));
}

export function writeRect(record: Float64Array, rect: Rect): void {
  const { x, y, width, height } = object('rect', rect, '{ x, y, width, height }');
  const otherX = finite('rect.x', x) + finite('rect.width', width);
  const otherY = finite('rect.y', y) + finite('rect.height', height);
  narrowWindow(record, Math.min(x, otherX), Math.min(y, otherY), Math.max(x, otherX), Math.max(y, otherY));
}

/** `prefix` goes before the names of the circle's fields in an error. */
export function writeCircle(record: Float64Array, { x, y, radius }: Circle, prefix: string): void {
  record[Field.Shape] = Shape.Circle;
  record[Field.CircleX] = finite(`${prefix}x`, x);
  record[Field.CircleY] = finite(`${prefix}y`, y);
  record[Field.CircleRadius] = atLeast(`${prefix}radius`, radius, 0);
  narrowWindow(record, x - radius, y - radius, x + radius, y + radius);
}

/** The corners, with the first repeated at the end. */
function readCorners(polygon: ArrayLike<number>): Float64Array {
  const length = typeof polygon === 'object' ? polygon?.length : undefined;
  if (length === undefined) throw wrongType('polygon', polygon, 'an array of x0, y0, x1, y1, …');
  const corners = new Float64Array(length + 2);
  for (let i = 0; i < length; i++) {
    const value = polygon[i];
    if (typeof value !== 'number' || !(Math.abs(value) <= MAX_COORDINATE)) {
      throw wrongNumber(`polygon[${i}]`, value, 'a finite number of pixels, within ±1e9');
    }
    corners[i] = value;
  }
  if (length < 6 || length % 2 !== 0) {
    throw wrongNumber('polygon.length', length, 'even and at least 6: an x and a y for each of three corners or more');
  }
  return corners.copyWithin(length, 0, 2);
}

/** `count` is the number of vertices, which decides how fine a grid is worth building. */
export function writePolygon(job: Job, polygon: ArrayLike<number>, count: number): void {
  const { record } = job;
  const corners = readCorners(polygon);
  const edges = corners.length / 2 - 1;
  let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 0; i < corners.length; i += 2) {
    minX = Math.min(minX, corners[i]);
    maxX = Math.max(maxX, corners[i]);
    minY = Math.min(minY, corners[i + 1]);
    maxY = Math.max(maxY, corners[i + 1]);
  }
  narrowWindow(record, minX, minY, maxX, maxY);
  const width = Math.max(1, record[Field.MaxX] - record[Field.MinX]);
  const height = Math.max(1, record[Field.MaxY] - record[Field.MinY]);

  // An edge is listed in a cell or so for each column that it passes, and up to three for each row.
  let sweeps = 0;
  for (let i = 0; i < edges * 2; i += 2) {
    sweeps += 2 * Math.min(1, Math.abs(corners[i + 2] - corners[i]) / width);
    sweeps += 3 * Math.min(1, Math.abs(corners[i + 3] - corners[i + 1]) / height);
  }
  let size = MAX_GRID;
  while (size > MIN_GRID && (size * size > count || sweeps * size > MAX_LINKS)) size /= 2;
  const links = Math.ceil(sweeps * size) + 8 * edges;

  record[Field.Shape] = Shape.Polygon;
  record[Field.Corners] = edges;
  record[Field.GridSize] = size;
  record[Field.GridScaleX] = (size - 1) / width;
  record[Field.GridScaleY] = (size - 1) / height;
  job.corners = corners;
  job.polygonBytes = (edges + 1) * PolygonBytes.Corner + size * size * PolygonBytes.Cell + links * PolygonBytes.Link;
}
