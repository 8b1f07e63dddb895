// The even-odd test, at a cost that does not grow with the number of corners.
//
// A grid covers the job's window, with cell (i, j) centred on grid coordinates (i, j). A cell
// knows the parity of the edges that pass wholly to its right at its centre's height, and lists
// the edges that touch it. Most cells list none, and one byte is the answer. In the others only
// the listed edges are tested, in float64.
//
// The table is: the corners, with the first repeated at the end; a list head a cell; a state byte
// a cell; and the lists' links, each an edge's address and the next link's.

import { PolygonBytes } from '../enums';
import { into, partOf, Region, restOf, startOf } from '../memory/region';
import { Polygon } from '../records/screen';
import { toLowBits } from '../simd/integers';
import { Workspace } from '../workspace/workspace';

/** Bits of a cell's state. */
export const ODD: u32 = 1;
export const TOUCHED: u32 = 2;

/** An edge touches the cells within this reach of it: half a cell, and room for rounding. */
const REACH: f64 = 0.5 + 1.0 / 64;

function cellsOf(polygon: Polygon): u32 {
  return polygon.gridSize * polygon.gridSize;
}

function headsOf(workspace: Workspace): Region {
  const table = workspace.tables.polygon;
  const polygon = workspace.job.polygon;
  return partOf(table, startOf(table) + (polygon.corners + 1) * PolygonBytes.Corner, cellsOf(polygon) * 4);
}

function statesOf(workspace: Workspace): Region {
  const cells = cellsOf(workspace.job.polygon);
  return partOf(workspace.tables.polygon, startOf(headsOf(workspace)) + cells * 4, cells);
}

function linksOf(workspace: Workspace): Region {
  return restOf(workspace.tables.polygon, startOf(statesOf(workspace)) + cellsOf(workspace.job.polygon));
}

function toGridX(polygon: Polygon, x: f64): f64 {
  return (x - polygon.x) * polygon.cellsPerPixelX;
}

function toGridY(polygon: Polygon, y: f64): f64 {
  return (y - polygon.y) * polygon.cellsPerPixelY;
}

function clamp(value: f64, low: f64, high: f64): f64 {
  return value < low ? low : value > high ? high : value;
}

/** Enters an edge in every row that it passes, and returns the next free link. */
function enterEdge(workspace: Workspace, edge: usize, link: usize): usize {
  const polygon = workspace.job.polygon;
  const size = <i32>polygon.gridSize;
  const heads = headsOf(workspace);
  const states = statesOf(workspace);
  const links = linksOf(workspace);
  const x0 = toGridX(polygon, load<f64>(edge));
  const y0 = toGridY(polygon, load<f64>(edge, 8));
  const x1 = toGridX(polygon, load<f64>(edge, 16));
  const y1 = toGridY(polygon, load<f64>(edge, 24));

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
      const state = startOf(states) + row * size + firstColumn - 1;
      store<u8>(into(states, state), load<u8>(state) ^ ODD);
    }
    for (let column = firstColumn; column <= lastColumn; column++, link += PolygonBytes.Link) {
      const cell = row * size + column;
      const head = startOf(heads) + cell * 4;
      const state = load<u8>(startOf(states) + cell);
      store<u32>(into(links, link), edge);
      store<u32>(into(links, link), state & TOUCHED ? load<u32>(head) : 0, 4);
      store<u32>(into(heads, head), link);
      store<u8>(into(states, startOf(states) + cell), state | TOUCHED);
    }
  }
  return link;
}

/** Builds the job's polygon table, which holds the corners already. */
export function indexPolygon(workspace: Workspace): void {
  const size = workspace.job.polygon.gridSize;
  const states = statesOf(workspace);
  memory.fill(into(states, startOf(states)), 0, size * size);

  let edge = startOf(workspace.tables.polygon);
  let link = startOf(linksOf(workspace));
  for (let left = workspace.job.polygon.corners; left > 0; left--, edge += PolygonBytes.Corner) {
    link = enterEdge(workspace, edge, link);
  }
  // Parity runs from right to left, eight cells a step.
  const odd = u64.MAX_VALUE / 0xff; // ODD in every byte
  for (let row = startOf(states); row < startOf(states) + size * size; row += size) {
    let carry: u64 = 0;
    for (let at = row + size - 8; at >= row; at -= 8) {
      const cells = load<u64>(at);
      let parity = cells & odd;
      parity ^= parity >> 8;
      parity ^= parity >> 16;
      parity ^= parity >> 32;
      parity ^= carry;
      store<u64>(into(states, at), (cells & ~odd) | parity);
      carry = (parity & 1) * odd;
    }
  }
}

