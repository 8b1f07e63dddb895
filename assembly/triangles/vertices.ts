// Projects a surface's vertices for the current view, a block at a time, as they are needed.
//
// A projected vertex is x, y, nearness and clip bits, in float32. Nearness is 1 / w, or -z if orthographic: it is
// linear across a triangle on screen, and the greater is the nearer. The products are in float64, so that any camera
// and any offset take the same path.

import { loadPair } from '../load/layout';
import { into, Region, startOf } from '../memory/region';
import { ExactCamera, Surface } from '../records/surface';
import { clampLanes } from '../simd/integers';
import { highHalves, loadAxis, narrow, storeXyzw } from '../simd/transpose';
import { vertexBytes } from '../tree/layout';
import { RowLanes, SurfaceWorkspace } from '../workspace/surface-workspace';
import { blockCount, VERTEX_BLOCK } from './layout';
import { matrixOf, placeVertex } from './placement';
import { planeBitsOf, planeCount } from './planes';

/** The clip bit of a vertex that float32 cannot hold. The others each stand for a plane that it is outside. */
export const UNTRUSTED: u32 = 1;

/** The projections of so many vertices stay in the cache. */
const FEW_VERTICES: u32 = 8192;
/** `projectAll` takes so many blocks at a time, whose clip space stays in the cache until it is divided. */
const BLOCKS_AT_ONCE: u32 = 16;
/** Of a block's projections. */
const BLOCK_BYTES: u32 = VERTEX_BLOCK * 16;
/** Loaded, because V8 would build it anew for each use. */
const ONES = memory.data<f32>([1, 1, 1, 1], 16);

export function nearnessOf(camera: ExactCamera, depth: f64): f32 {
  return <f32>(camera.orthographic ? -depth : 1 / depth);
}

/** A corner on the near or far plane may have been rounded a little past it. */
export function depthFromNearness(orthographic: bool, nearness: v128): v128 {
  if (orthographic) return clampLanes(f32x4.neg(nearness), v128.load(ONES));
  return f32x4.div(v128.load(ONES), nearness);
}

export function applyRow(row: RowLanes, x: v128, y: v128, z: v128): v128 {
  return f64x2.add(
    f64x2.add(f64x2.mul(x, row.byX), f64x2.mul(y, row.byY)),
    f64x2.add(f64x2.mul(z, row.byZ), row.constant),
  );
}

/** The four vertices come as two pairs. */
function applyToFour(row: RowLanes, x0: v128, y0: v128, z0: v128, x1: v128, y1: v128, z1: v128): v128 {
  return narrow(inline.always(applyRow(row, x0, y0, z0)), inline.always(applyRow(row, x1, y1, z1)));
}

/** Two of the four packed vertices at `at` on one axis, as float64. */
function loadTwo<T>(at: usize, upper: bool): v128 {
  if (sizeof<T>() === 8) return inline.always(loadPair(true, at + (upper ? 48 : 0), 24));
  const four = inline.always(loadAxis(at, false));
  return f64x2.promote_low_f32x4(upper ? highHalves(four, four) : four);
}

/** Shifts in a bit that is set in the lanes of a mask. */
function pushBit(bits: v128, mask: v128): v128 {
  return i32x4.sub(i32x4.add(bits, bits), mask);
}

function pushPlanes(bits: v128, value: v128, least: v128, greatest: v128, w: v128): v128 {
  return pushBit(pushBit(bits, f32x4.lt(value, f32x4.mul(least, w))), f32x4.gt(value, f32x4.mul(greatest, w)));
}

/**
 * Leaves clip space where the projections of some blocks will be: x of four vertices, then y, z and w.
 * @noinline
 */
function multiplyBlocks<T>(workspace: SurfaceWorkspace, surface: Surface, first: u32, end: u32): void {
  const rows = workspace.view.rows;
  const projected = surface.projected;
  let input = surface.tree.positions + first * VERTEX_BLOCK * 3 * sizeof<T>();
  let output = startOf(projected) + first * BLOCK_BYTES;
  for (const last = output + (end - first) * BLOCK_BYTES; output < last; output += 64, input += 12 * sizeof<T>()) {
    const x0 = inline.always(loadTwo<T>(input, false));
    const x1 = inline.always(loadTwo<T>(input, true));
    const y0 = inline.always(loadTwo<T>(input + sizeof<T>(), false));
    const y1 = inline.always(loadTwo<T>(input + sizeof<T>(), true));
    const z0 = inline.always(loadTwo<T>(input + 2 * sizeof<T>(), false));
    const z1 = inline.always(loadTwo<T>(input + 2 * sizeof<T>(), true));
    v128.store(into(projected, output), inline.always(applyToFour(rows[0], x0, y0, z0, x1, y1, z1)));
    v128.store(into(projected, output), inline.always(applyToFour(rows[1], x0, y0, z0, x1, y1, z1)), 16);
    v128.store(into(projected, output), inline.always(applyToFour(rows[2], x0, y0, z0, x1, y1, z1)), 32);
    v128.store(into(projected, output), inline.always(applyToFour(rows[3], x0, y0, z0, x1, y1, z1)), 48);
  }
}

/**
 * Turns that clip space into projections. In one loop with the products, too many operations would wait for each other.
 * @noinline
 */
