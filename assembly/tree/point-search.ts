// Runs a query on a static mesh's tree. The leaves go through the same loops as any mesh's vertices.

import { Field, Opcode } from '../record';
import { runBlock } from '../run';
import { BLOCK, integer, isSet, LIST, number, openRecord, setInteger, splat } from '../workspace';
import { field, vertexBytes } from './header';
import { Tree } from './layout';
import { listMarksBlock, markBlock, markRun } from './marks';
import { walk } from './search';

/** Once an eighth of a mesh has been tested, boxes are plainly not helping, and so many vertices go at a time. */
const COARSE: u32 = 4096;

function opcodeOf(job: usize): Opcode {
  return <Opcode>integer(job, Field.Opcode);
}

function makesList(job: usize): bool {
  return opcodeOf(job) === Opcode.Cull || opcodeOf(job) === Opcode.Select;
}

function found(job: usize, slot: u32): v128 {
  return f32x4.splat(<f32>number(job, Field.Summary + slot));
}

/** Ranks that keep the order of `values`, and are above 0 for those above `limit`. */
function leastFirst(values: v128, limit: v128): v128 {
  const ranks = f32x4.div(f32x4.splat(-1), f32x4.pmax(f32x4.splat(1e-30), values));
  return v128.bitselect(f32x4.splat(1), ranks, f32x4.gt(values, limit));
}

/** How far the circle's centre is outside the boxes along an axis, squared. */
function gapSquared(job: usize, screen: usize, axis: u32): v128 {
  const centre = splat(job, Field.CircleX + axis);
  const before = f32x4.sub(v128.load(screen + axis * 16), centre);
  const gap = f32x4.pmax(f32x4.pmax(f32x4.splat(0), before), f32x4.sub(centre, v128.load(screen + axis * 16, 32)));
  return f32x4.mul(gap, gap);
}

/** Tests a run of the sorted vertices, or only counts them while the search is being costed. */
function testRun(job: usize, first: u32, count: u32): void {
  const tree = integer(job, Field.Tree);
  setInteger(job, Field.Visited, integer(job, Field.Visited) + count);
  if (!isSet(job, Field.Order)) return;
  if (integer(job, Field.Visited) > field(tree, Tree.Count) / 8) setInteger(job, Field.Grain, COARSE);
  for (const end = first + count; first < end; first += BLOCK) {
    const input = field(tree, Tree.Sorted) + first * vertexBytes(tree);
    const listed = runBlock(job, input, job + LIST, first, (min(BLOCK, end - first) + 3) & ~3);
    markBlock(tree, job + LIST, listed, integer(job, Field.Base));
  }
}

@unmanaged
class PointVisitor {
  @inline rank(screen: usize): v128 {
    const job = changetype<usize>(this);
    const opcode = opcodeOf(job);
    if (opcode === Opcode.Pick) return leastFirst(v128.load(screen, 64), found(job, 0));
    if (opcode === Opcode.Snap) {
      // `snap` rounds its distances, and so may prefer a vertex that is a hair further.
      const distance = f32x4.sqrt(f32x4.add(gapSquared(job, screen, 0), gapSquared(job, screen, 1)));
      return leastFirst(distance, f32x4.add(f32x4.mul(found(job, 0), f32x4.splat(1.00001)), f32x4.splat(0.01)));
    }
    if (opcode !== Opcode.Bounds) return f32x4.splat(0);
    // How far each box stays within the bounds so far.
    const before = f32x4.pmin(
      f32x4.sub(v128.load(screen), found(job, 0)),
      f32x4.sub(v128.load(screen, 16), found(job, 1)),
    );
    const after = f32x4.pmin(
      f32x4.sub(found(job, 2), v128.load(screen, 32)),
      f32x4.sub(found(job, 3), v128.load(screen, 48)),
    );
    return f32x4.pmin(before, after);
  }

  @inline whole(first: u32, count: u32): void {
    const job = changetype<usize>(this);
    if (makesList(job) && isSet(job, Field.Order)) markRun(integer(job, Field.Tree), first, count);
    else testRun(job, first, count);
  }

  @inline partly(first: u32, count: u32): void {
    const job = changetype<usize>(this);
    testRun(job, first, isSet(job, Field.Order) ? count : 2 * count);
  }
}

function open(job: usize): usize {
  openRecord(job);
  const opcode = opcodeOf(job);
  const ranks = opcode === Opcode.Pick || opcode === Opcode.Snap || opcode === Opcode.Bounds;
  const occludes = opcode === Opcode.Select && isSet(job, Field.Columns);
  setInteger(job, Field.Projects, <u32>(ranks || isSet(job, Field.Shape)));
  setInteger(job, Field.TakesWhole, <u32>!(ranks || occludes));
  setInteger(job, Field.InputGap, 0);
  setInteger(job, Field.Visited, 0);
  return integer(job, Field.Tree);
}

/** The part of the mesh that a search would visit, by some hundreds of boxes. What it would have to test counts twice. */
export function searchedShare(job: usize): f64 {
  const count = field(open(job), Tree.Count);
  walk<PointVisitor>(job, max(count >> 9, 1024));
  return <f64>integer(job, Field.Visited) / count;
}

/** Runs the job on its tree, and returns the bytes written to `output`, which needs room for four more indices. */
export function search(job: usize, output: usize): usize {
  const tree = open(job);
  setInteger(job, Field.Order, field(tree, Tree.Order));
  walk<PointVisitor>(job, 0);
  return makesList(job) ? listMarksBlock(job, tree, output) - output : 0;
}
