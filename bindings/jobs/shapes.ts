// Writes a selection shape into a query. Each narrows the query's window to its own box.

import { PolygonBytes, Shape } from '../../assembly/enums.js';
import type { WindowValues } from '../../build/records.js';
import { type PointLike, packPoints } from '../arguments/plain-points.js';
import { atLeast, finite, object, wrongNumber, wrongType } from '../checks/values.js';
import { narrowWindow, type Query } from './query.js';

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

/** What a shape is written to. */
type Area = Pick<Query, 'job' | 'window'>;

type Polygon = ArrayLike<number> | readonly PointLike[];

/** A shape on screen, in pixels. Give one of the three. */
export interface ShapeOptions {
  rect?: Rect;
  circle?: Circle;
  /** `[x0, y0, x1, y1, …]`, or an array of `[x, y]` or `{ x, y }`, filled by the even-odd rule. It closes by itself. */
  polygon?: Polygon;
}

/** How often an outline may cross its own box, which counts as at least so many pixels a side. */
const MAX_CROSSINGS = 10_000;
const SMALLEST_BOX = 64;
/** Past this, float64 could not place an edge in the right cells of the polygon's grid. */
const MAX_COORDINATE = 1e9;
const MIN_GRID = 8;
const MAX_GRID = 256;
/** The grid is made coarser until its lists fit in this. */
const MAX_LINKS = 2 ** 21;

function writeRect(window: WindowValues, rect: Rect): void {
  const { x, y, width, height } = object('rect', rect, '{ x, y, width, height }');
  const otherX = finite('rect.x', x) + finite('rect.width', width);
  const otherY = finite('rect.y', y) + finite('rect.height', height);
  narrowWindow(window, Math.min(x, otherX), Math.min(y, otherY), Math.max(x, otherX), Math.max(y, otherY));
}

/** `prefix` goes before the names of the circle's fields in an error. */
export function writeCircle({ job, window }: Area, { x, y, radius }: Circle, prefix: string): void {
  const { circle } = job.record;
  job.record.shape = Shape.Circle;
  circle.x = finite(`${prefix}x`, x);
  circle.y = finite(`${prefix}y`, y);
  circle.radius = atLeast(`${prefix}radius`, radius, 0);
  narrowWindow(window, x - radius, y - radius, x + radius, y + radius);
}

/** The corners, with the first repeated at the end. */
function readCorners(polygon: Polygon): Float64Array {
  if (typeof polygon !== 'object' || typeof polygon?.length !== 'number') {
    throw wrongType('polygon', polygon, 'an array of x0, y0, x1, y1, …, or of [x, y] or { x, y }');
  }
  const corners = packPoints('polygon', polygon, 2, 2);
  const length = corners.length - 2;
  for (let i = 0; i < length; i++) {
    if (Math.abs(corners[i]) <= MAX_COORDINATE) continue;
    const name = length === polygon.length ? `polygon[${i}]` : `The ${'xy'[i & 1]} of polygon[${i >> 1}]`;
    throw wrongNumber(name, corners[i], 'a finite number of pixels, within ±1e9');
  }
  if (length % 2 !== 0) throw wrongNumber('polygon.length', length, 'even: an x and a y for each corner');
  return corners.copyWithin(length, 0, 2);
}

/** Refuses a scribble so dense that every vertex would be tested against thousands of edges. */
function checkOutline(corners: Float64Array, window: WindowValues): void {
  let outline = 0;
  let across = 0;
  for (let axis = 0; axis < 2; axis++) {
    const low = axis === 0 ? window.minX : window.minY;
    const high = Math.max(low, axis === 0 ? window.maxX : window.maxY);
    const inWindow = (i: number): number => Math.min(high, Math.max(low, corners[i]));
    for (let i = axis + 2; i < corners.length; i += 2) outline += Math.abs(inWindow(i) - inWindow(i - 2));
    across += Math.max(SMALLEST_BOX, high - low);
  }
  if (outline <= MAX_CROSSINGS * across) return;
  throw new RangeError(
    `polygon's outline crosses its own box ${Math.ceil(outline / across)} times, but the limit is ${MAX_CROSSINGS}. Check that its corners are in order along the outline.`,
  );
}

/** `count` is the number of vertices, which decides how fine a grid is worth building. */
function writePolygon({ job, window }: Area, polygon: Polygon, count: number): void {
  const corners = readCorners(polygon);
  const edges = corners.length / 2 - 1;
  if (edges < 3) {
    // A click encloses nothing, and neither does a window that ends before it starts.
    narrowWindow(window, window.maxX + 1, -Infinity, window.minX - 1, Infinity);
    return;
  }
  let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 0; i < corners.length; i += 2) {
    minX = Math.min(minX, corners[i]);
    maxX = Math.max(maxX, corners[i]);
    minY = Math.min(minY, corners[i + 1]);
    maxY = Math.max(maxY, corners[i + 1]);
  }
  narrowWindow(window, minX, minY, maxX, maxY);
  if (edges > MAX_CROSSINGS) checkOutline(corners, window);
  const width = Math.max(1, window.maxX - window.minX);
  const height = Math.max(1, window.maxY - window.minY);

  // An edge is listed in a cell or so for each column that it passes, and up to three for each row.
  let sweeps = 0;
  for (let i = 0; i < edges * 2; i += 2) {
    sweeps += 2 * Math.min(1, Math.abs(corners[i + 2] - corners[i]) / width);
    sweeps += 3 * Math.min(1, Math.abs(corners[i + 3] - corners[i + 1]) / height);
  }
  let size = MAX_GRID;
  while (size > MIN_GRID && (size * size > count || sweeps * size > MAX_LINKS)) size /= 2;
  const links = Math.ceil(sweeps * size) + 8 * edges;

  job.record.shape = Shape.Polygon;
  job.record.polygon.write({
    corners: edges,
    gridSize: size,
    x: window.minX,
    y: window.minY,
    cellsPerPixelX: (size - 1) / width,
    cellsPerPixelY: (size - 1) / height,
  });
  job.corners = corners;
  job.polygonBytes = (edges + 1) * PolygonBytes.Corner + size * size * PolygonBytes.Cell + links * PolygonBytes.Link;
}

/** `count` is the number of vertices or triangles that the shape will be tested against. */
export function writeShape(query: Area, { rect, circle, polygon }: ShapeOptions, count: number): void {
  const shapes = [rect, circle, polygon].filter((shape) => shape !== undefined).length;
  if (shapes !== 1) throw new TypeError(`options has ${shapes} shapes, but it must have one: rect, circle or polygon.`);
  if (rect !== undefined) writeRect(query.window, rect);
  if (circle !== undefined) writeCircle(query, object('circle', circle, '{ x, y, radius }'), 'circle.');
  if (polygon !== undefined) writePolygon(query, polygon, count);
}
