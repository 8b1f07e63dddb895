// Sorts a tree's items along a Hilbert curve, by radix.
//
// An entry is an item's index, with its key in the upper half. Each of a key's three digits has ten
// bits, and so has each axis of the grid that the keys come from. It lies over the bulk of the items.
// Whatever shares a cell with too many others, such as a dense cluster, or all that lies far outside,
// is then sorted again under a grid of its own.
// A triangle goes by the middle of its box.

import { loadPair } from '../load/layout';
import { into, Region, startOf } from '../memory/region';
import { Tree } from '../records/tree';
import { clampLanes, toInteger } from '../simd/integers';
import { narrow } from '../simd/transpose';
import { DIGITS, Sort, Workspace } from '../workspace/workspace';
import { vertexBytes } from './layout';

/** Entries in one call, so that engines can move to optimised code between calls. */
const CHUNK: usize = 4096 * 8;
/** The key of what is far outside the grid, or not finite. The curve ends in a corner, just outside the grid. */
const STRAY: u32 = 0x3fffffff;
const SAMPLES: usize = 1024;
const CROWD: usize = 128;
const MAX_DEPTH: u32 = 6;

/** The address of an item's x, or that of one of a triangle's corners. */
function positionOf(tree: Tree, item: u32, corner: u32): usize {
  const corners = tree.corners;
  if (corners) item = load<u32>(corners + item * 12 + corner * 4);
  return tree.positions + item * (tree.gap ? 4 : vertexBytes(tree));
}

/** x and y as float64 from the address of x, or z in both lanes. */
function loadAxes(tree: Tree, at: usize, z: bool): v128 {
  const axis = tree.gap || (tree.double ? 8 : 4);
  return inline.always(loadPair(tree.double, z ? at + 2 * axis : at, z ? 0 : axis));
}

/** Sets the corner of the grid, and returns its cells in a unit of length. A sample keeps out rare outliers. */
function layGrid(sort: Sort, tree: Tree, start: usize, end: usize): f64 {
  const step = ((end - start) / 8 / SAMPLES + 1) * 8;
  let extent = f64x2.splat(0);
  for (let z: usize = 0; z < 2; z++) {
    let low = f64x2.splat(Infinity);
    let high = f64x2.splat(-Infinity);
    for (let at = start; at < end; at += step) {
      let axes = loadAxes(tree, positionOf(tree, load<u32>(at), 0), z !== 0);
      // This turns an infinity into NaN, which pmin and pmax pass over.
      axes = f64x2.add(axes, f64x2.sub(axes, axes));
      low = f64x2.pmin(low, axes);
      high = f64x2.pmax(high, axes);
    }
    if (z) sort.cornerZ = low;
    else sort.cornerXy = low;
    extent = f64x2.pmax(extent, f64x2.sub(high, low));
  }
  return <f64>(DIGITS - 2) / max(f64x2.extract_lane(extent, 0), f64x2.extract_lane(extent, 1));
}

/** Moves the bits under `mask` apart from those above them. */
function spread(bits: v128, by: i32, mask: i32): v128 {
  return v128.and(v128.or(bits, i32x4.shl(bits, by)), i32x4.splat(mask));
}

/**
 * A Hilbert curve jumps less than a Morton one, so its runs have smaller boxes. In each cube it is
 * mirrored and turned in one of 24 ways. For each way and octant, the table holds the way in that
 * octant, times 8, plus the octant's place along the curve.
 */
function writeHilbertTable(sort: Sort): void {
  for (let entry = 0; entry < 192; entry++) {
    const turn = entry >> 6;
    const mirror = (entry >> 3) & 7;
    // Times 9 repeats three bits, so that a shift rotates them. The octal numbers have a digit for each octant.
    const place = (0o54672310 >> ((((((entry & 7) ^ mirror) * 9) >> turn) & 7) * 3)) & 7;
    const nextMirror = mirror ^ (((((0o56633000 >> (place * 3)) & 7) * 9) >> (3 - turn)) & 7);
    const nextTurn = (turn + ((0o12233221 >> (place * 3)) & 7)) % 3;
    sort.hilbert[entry] = <u8>(nextTurn * 64 + nextMirror * 8 + place);
  }
}

/** The place along the curve of the cell with these interleaved bits. */
function toHilbert(sort: Sort, morton: u32): u32 {
  let place: u32 = 0;
  for (let shift = 27, entry: u32 = 0; shift >= 0; shift -= 3) {
    entry = sort.hilbert[(entry & ~7) + ((morton >> shift) & 7)];
    place = place * 8 + (entry & 7);
  }
  return place;
}

/** A vertex's place in the grid, as x y z z in cells. */
function cellOf(sort: Sort, tree: Tree, position: usize, scale: v128): v128 {
  const xy = f64x2.mul(f64x2.sub(inline.always(loadAxes(tree, position, false)), sort.cornerXy), scale);
  return narrow(xy, f64x2.mul(f64x2.sub(inline.always(loadAxes(tree, position, true)), sort.cornerZ), scale));
}

/**
 * Copies entries to `to` with their keys, and counts their digits.
 * @noinline
 */
