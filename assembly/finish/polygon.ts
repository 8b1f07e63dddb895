// The even-odd test, at a cost that does not grow with the number of corners.
//
// A grid covers the job's window, with cell (i, j) centred on grid coordinates (i, j). A cell
// knows the parity of the edges that pass wholly to its right at its centre's height, and lists
// the edges that touch it. Most cells list none, and one byte is the answer. In the others only
// the listed edges are tested, in float64.
//
// The table is: the corners, with the first repeated at the end; a list head a cell; a state byte
// a cell; and the lists' links, each an edge's address and the next link's.

import { Field, PolygonBytes } from '../record';
import { CELL, INDEX, Y } from '../sinks/fragments';
import { integer, number, openRecord, splat } from '../workspace';

/** Bits of a cell's state. */
export const ODD: u32 = 1;
export const TOUCHED: u32 = 2;

/** An edge touches the cells within this reach of it: half a cell, and room for rounding. */
const REACH: f64 = 0.5 + 1.0 / 64;

function headsOf(job: usize): usize {
  return integer(job, Field.Polygon) + (integer(job, Field.Corners) + 1) * PolygonBytes.Corner;
}

function statesOf(job: usize): usize {
  const size = integer(job, Field.GridSize);
  return headsOf(job) + size * size * 4;
}

function toGridX(job: usize, x: f64): f64 {
  return (x - number(job, Field.MinX)) * number(job, Field.GridScaleX);
}

function toGridY(job: usize, y: f64): f64 {
  return (y - number(job, Field.MinY)) * number(job, Field.GridScaleY);
}

function clamp(value: f64, low: f64, high: f64): f64 {
  return value < low ? low : value > high ? high : value;
}

/** Enters an edge in every row that it passes, and returns the next free link. */
function enterEdge(job: usize, edge: usize, link: usize): usize {
  const size = <i32>integer(job, Field.GridSize);
  const heads = headsOf(job);
  const states = statesOf(job);
  const x0 = toGridX(job, load<f64>(edge));
  const y0 = toGridY(job, load<f64>(edge, 8));
  const x1 = toGridX(job, load<f64>(edge, 16));
  const y1 = toGridY(job, load<f64>(edge, 24));

  const lastRow = <i32>clamp(floor(max(y0, y1) + REACH), -1, size - 1);
  for (let row = <i32>clamp(ceil(min(y0, y1) - REACH), 0, size); row <= lastRow; row++) {
    // The stretch of the edge that is within reach of this row.
    const level = y0 === y1;
    const xA = level ? x0 : x0 + (x1 - x0) * clamp((row - REACH - y0) / (y1 - y0), 0, 1);
    const xB = level ? x1 : x0 + (x1 - x0) * clamp((row + REACH - y0) / (y1 - y0), 0, 1);
    const firstColumn = <i32>clamp(ceil(min(xA, xB) - REACH), 0, size);
    const lastColumn = <i32>clamp(floor(max(xA, xB) + REACH), -1, size - 1);

    // The cells to the left have this edge on their right. Only the last is marked here;
    // `indexPolygon` carries the mark along the row.
    if (firstColumn > 0 && y0 > row !== y1 > row) {
      const state = states + row * size + firstColumn - 1;
      store<u8>(state, load<u8>(state) ^ ODD);
    }
    for (let column = firstColumn; column <= lastColumn; column++, link += PolygonBytes.Link) {
      const cell = row * size + column;
      const state = load<u8>(states + cell);
      store<u32>(link, edge);
      store<u32>(link, state & TOUCHED ? load<u32>(heads + cell * 4) : 0, 4);
      store<u32>(heads + cell * 4, link);
      store<u8>(states + cell, state | TOUCHED);
    }
  }
  return link;
}

/** Builds the job's polygon table, which holds the corners already. */
export function indexPolygon(job: usize): void {
  openRecord(job);
  const size = integer(job, Field.GridSize);
  const states = statesOf(job);
  const end = states + size * size;
  memory.fill(states, 0, size * size);

  let edge: usize = integer(job, Field.Polygon);
  let link = end;
  for (let left = integer(job, Field.Corners); left > 0; left--, edge += PolygonBytes.Corner) {
    link = enterEdge(job, edge, link);
  }
  // Parity runs from right to left, eight cells a step.
  const odd = u64.MAX_VALUE / 0xff; // ODD in every byte
  for (let row = states; row < end; row += size) {
    let carry: u64 = 0;
    for (let at = row + size - 8; at >= row; at -= 8) {
      const cells = load<u64>(at);
      let parity = cells & odd;
      parity ^= parity >> 8;
      parity ^= parity >> 16;
      parity ^= parity >> 32;
      parity ^= carry;
      store<u64>(at, (cells & ~odd) | parity);
      carry = (parity & 1) * odd;
    }
  }
}

