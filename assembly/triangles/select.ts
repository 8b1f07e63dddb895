// A surface's `select`: the tree takes most triangles whole, and the rest are clipped and tested.

import { Cover } from '../finish/cover';
import { Field } from '../record';
import { listMarksBlock, markRun } from '../tree/marks';
import { walk } from '../tree/search';
import { integer, isSet, number, openRecord, STAGE, setInteger } from '../workspace';
import { CORNER, clipBlock, loadTriangle, POLYGON, pixelOf, W } from './clip';
import { coverOfPolygon } from './overlap';
import { sortedCorners } from './triangle-tree';

/** The determinant of the triangle's x, y and w, which has the sign of its area on screen wherever its corners are. */
function windingOf(job: usize): f64 {
  let sum: f64 = 0;
  for (let i: u32 = 0, j: u32 = 1, k: u32 = 2; i < 3; j = k, k = i++) {
    const next = job + POLYGON + j * CORNER;
    const last = job + POLYGON + k * CORNER;
    sum +=
      load<f64>(job + POLYGON + i * CORNER, W) *
      (load<f64>(next) * load<f64>(last, 8) - load<f64>(next, 8) * load<f64>(last));
  }
  return sum;
}

function isSelectedBlock(job: usize, corners: usize): bool {
  const facing = number(job, Field.Facing);
  if (!loadTriangle(job, corners) || (facing !== 0 && !(windingOf(job) * facing > 0))) return false;
  const clipped = clipBlock(job);
  const enclosed = isSet(job, Field.Enclosed);
  if (enclosed ? clipped >= 0 : clipped === 0) return false;

  const count = abs(clipped);
  for (let i = 0; i < count; i++) v128.store(job + i * 16, pixelOf(job, job + POLYGON + i * CORNER), STAGE);
  v128.store(job + count * 16, v128.load(job, STAGE), STAGE);
  return coverOfPolygon(job, job + STAGE, job + STAGE + count * 16) >= (enclosed ? Cover.Whole : Cover.Part);
}

@unmanaged
class TriangleVisitor {
  @inline rank(_screen: usize): v128 {
    return f32x4.splat(0);
  }

  @inline whole(first: u32, count: u32): void {
    markRun(integer(changetype<usize>(this), Field.Tree), first, count);
  }

  @inline partly(first: u32, count: u32): void {
    const job = changetype<usize>(this);
    const tree = integer(job, Field.Tree);
    for (let place = first; place < first + count; place++) {
      if (isSelectedBlock(job, sortedCorners(tree, place))) markRun(tree, place, 1);
    }
  }
}

/** Lists the selected triangles, and returns how many. `output` needs room for four more. */
export function selectTriangles(job: usize, output: usize): u32 {
  openRecord(job);
  setInteger(job, Field.Projects, integer(job, Field.Shape));
  setInteger(job, Field.TakesWhole, <u32>(number(job, Field.Facing) === 0));
  walk<TriangleVisitor>(job, 0);
  return (listMarksBlock(job, integer(job, Field.Tree), output) - output) / 4;
}
