// Walks a tree: skips the boxes that miss a job's window or shape, and hands the rest to a visitor.
//
// Every test has a margin that is wider than the rounding of the loops. So a box is skipped, or
// taken whole, only where those loops would say the same of each thing in it.
//
// A visitor is a class laid over the job's address, with these inlined members:
//   rank    for four boxes: the lowest goes first, and one above 0 cannot better what is found
//   whole   receives a run of sorted items that are all inside
//   partly  receives a run that has to be tested

import { Cover, coverOfShape } from '../finish/cover';
import { BoxRow, Field } from '../record';
import { integer, isSet, narrowed, number, RUNNING, setInteger, splat } from '../workspace';
import { GAPS, HIGH } from './boxes';
import { centreOf, field, nodeOf } from './header';
import { Tree } from './layout';

/** Vectors of scratch space: the eye's x, y and z from the tree's centre, and how far that may be off. */
const EYE: usize = RUNNING + 64;
/** Four boxes from the eye: their centres, their half sizes, and the most that |x| + |y| + |z| can be in each. */
const CENTRES: usize = EYE + 64;
const HALVES: usize = CENTRES + 48;
const REACH: usize = HALVES + 48;

function rowOf(job: usize, row: BoxRow): usize {
  return narrowed(job, Field.BoxRows + row * 6);
}

/** A row's value at the boxes' centres. */
function middle(job: usize, row: usize): v128 {
  let sum = v128.load32_splat(row, 12);
  for (let axis: usize = 0; axis < 3; axis++) {
    sum = f32x4.add(sum, f32x4.mul(v128.load32_splat(row + axis * 4), v128.load(job + axis * 16, CENTRES)));
  }
  return sum;
}

function margin(job: usize, row: usize): v128 {
  return f32x4.add(f32x4.mul(v128.load32_splat(row, 16), v128.load(job, REACH)), v128.load32_splat(row, 20));
}

/** How far `row - share·w` may stray from its middle value within the boxes. */
function stray(job: usize, row: usize, share: v128): v128 {
  const w = rowOf(job, BoxRow.W);
  let sum = f32x4.add(margin(job, row), f32x4.mul(f32x4.abs(share), margin(job, w)));
  for (let axis: usize = 0; axis < 3; axis++) {
    const slope = f32x4.sub(v128.load32_splat(row + axis * 4), f32x4.mul(share, v128.load32_splat(w + axis * 4)));
    sum = f32x4.add(sum, f32x4.mul(f32x4.abs(slope), v128.load(job + axis * 16, HALVES)));
  }
  return sum;
}

/** The least value that a row has in the boxes. */
function least(job: usize, row: BoxRow): v128 {
  return f32x4.sub(middle(job, rowOf(job, row)), stray(job, rowOf(job, row), f32x4.splat(0)));
}

/** Puts a node's boxes in the scratch space. Returns the lanes that are outside the window, and above them those inside. */
function testPlanes(job: usize, node: usize): u32 {
  let reach = f32x4.splat(0);
  for (let axis: usize = 0; axis < 48; axis += 16) {
    // The eye is subtracted first: far from it, float32 sums would round.
    const low = f32x4.sub(v128.load(node + axis), v128.load(job + axis, EYE));
    const high = f32x4.sub(v128.load(node + axis, HIGH), v128.load(job + axis, EYE));
    const centre = f32x4.mul(f32x4.add(low, high), f32x4.splat(0.5));
    const half = f32x4.add(f32x4.sub(high, centre), v128.load(job, EYE + 48));
    v128.store(job + axis, centre, CENTRES);
    v128.store(job + axis, half, HALVES);
    reach = f32x4.add(reach, f32x4.add(f32x4.abs(centre), half));
  }
  v128.store(job, reach, REACH);

  // A NaN, from an overflow, counts as neither.
  let outside = f32x4.gt(v128.load(node), v128.load(node, HIGH));
  let inside = f32x4.le(v128.load(node, GAPS), f32x4.splat(0));
  for (let row = rowOf(job, BoxRow.Planes); row < rowOf(job, BoxRow.X); row += 24) {
    let radius = inline.always(margin(job, row));
    let value = v128.load32_splat(row, 12);
    for (let axis: usize = 0; axis < 3; axis++) {
      const slope = v128.load32_splat(row + axis * 4);
      value = f32x4.add(value, f32x4.mul(slope, v128.load(job + axis * 16, CENTRES)));
      radius = f32x4.add(radius, f32x4.mul(f32x4.abs(slope), v128.load(job + axis * 16, HALVES)));
    }
    outside = v128.or(outside, f32x4.lt(f32x4.add(value, radius), f32x4.splat(0)));
    inside = v128.and(inside, f32x4.gt(value, radius));
  }
  return i32x4.bitmask(outside) | (i32x4.bitmask(inside) << 4);
}

