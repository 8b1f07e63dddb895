// Sorts samples into a grid on screen, so that a triangle finds those under it as one run for each row.

import { carve } from '../memory/carve';
import { into, startOf } from '../memory/region';
import { clampLanes, toInteger } from '../simd/integers';
import { GridAxis, SampleGrid, SurfaceWorkspace } from '../workspace/surface-workspace';
import { SAMPLE_BYTES, sampleAt } from './samples';
import { carveTiles, clearTiles, TILE } from './tiles';

/** A triangle pays for each row that it touches, but hardly for a column, so cells are so many times as tall as wide. */
const TALL: f32 = 4;
/** The limit of a sample that has been hidden. No triangle is that near. */
export const HIDDEN: f32 = Infinity;
/** Samples in one call, so that engines can move to optimised code between calls. */
const CHUNK: u32 = 4096;

/** Room for a grid of up to so many samples, which has no more cells than that. */
export function carveGrid(workspace: SurfaceWorkspace, count: u32): void {
  const grid = workspace.grid;
  const columnBytes = (<u64>count * 4 + 16 + 63) & ~63;
  grid.starts = carve(workspace, (<u64>count + 2) * 4);
  grid.sorted = carve(workspace, 4 * columnBytes);
  grid.columnBytes = <usize>columnBytes;
  // A grid of a single row has the most.
  carveTiles(workspace, grid.tiles, <u64>count / TILE + 1);
}

/** The columns of four x, or the rows of four y. */
export function cellsOf(axis: GridAxis, at: v128): v128 {
  return toInteger(clampLanes(f32x4.mul(f32x4.sub(at, axis.least), axis.cellsPerPixel), axis.lastCell));
}

/** The address of the x of a cell's first sample. Its other parts are in the next three columns. */
export function startOfCell(grid: SampleGrid, cell: u32): usize {
  return load<u32>(startOf(grid.starts) + cell * 4);
}

function cellOfSample(grid: SampleGrid, sample: v128): u32 {
  const row = i32x4.extract_lane(inline.always(cellsOf(grid.y, sample)), 1);
  return row * grid.columns + i32x4.extract_lane(inline.always(cellsOf(grid.x, sample)), 0);
}

/** No cell is so small that float32 could not tell it from its neighbours. */
function extentOf(least: f32, greatest: f32): f32 {
  return max(greatest - least, max(abs(least), abs(greatest)) / 4096 + 1e-20);
}

function layAxis(axis: GridAxis, least: f32, greatest: f32, cells: u32): void {
  axis.least = f32x4.splat(least);
  axis.greatest = f32x4.splat(greatest);
  axis.cellsPerPixel = f32x4.splat((<f32>cells - 0.5) / extentOf(least, greatest));
  axis.lastCell = f32x4.splat(<f32>(cells - 1));
}

/**
 * Counts the samples of each cell, two cells on. Moving them then leaves each cell's start in its own place.
 * @noinline
 */
function countSamples(grid: SampleGrid, at: usize, end: usize): void {
  const starts = grid.starts;
  for (; at < end; at += SAMPLE_BYTES) {
    const count = startOf(starts) + (inline.always(cellOfSample(grid, v128.load(at))) + 2) * 4;
    store<u32>(into(starts, count), load<u32>(count) + 4);
  }
}

/** @noinline */
function moveSamples(grid: SampleGrid, at: usize, end: usize): void {
  const starts = grid.starts;
  const sorted = grid.sorted;
  const column = grid.columnBytes;
  for (; at < end; at += SAMPLE_BYTES) {
    const cursor = startOf(starts) + (inline.always(cellOfSample(grid, v128.load(at))) + 1) * 4;
    const to = load<u32>(cursor);
    store<u32>(into(starts, cursor), to + 4);
    store<u32>(into(sorted, to), load<u32>(at));
    store<u32>(into(sorted, to + column), load<u32>(at, 4));
    store<u32>(into(sorted, to + 2 * column), load<u32>(at, 8));
    store<u32>(into(sorted, to + 3 * column), load<u32>(at, 12));
  }
}

/** Fills the grid with some of the samples, whose least x and y, and then their greatest, are the lanes of `box`. */
export function fillGrid(workspace: SurfaceWorkspace, first: u32, count: u32, box: v128): void {
  const grid = workspace.grid;
  const minX = f32x4.extract_lane(box, 0);
  const minY = f32x4.extract_lane(box, 1);
  const maxX = f32x4.extract_lane(box, 2);
  const maxY = f32x4.extract_lane(box, 3);
  const shape = (TALL * extentOf(minX, maxX)) / extentOf(minY, maxY);
  grid.columns = max(1, min(count, <u32>sqrt(<f32>count * shape)));
  grid.rows = count / grid.columns;
  layAxis(grid.x, minX, maxX, grid.columns);
  layAxis(grid.y, minY, maxY, grid.rows);
  clearTiles(grid.tiles, grid.columns, grid.rows);

  const starts = grid.starts;
  const startsBytes = (grid.columns * grid.rows + 2) * 4;
  const end = sampleAt(workspace, first + count);
  const step = CHUNK * SAMPLE_BYTES;
  memory.fill(into(starts, startOf(starts)), 0, startsBytes);
  for (let at = sampleAt(workspace, first); at < end; at += step) countSamples(grid, at, min(end, at + step));
  for (let at = startOf(starts), start = startOf(grid.sorted); at < startOf(starts) + startsBytes; at += 4) {
    start += load<u32>(at);
    store<u32>(into(starts, at), start);
  }
  for (let at = sampleAt(workspace, first); at < end; at += step) moveSamples(grid, at, min(end, at + step));
  // A vector may start at the last sample.
  for (let part: usize = 0; part < 3; part++) {
    v128.store(into(grid.sorted, startOf(grid.sorted) + count * 4 + part * grid.columnBytes), f32x4.splat(HIDDEN));
  }
}

/**
 * Writes the grid's samples that are not hidden back to the list, from place `first` on, and returns how many.
 * @noinline
 */
export function emptyGrid(workspace: SurfaceWorkspace, first: u32): u32 {
  const grid = workspace.grid;
  const list = workspace.samples.list;
  const column = grid.columnBytes;
  const start = sampleAt(workspace, first);
  let to = start;
  for (let at = startOf(grid.sorted), end = startOfCell(grid, grid.columns * grid.rows); at < end; at += 4) {
    const limit = load<f32>(at + 2 * column);
    store<u32>(into(list, to), load<u32>(at));
    store<u32>(into(list, to), load<u32>(at + column), 4);
    store<f32>(into(list, to), limit, 8);
    store<u32>(into(list, to), load<u32>(at + 3 * column), 12);
    to += <usize>(limit !== HIDDEN) * SAMPLE_BYTES;
  }
  return (to - start) / SAMPLE_BYTES;
}

/** The least limit in a tile, or in a few more cells than that. */
export function leastLimitIn(grid: SampleGrid, column: u32, row: u32): f32 {
  const left = column * TILE;
  const width = min(TILE, grid.columns - left);
  let least = f32x4.splat(HIDDEN);
  for (let line = row * TILE, last = min(grid.rows, line + TILE); line < last; line++) {
    const cell = line * grid.columns + left;
    for (let at = startOfCell(grid, cell), end = startOfCell(grid, cell + width); at < end; at += 16) {
      least = f32x4.pmin(least, v128.load(at + 2 * grid.columnBytes));
    }
  }
  least = f32x4.pmin(least, v128.shuffle<f32>(least, least, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmin(least, v128.shuffle<f32>(least, least, 1, 0, 3, 2)), 0);
}
