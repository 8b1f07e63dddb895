// Lassoing in pure JS: as it is usually written, and with a grid like the kernel's.

import type { ScreenBounds } from 'nearplane';
import { type Floats, VIEWPORT } from '../scenes/cloud.js';
import { fresh } from './fresh.js';
import { type Consumer, fragmentLoop } from './queries.js';

function boxOf(polygon: Float64Array): ScreenBounds {
  const [xs, ys] = [0, 1].map((axis) => polygon.filter((_, i) => i % 2 === axis));
  return { minX: Math.min(...xs), minY: Math.min(...ys), maxX: Math.max(...xs), maxY: Math.max(...ys) };
}

/** The even-odd rule, over every edge. */
export function inPolygon(polygon: Float64Array, x: number, y: number): boolean {
  let inside = false;
  for (let i = 0, j = polygon.length - 2; i < polygon.length; j = i, i += 2) {
    const y0 = polygon[j + 1];
    const y1 = polygon[i + 1];
    if (y0 > y !== y1 > y && x < ((polygon[i] - polygon[j]) * (y - y0)) / (y1 - y0) + polygon[j]) inside = !inside;
  }
  return inside;
}

/** Appends to `out`, whose length so far is `found[0]`. */
function everyEdgeConsumer(
  polygon: Float64Array,
  out: Uint32Array,
  found: Int32Array,
  test: typeof inPolygon,
): Consumer {
  return (fragments, count) => {
    for (let at = 0; at < count * 4; at += 4) {
      if (test(polygon, fragments[at], fragments[at + 1])) out[found[0]++] = fragments[at + 3];
    }
  };
}

const SIZE = 256;

interface Grid {
  box: ScreenBounds;
  /** 0 outside, 1 inside, 2 on an edge. */
  cells: Uint8Array;
  /** For each row, the edges that pass it, four numbers each. */
  rows: number[][];
}

function buildGrid(polygon: Float64Array, { box, cells, rows }: Grid): void {
  const gridX = (x: number): number => ((x - box.minX) * SIZE) / (box.maxX - box.minX);
  const gridY = (y: number): number => ((y - box.minY) * SIZE) / (box.maxY - box.minY);
  const spans: number[] = [];
  const crossings = rows.map((): number[] => []);
  for (const row of rows) row.length = 0;
  for (let i = 0, j = polygon.length - 2; i < polygon.length; j = i, i += 2) {
    const [x0, y0, x1, y1] = [gridX(polygon[j]), gridY(polygon[j + 1]), gridX(polygon[i]), gridY(polygon[i + 1])];
    const xAt = (y: number): number => x0 + (x1 - x0) * Math.max(0, Math.min(1, (y - y0) / (y1 - y0) || 0));
    for (let row = Math.floor(Math.min(y0, y1)); row <= Math.min(SIZE - 1, Math.max(y0, y1)); row++) {
      rows[row].push(polygon[j], polygon[j + 1], polygon[i], polygon[i + 1]);
      spans.push(row, Math.min(xAt(row), xAt(row + 1)), Math.max(xAt(row), xAt(row + 1)));
      if (y0 > row + 0.5 !== y1 > row + 0.5) crossings[row].push(xAt(row + 0.5));
    }
  }
  cells.fill(0);
  crossings.forEach((xs, row) => {
    xs.sort((a, b) => a - b);
    for (let i = 0; i < xs.length; i += 2) cells.fill(1, row * SIZE + xs[i], row * SIZE + xs[i + 1]);
  });
  for (let i = 0; i < spans.length; i += 3)
    cells.fill(2, spans[i] * SIZE + spans[i + 1], spans[i] * SIZE + spans[i + 2] + 1);
}

function gridConsumer({ box, cells, rows }: Grid, out: Uint32Array, found: Int32Array): Consumer {
  const { minX, minY } = box;
  const size = rows.length;
  const scaleX = size / (box.maxX - minX);
  const scaleY = size / (box.maxY - minY);
  return (fragments, count) => {
    let next = found[0];
    for (let at = 0; at < count * 4; at += 4) {
      const x = fragments[at];
      const y = fragments[at + 1];
      const row = ((y - minY) * scaleY) | 0;
      let state = cells[row * size + (((x - minX) * scaleX) | 0)];
      if (state === 2) {
        state = 0;
        for (let e = 0, edges = rows[row]; e < edges.length; e += 4) {
          const y0 = edges[e + 1];
          const y1 = edges[e + 3];
          state ^= +(y0 > y !== y1 > y && x < ((edges[e + 2] - edges[e]) * (y - y0)) / (y1 - y0) + edges[e]);
        }
      }
      out[next] = fragments[at + 3];
      next += state;
    }
    found[0] = next;
  };
}

/** Both kinds reject by bounding box first. The grid is built anew in each call, as the kernel's is. */
export function lassoLoop(
  positions: Floats,
  polygon: Float64Array,
  kind: 'grid' | 'every edge',
): (m: Float64Array) => Uint32Array {
  const out = new Uint32Array(positions.length / 3);
  const found = new Int32Array(1);
  const grid: Grid = {
    box: boxOf(polygon),
    cells: new Uint8Array(SIZE * SIZE),
    rows: Array.from({ length: SIZE }, () => []),
  };
  const consumer =
    kind === 'grid' ? fresh(gridConsumer)(grid, out, found) : fresh(everyEdgeConsumer)(polygon, out, found, inPolygon);
  const sweep = fresh(fragmentLoop)(positions, VIEWPORT.width, VIEWPORT.height, grid.box, consumer);
  return (m) => {
    if (kind === 'grid') buildGrid(polygon, grid);
    found[0] = 0;
    sweep(m);
    return out.subarray(0, found[0]);
  };
}