function addKeys(sort: Sort, tree: Tree, at: usize, end: usize, to: usize, cellsPerUnit: f64): void {
  const scale = f64x2.splat(cellsPerUnit);
  const start = to;
  for (; at < end; at += 8, to += 8) {
    const item = load<u32>(at);
    let cell = inline.always(cellOf(sort, tree, inline.always(positionOf(tree, item, 0)), scale));
    if (tree.corners) {
      const b = inline.always(cellOf(sort, tree, inline.always(positionOf(tree, item, 1)), scale));
      const c = inline.always(cellOf(sort, tree, inline.always(positionOf(tree, item, 2)), scale));
      const low = f32x4.pmin(f32x4.pmin(cell, b), c);
      const high = f32x4.pmax(f32x4.pmax(cell, b), c);
      cell = f32x4.mul(f32x4.add(low, high), f32x4.splat(0.5));
    }
    const near = i32x4.all_true(f32x4.lt(f32x4.abs(cell), f32x4.splat(2 * <f32>DIGITS)));
    let bits = toInteger(clampLanes(cell, f32x4.splat(<f32>(DIGITS - 2))));
    bits = spread(spread(spread(spread(bits, 16, 0x030000ff), 8, 0x0300f00f), 4, 0x030c30c3), 2, 0x09249249);
    const morton =
      i32x4.extract_lane(bits, 0) | (i32x4.extract_lane(bits, 1) << 1) | (i32x4.extract_lane(bits, 2) << 2);
    const key: u32 = near ? toHilbert(sort, morton) : STRAY;
    store<u64>(into(tree.sortingRoom, to), ((<u64>key) << 32) | item);
  }
  // In the loop above, each store to a count would hold up the next key's loads.
  for (at = start; at < to; at += 8) {
    let key = load<u32>(at, 4);
    for (let digit: u32 = 0; digit < 3 * DIGITS; digit += DIGITS, key /= DIGITS) {
      const bucket = digit + (key % DIGITS);
      sort.buckets[bucket] = sort.buckets[bucket] + 1;
    }
  }
}

/**
 * Moves each entry to the bucket of one digit of its key.
 * @noinline
 */
function scatter(sort: Sort, room: Region, at: usize, end: usize, digit: u32): void {
  const shift = <u64>(32 + digit * 10);
  const first = digit * DIGITS;
  for (; at < end; at += 8) {
    const entry = load<u64>(at);
    const bucket = first + (<u32>(entry >> shift) % DIGITS);
    const to = sort.buckets[bucket];
    store<u64>(into(room, to), entry);
    sort.buckets[bucket] = to + 8;
  }
}

/** Sorts the entries from `start` to `end`. There is as much room again, `other` bytes further on. */
function sortEntries(sort: Sort, tree: Tree, start: usize, end: usize, other: usize, depth: u32): void {
  const scale = layGrid(sort, tree, start, end);
  if (!isFinite(scale)) return;
  memory.fill(into(sort.buckets.region, sort.buckets.start), 0, sort.buckets.length * 4);
  for (let at = start; at < end; at += CHUNK) addKeys(sort, tree, at, min(end, at + CHUNK), at + other, scale);

  for (let digit: u32 = 0; digit < 3; digit++) {
    const from = digit === 1 ? 0 : other;
    for (let bucket = digit * DIGITS, to = start + other - from; bucket < (digit + 1) * DIGITS; bucket++) {
      const count = sort.buckets[bucket];
      sort.buckets[bucket] = to;
      to += count * 8;
    }
    for (let at = start; at < end; at += CHUNK) {
      scatter(sort, tree.sortingRoom, at + from, min(end, at + CHUNK) + from, digit);
    }
  }

  // A crowd holds one of these probes and the next.
  for (let probe = start; depth < MAX_DEPTH && probe + CROWD * 4 < end; probe += CROWD * 4) {
    const key = load<u32>(probe, 4);
    if (load<u32>(probe + CROWD * 4, 4) !== key) continue;
    let first = probe;
    let last = probe;
    while (first > start && load<u32>(first - 4) === key) first -= 8;
    while (last < end && load<u32>(last, 4) === key) last += 8;
    if (last - first >= CROWD * 8) sortEntries(sort, tree, first, last, other, depth + 1);
    // The crowd's keys are of another grid now.
    start = last;
    probe = last - CROWD * 4;
  }
}

/** Fills the tree's order, and leaves its sorted copy to be filled. */
export function sortItems(workspace: Workspace, tree: Tree): void {
  const count = tree.count;
  const room = tree.sortingRoom;
  const order = tree.order;
  const entries = startOf(room);
  for (let item: u32 = 0; item < count; item++) store<u32>(into(room, entries + item * 8), item);
  writeHilbertTable(workspace.bulk.sort);
  sortEntries(workspace.bulk.sort, tree, entries, entries + count * 8, count * 8, 0);
  // The entries are in the room's first half, and the order is not.
  for (let place: u32 = 0; place < count; place++) {
    store<u32>(into(order, startOf(order) + place * 4), load<u32>(entries + place * 8));
  }
}