/** Writes what the boxes cover of the window to `to`: the least x and y, the greatest, and the least depth. */
function projectBoxes(job: usize, to: usize): void {
  const w = middle(job, rowOf(job, BoxRow.W));
  const leastW = least(job, BoxRow.W);
  // A box that reaches behind the eye may cover anything: NaN gives way to the window's edge.
  const divisor = v128.or(leastW, f32x4.le(leastW, f32x4.splat(0)));
  for (let axis: u32 = 0; axis < 2; axis++) {
    const row = rowOf(job, BoxRow.X + axis);
    const centre = f32x4.div(middle(job, row), w);
    const half = f32x4.div(stray(job, row, centre), divisor);
    v128.store(to + axis * 16, f32x4.pmax(splat(job, Field.MinX + axis), f32x4.sub(centre, half)));
    v128.store(to + axis * 16, f32x4.pmin(splat(job, Field.MaxX + axis), f32x4.add(centre, half)), 32);
  }
  v128.store(to, least(job, BoxRow.Depth), 64);
}

/** Visits four boxes of a level, from `first` on. */
function visitBlock<Visitor>(job: usize, tree: usize, level: u32, first: u32): void {
  const visitor = changetype<Visitor>(job);
  const size = field(tree, Tree.LeafSize) << (2 * level);
  const lanes = testPlanes(job, nodeOf(tree, level, first));
  // Each level has its own room for the boxes on screen, and their ranks.
  const screen = job + REACH + 16 + level * 96;
  let left = ~lanes & 15;
  if (left === 0) return;
  if (isSet(job, Field.Projects)) projectBoxes(job, screen);

  while (left !== 0) {
    // What has been found may rule out more after each box.
    v128.store(screen, visitor.rank(screen), 80);
    let lane = ctz(left);
    for (let other = lane + 1; other < 4; other++) {
      if (left & (1 << other) && load<f32>(screen + other * 4, 80) < load<f32>(screen + lane * 4, 80)) lane = other;
    }
    left ^= 1 << lane;
    if (load<f32>(screen + lane * 4, 80) > 0) continue;

    const cover = coverOfShape(job, screen + lane * 4);
    if (cover === Cover.None) continue;
    const start = (first + lane) * size;
    const count = min(size, field(tree, Tree.Count) - start);
    if (cover === Cover.Whole && lanes & (16 << lane) && isSet(job, Field.TakesWhole)) visitor.whole(start, count);
    else if (level === 0 || size <= integer(job, Field.Grain)) visitor.partly(start, count);
    else visitBlock<Visitor>(job, tree, level - 1, (first + lane) * 4);
  }
}

/** Walks the job's tree. Boxes of up to `grain` items are not looked into. */
export function walk<Visitor>(job: usize, grain: u32): void {
  const tree = integer(job, Field.Tree);
  let distance: f32 = 0;
  for (let axis: u32 = 0; axis < 3; axis++) {
    const eye = <f32>(number(job, Field.Eye + axis) - load<f64>(centreOf(tree) + axis * 8));
    v128.store(job + axis * 16, f32x4.splat(eye), EYE);
    distance += abs(eye);
  }
  v128.store(job, f32x4.splat(field(tree, Tree.Double) ? distance / 2097152 : 0), EYE + 48);
  setInteger(job, Field.Grain, grain);
  visitBlock<Visitor>(job, tree, field(tree, Tree.Height) - 1, 0);
}