/** Whether a point's parity differs from that of its cell's state. */
function differsFromCell(workspace: Workspace, x: f64, y: f64, cell: u32): bool {
  const polygon = workspace.job.polygon;
  const row = <f64>(cell >> ctz(polygon.gridSize));
  let differs = false;
  for (let link = load<u32>(startOf(headsOf(workspace)) + cell * 4); link !== 0; link = load<u32>(link, 4)) {
    const edge = load<u32>(link);
    const x0 = load<f64>(edge);
    const y0 = load<f64>(edge, 8);
    const x1 = load<f64>(edge, 16);
    const y1 = load<f64>(edge, 24);
    if (y0 > y !== y1 > y && x < ((x1 - x0) * (y - y0)) / (y1 - y0) + x0) differs = !differs;
    // The state counted the edges on the right at the row's centre, not at y. The two counts
    // differ only where a chain of those edges ends between the heights, at a listed edge's corner.
    if (x0 > x && y0 > y !== toGridY(polygon, y0) > row) differs = !differs;
    if (x1 > x && y1 > y !== toGridY(polygon, y1) > row) differs = !differs;
  }
  return differs;
}

/** Sets the index of each fragment outside the polygon to -1. */
export function dropOutsidePolygon(workspace: Workspace, count: u32): void {
  const polygon = workspace.job.polygon;
  const fragments = workspace.fragments;
  const states = startOf(statesOf(workspace));
  const left = f32x4.splat(<f32>polygon.x);
  const top = f32x4.splat(<f32>polygon.y);
  const scaleX = f32x4.splat(<f32>polygon.cellsPerPixelX);
  const scaleY = f32x4.splat(<f32>polygon.cellsPerPixelY);
  const size = i32x4.splat(polygon.gridSize);
  const low = i32x4.splat(polygon.gridSize - 1);
  for (let i: u32 = 0; i < count; i += 4) {
    const column = v128.and(toLowBits(f32x4.mul(f32x4.sub(fragments.x.vector(i), left), scaleX)), low);
    const row = v128.and(toLowBits(f32x4.mul(f32x4.sub(fragments.y.vector(i), top), scaleY)), low);
    fragments.cell.setVector(i, i32x4.add(i32x4.add(i32x4.mul(row, size), column), i32x4.splat(states)));
  }
  for (let i: u32 = 0; i < count; i++) {
    let state: u32 = load<u8>(fragments.cell[i]);
    if (state & TOUCHED) {
      state =
        (state & ODD) ^ <u32>differsFromCell(workspace, fragments.x[i], fragments.y[i], fragments.cell[i] - states);
    }
    fragments.index[i] = fragments.index[i] | (state - 1);
  }
}

function nearestLine(polygon: Polygon, line: f64): u32 {
  return <u32>(<i32>clamp(line + 0.5, 0, polygon.gridSize - 1));
}

/** The grid's column for an x in the window. */
export function columnOf(polygon: Polygon, x: f64): u32 {
  return nearestLine(polygon, toGridX(polygon, x));
}

export function rowOf(polygon: Polygon, y: f64): u32 {
  return nearestLine(polygon, toGridY(polygon, y));
}

/** The state that all the cells under a box share, or `TOUCHED` if they do not. */
export function stateOfBox(workspace: Workspace, minX: f64, minY: f64, maxX: f64, maxY: f64): u32 {
  const polygon = workspace.job.polygon;
  const size = polygon.gridSize;
  const left = columnOf(polygon, minX);
  const width = <i32>(columnOf(polygon, maxX) + 1 - left);
  const firstRow = startOf(statesOf(workspace)) + left;
  const last = firstRow + rowOf(polygon, maxY) * size;
  let row = firstRow + rowOf(polygon, minY) * size;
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
export function firstLink(workspace: Workspace, column: u32, row: u32): usize {
  const cell = row * workspace.job.polygon.gridSize + column;
  const state = load<u8>(startOf(statesOf(workspace)) + cell);
  return state & TOUCHED ? load<u32>(startOf(headsOf(workspace)) + cell * 4) : 0;
}

/** The even-odd test of one point in the window. */
export function isInPolygon(workspace: Workspace, x: f64, y: f64): bool {
  const polygon = workspace.job.polygon;
  const cell = rowOf(polygon, y) * polygon.gridSize + columnOf(polygon, x);
  const state = <u32>load<u8>(startOf(statesOf(workspace)) + cell);
  return ((state & ODD) !== 0) !== ((state & TOUCHED) !== 0 && differsFromCell(workspace, x, y, cell));
}