/** Whether a point's parity differs from that of its cell's state. */
function differsFromCell(job: usize, x: f64, y: f64, cell: u32): bool {
  const row = <f64>(cell >> ctz(integer(job, Field.GridSize)));
  let differs = false;
  for (let link = load<u32>(headsOf(job) + cell * 4); link !== 0; link = load<u32>(link, 4)) {
    const edge = load<u32>(link);
    const x0 = load<f64>(edge);
    const y0 = load<f64>(edge, 8);
    const x1 = load<f64>(edge, 16);
    const y1 = load<f64>(edge, 24);
    if (y0 > y !== y1 > y && x < ((x1 - x0) * (y - y0)) / (y1 - y0) + x0) differs = !differs;
    // The state counted the edges on the right at the row's centre, not at y. The two counts
    // differ only where a chain of those edges ends between the heights, at a listed edge's corner.
    if (x0 > x && y0 > y !== toGridY(job, y0) > row) differs = !differs;
    if (x1 > x && y1 > y !== toGridY(job, y1) > row) differs = !differs;
  }
  return differs;
}

/** The nearest column or row, in the low bits: adding 1.5 × 2²³ rounds it and leaves it there. */
function nearest(pixel: v128, min: v128, scale: v128): v128 {
  return f32x4.add(f32x4.mul(f32x4.sub(pixel, min), scale), f32x4.splat(12582912));
}

/** Sets the index of each fragment outside the polygon to -1. */
export function dropOutsidePolygon(job: usize, start: usize, end: usize): void {
  const size = integer(job, Field.GridSize);
  const states = statesOf(job);
  const low = i32x4.splat(size - 1);
  for (let at = start; at < end; at += 16) {
    const column = v128.and(nearest(v128.load(at), splat(job, Field.MinX), splat(job, Field.GridScaleX)), low);
    const row = v128.and(nearest(v128.load(at, Y), splat(job, Field.MinY), splat(job, Field.GridScaleY)), low);
    v128.store(at, i32x4.add(i32x4.mul(row, i32x4.splat(size)), column), CELL);
  }
  for (let at = start; at < end; at += 4) {
    let state: u32 = load<u8>(states + load<u32>(at, CELL));
    if (state & TOUCHED)
      state = (state & ODD) ^ <u32>differsFromCell(job, load<f32>(at), load<f32>(at, Y), load<u32>(at, CELL));
    store<u32>(at, load<u32>(at, INDEX) | (state - 1), INDEX);
  }
}

/** The column or row of a coordinate in the window. */
export function gridLine(job: usize, axis: u32, pixel: f64): u32 {
  const line = (pixel - number(job, Field.MinX + axis)) * number(job, Field.GridScaleX + axis) + 0.5;
  return <u32>(<i32>clamp(line, 0, integer(job, Field.GridSize) - 1));
}

/** The state that all the cells under a box share, or `TOUCHED` if they do not. */
export function stateOfBox(job: usize, minX: f64, minY: f64, maxX: f64, maxY: f64): u32 {
  const size = integer(job, Field.GridSize);
  const left = gridLine(job, 0, minX);
  const width = <i32>(gridLine(job, 0, maxX) + 1 - left);
  const last = statesOf(job) + gridLine(job, 1, maxY) * size + left;
  let row = statesOf(job) + gridLine(job, 1, minY) * size + left;
  const state = <u32>load<u8>(row);
  for (; row <= last && state < TOUCHED; row += size) {
    for (let done = 0; done < width; done += 16) {
      const differing = i8x16.bitmask(i8x16.ne(v128.load(row + done), i8x16.splat(<i8>state)));
      if (ctz(differing) < min(16, width - done)) return TOUCHED;
    }
  }
  return min(state, TOUCHED);
}

/** The first link of the edges that touch a cell, or 0. */
export function firstLink(job: usize, column: u32, row: u32): usize {
  const cell = row * integer(job, Field.GridSize) + column;
  return load<u8>(statesOf(job) + cell) & TOUCHED ? load<u32>(headsOf(job) + cell * 4) : 0;
}

/** The even-odd test of one point in the window. */
export function isInPolygon(job: usize, x: f64, y: f64): bool {
  const cell = gridLine(job, 1, y) * integer(job, Field.GridSize) + gridLine(job, 0, x);
  const state = <u32>load<u8>(statesOf(job) + cell);
  return ((state & ODD) !== 0) !== ((state & TOUCHED) !== 0 && differsFromCell(job, x, y, cell));
}