function divideBlocks(workspace: SurfaceWorkspace, surface: Surface, first: u32, end: u32): void {
  const view = workspace.view;
  const orthographic = view.camera.orthographic;
  const projected = surface.projected;
  for (let at = startOf(projected) + first * BLOCK_BYTES; at < startOf(projected) + end * BLOCK_BYTES; at += 64) {
    const x = v128.load(at);
    const y = v128.load(at, 16);
    const z = v128.load(at, 32);
    const w = v128.load(at, 48);
    const reciprocal = f32x4.div(f32x4.splat(1), w);
    const screenX = f32x4.mul(x, reciprocal);
    const screenY = f32x4.mul(y, reciprocal);
    let bits = inline.always(pushPlanes(i32x4.splat(0), x, view.least[0], view.greatest[0], w));
    bits = inline.always(pushPlanes(bits, y, view.least[1], view.greatest[1], w));
    bits = inline.always(pushPlanes(bits, z, view.least[2], view.greatest[2], w));
    // A number less itself is NaN unless it is finite.
    const sum = f32x4.add(f32x4.add(screenX, screenY), f32x4.add(z, w));
    bits = pushBit(bits, f32x4.ne(f32x4.sub(sum, sum), f32x4.splat(0)));
    inline.always(storeXyzw(projected, at, screenX, screenY, orthographic ? f32x4.neg(z) : reciprocal, bits));
  }
  const stamps = surface.stamps;
  for (let block = first; block < end; block++) store<u32>(into(stamps, startOf(stamps) + block * 4), surface.stamp);
}

/** @noinline */
function addPlaneBits(workspace: SurfaceWorkspace, surface: Surface, first: u32, end: u32): void {
  const tree = surface.tree;
  for (let vertex = first; vertex < end; vertex++) {
    const placed = placeVertex(
      workspace,
      matrixOf(workspace),
      tree.double,
      tree.positions + vertex * vertexBytes(tree),
      0,
    );
    const at = startOf(surface.projected) + vertex * 16;
    store<u32>(into(surface.projected, at), load<u32>(at, 12) | planeBitsOf(workspace, placed), 12);
  }
}

function project(workspace: SurfaceWorkspace, surface: Surface, first: u32, end: u32): void {
  if (surface.tree.double) multiplyBlocks<f64>(workspace, surface, first, end);
  else multiplyBlocks<f32>(workspace, surface, first, end);
  divideBlocks(workspace, surface, first, end);
  if (planeCount(workspace) !== 0) addPlaneBits(workspace, surface, first * VERTEX_BLOCK, end * VERTEX_BLOCK);
}

/** @noinline */
export function projectAll(workspace: SurfaceWorkspace, surface: Surface): void {
  const end = blockCount(surface);
  for (let first: u32 = 0; first < end; first += BLOCKS_AT_ONCE)
    project(workspace, surface, first, min(end, first + BLOCKS_AT_ONCE));
}

function stampAt(stamps: Region, vertex: u32): usize {
  return startOf(stamps) + (vertex / VERTEX_BLOCK) * 4;
}

/** Projects the first `count` of the stale blocks. All their lines are fetched first, so that the cache misses overlap. */
function projectStale(workspace: SurfaceWorkspace, surface: Surface, count: u32): void {
  const stale = workspace.staleBlocks;
  const bytes = VERTEX_BLOCK * vertexBytes(surface.tree);
  let touched: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const input = surface.tree.positions + stale[i] * bytes;
    const output = startOf(surface.projected) + stale[i] * VERTEX_BLOCK * 16;
    touched |= load<u32>(input) | load<u32>(input, 64) | load<u32>(input, 128) | load<u32>(input + bytes - 4);
    touched |= load<u32>(output) | load<u32>(output, 64) | load<u32>(output, 128) | load<u32>(output, 192);
  }
  workspace.touched = touched;
  for (let i: u32 = 0; i < count; i++) project(workspace, surface, stale[i], stale[i] + 1);
}

/**
 * Projects the vertices whose indices lie from `start` to `end`, unless that is done. They are of `BLOCK` triangles at most.
 * @noinline
 */
export function projectUsed(workspace: SurfaceWorkspace, surface: Surface, start: usize, end: usize): void {
  const view = workspace.view;
  view.lookedUp += (end - start) / 4;
  // Once looking has cost about as much as projecting them all would, that is done instead.
  if (surface.vertexCount <= min(FEW_VERTICES, 2 * view.lookedUp)) {
    projectAll(workspace, surface);
    view.projectedAll = true;
    return;
  }
  const stamp = surface.stamp;
  const stamps = surface.stamps;
  const projected = startOf(surface.projected);
  // Wasm has no prefetch, so this loads from every line of the indices.
  let touched: u32 = 0;
  for (let at = start; at < end; at += 64) touched |= load<u32>(at);
  let count: u32 = 0;
  for (let at = start; at < end; at += 12) {
    const a = load<u32>(at);
    const b = load<u32>(at, 4);
    const c = load<u32>(at, 8);
    // Here, many of these cache misses are under way at once.
    touched |= load<u32>(projected + a * 16) | load<u32>(projected + b * 16) | load<u32>(projected + c * 16);
    const stale =
      (load<u32>(stampAt(stamps, a)) ^ stamp) |
      (load<u32>(stampAt(stamps, b)) ^ stamp) |
      (load<u32>(stampAt(stamps, c)) ^ stamp);
    for (let corner = at; stale !== 0 && corner < at + 12; corner += 4) {
      const vertex = load<u32>(corner);
      if (load<u32>(stampAt(stamps, vertex)) === stamp) continue;
      store<u32>(into(stamps, stampAt(stamps, vertex)), stamp);
      workspace.staleBlocks[count++] = vertex / VERTEX_BLOCK;
    }
  }
  workspace.touched = touched;
  projectStale(workspace, surface, count);
}
