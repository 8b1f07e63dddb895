// The even-odd test, at a cost that does not grow with the number of corners.
//
// A grid covers the job's window, with cell (i, j) centred on grid coordinates (i, j). A cell
// knows the parity of the edges that pass wholly to its right at its centre's height, and lists
// the edges that touch it. Most cells list none, and one byte is the answer. In the others only
// the listed edges are tested, in float64.
//
// The table is: the corners, with the first repeated at the end; a list head a cell; a state byte
// a cell; and the lists' links, each an edge's address and the next link's.

import { Field, PolygonBytes } from './record';
import { integer, number, splat } from './workspace';

/** Bits of a cell's state, far enough apart that four states shift into one number. */
const ODD: u32 = 1;
const TOUCHED: u32 = 16;

/** An edge touches the cells within this reach of it: half a cell, and room for rounding. */
const REACH: f64 = 0.5 + 1.0 / 64;

function headsOf(job: usize): usize {
  return integer(job, Field.Polygon) + (integer(job, Field.Corners) + 1) * PolygonBytes.Corner;
}

export function statesOf(job: usize): usize {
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
export function differsFromCell(job: usize, cell: u32, x: f64, y: f64): bool {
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

/** The nearest column or row, as an integer. */
function nearest(job: usize, pixel: v128, min: u32, scale: u32, size: u32): v128 {
  const exact = f32x4.mul(f32x4.sub(pixel, splat(job, min)), splat(job, scale));
  // Adding 1.5 × 2²³ leaves the rounded value in the low bits.
  return v128.and(f32x4.add(exact, f32x4.splat(12582912)), i32x4.splat(size - 1));
}

function stateOf(states: usize, cell: u32): u32 {
  return load<u8>(states + cell);
}

/** A bit for each of four points in the window that is inside the polygon. */
export function inPolygon(job: usize, states: usize, size: u32, xAt: usize, yAt: usize): u32 {
  const column = inline.always(nearest(job, v128.load(xAt), Field.MinX, Field.GridScaleX, size));
  const row = inline.always(nearest(job, v128.load(yAt), Field.MinY, Field.GridScaleY, size));
  const cells = i32x4.add(i32x4.shl(row, ctz(size)), column);
  const cell0 = i32x4.extract_lane(cells, 0);
  const cell1 = i32x4.extract_lane(cells, 1);
  const cell2 = i32x4.extract_lane(cells, 2);
  const cell3 = i32x4.extract_lane(cells, 3);
  let bits =
    stateOf(states, cell0) |
    (stateOf(states, cell1) << 1) |
    (stateOf(states, cell2) << 2) |
    (stateOf(states, cell3) << 3);

  for (let touched = bits / TOUCHED; touched !== 0; touched &= touched - 1) {
    const lane = ctz(touched);
    const cell = lane < 2 ? (lane === 0 ? cell0 : cell1) : lane === 2 ? cell2 : cell3;
    const differs = differsFromCell(job, cell, load<f32>(xAt + lane * 4), load<f32>(yAt + lane * 4));
    bits ^= (<u32>differs) << lane;
  }
  return bits & 15;
}
