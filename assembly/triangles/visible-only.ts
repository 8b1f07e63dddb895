// The steps of `visibleOnly`, which marks the triangles that are seen and then keeps those.

import { listInShape } from '../operations/select';
import { Field } from '../record';
import { INDEX, Y } from '../sinks/fragments';
import { field } from '../tree/header';
import { Tree } from '../tree/layout';
import { markBlock } from '../tree/marks';
import { BLOCK, FRAGMENTS, integer, LIST, number, openRecord } from '../workspace';
import { coordinate, cornersOf, vertexOf } from './clip';

function isMarked(tree: usize, triangle: u32): u32 {
  return (load<u8>(field(tree, Tree.Marks) + (triangle >> 3)) >> <u8>(triangle & 7)) & 1;
}

/** Marks the triangles that have won a pixel inside the job's shape. The raster's pixels are all in the window. */
export function markWinners(job: usize): void {
  openRecord(job);
  const columns = integer(job, Field.Columns);
  const rows = integer(job, Field.Rows);
  let indices = integer(job, Field.Raster) + columns * rows * 4;
  for (let row: u32 = 0; row < rows; row++, indices += columns * 4) {
    for (let first: u32 = 0; first < columns; first += BLOCK) {
      const count = min(BLOCK, columns - first);
      const y = f32x4.splat(<f32>(number(job, Field.RasterY) + row));
      for (let i: u32 = 0; i < count; i += 4) {
        const at = job + FRAGMENTS + i * 4;
        v128.store(at, f32x4.add(f32x4.splat(<f32>(number(job, Field.RasterX) + first + i)), f32x4(0, 1, 2, 3)));
        v128.store(at, y, Y);
        // An empty pixel's -1 is that of a dropped fragment too.
        v128.store(at, v128.load(indices + (first + i) * 4), INDEX);
      }
      markBlock(
        integer(job, Field.Tree),
        job + LIST,
        listInShape(job, job + FRAGMENTS + count * 4, job + LIST, false),
        0,
      );
    }
  }
}

/** Writes each listed triangle's centroid in float64, or NaN if it is marked already. */
export function findCentroids(tree: usize, list: usize, count: u32, points: usize): void {
  const double = field(tree, Tree.Double) !== 0;
  for (const end = list + count * 4; list < end; list += 4, points += 24) {
    const corners = cornersOf(tree, load<u32>(list));
    for (let axis: u32 = 0; axis < 3; axis++) {
      let sum: f64 = isMarked(tree, load<u32>(list)) ? NaN : 0;
      for (let corner: u32 = 0; corner < 3; corner++) sum += coordinate(double, vertexOf(tree, corners, corner), axis);
      store<f64>(points + axis * 8, sum / 3);
    }
  }
}

/** Closes up a list to its marked triangles and those at the places in `seen`, clears the marks, and returns how many. */
export function keepMarked(tree: usize, list: usize, count: u32, seen: usize, seenCount: u32): u32 {
  for (const end = seen + seenCount * 4; seen < end; seen += 4) {
    const at = list + load<u32>(seen) * 4;
    markBlock(tree, at, at + 4, 0);
  }
  let kept = list;
  for (let at = list; at < list + count * 4; at += 4) {
    store<u32>(kept, load<u32>(at));
    kept += isMarked(tree, load<u32>(at)) * 4;
  }
  memory.fill(field(tree, Tree.Marks), 0, (field(tree, Tree.Count) >> 3) + 1);
  return (kept - list) / 4;
}
