// Hands a surface's triangles to a pass as projected vertices, clipped to its view where they need it.
//
// A triangle is known by its place, which is in the tree's order or in the surface's own, as the view says.
// A handler is a class with no fields, and these inlined members:
//   four      receives four triangles, a lane each, of which the lanes in a mask need no clipping
//   one       receives the addresses of three projected vertices: a triangle, or a part of a clipped one
//   crossing  (in place of `one`) receives a triangle that would need clipping

import { startOf } from '../memory/region';
import { Surface } from '../records/surface';
import { highHalves, lowHalves, narrow, zipHigh, zipLow } from '../simd/transpose';
import { membersOf } from '../transform/variants';
import { SurfaceWorkspace } from '../workspace/surface-workspace';
import { BLOCK } from '../workspace/workspace';
import { clipPolygon, depthOf, loadTriangle, pixelOf } from './clip';
import { cornersOf, sortedCorners, triangleAt } from './layout';
import { allBitsOf, FIRST_ALL_BIT, FIRST_ANY_BIT, planeCount } from './planes';
import { nearnessOf, projectAll, projectUsed, UNTRUSTED } from './vertices';

function cornersAt(workspace: SurfaceWorkspace, surface: Surface, place: u32): usize {
  return workspace.view.sorted ? sortedCorners(surface.tree, place) : cornersOf(surface.tree, place);
}

export function triangleOf(workspace: SurfaceWorkspace, surface: Surface, place: u32): u32 {
  return workspace.view.sorted ? triangleAt(surface.tree, place) : place;
}

/** The four triangles from a place on. */
export function trianglesOf(workspace: SurfaceWorkspace, surface: Surface, place: u32): v128 {
  if (workspace.view.sorted) return v128.load(startOf(surface.tree.order) + place * 4);
  return i32x4.add(i32x4.splat(place), i32x4(0, 1, 2, 3));
}

function projectionOf(surface: Surface, corners: usize, corner: u32): usize {
  return startOf(surface.projected) + load<u32>(corners + corner * 4) * 16;
}

/** Hands on a triangle that needs no clipping. */
export function handWhole<Handler>(workspace: SurfaceWorkspace, surface: Surface, place: u32): void {
  const corners = cornersAt(workspace, surface, place);
  const a = projectionOf(surface, corners, 0);
  const b = projectionOf(surface, corners, 1);
  membersOf<Handler>().one(workspace, surface, place, a, b, projectionOf(surface, corners, 2));
}

/** @noinline */
function handClipped<Handler>(workspace: SurfaceWorkspace, surface: Surface, place: u32): void {
  const camera = workspace.view.camera;
  const clipping = workspace.clipping;
  const corners = cornersAt(workspace, surface, place);
  if (!loadTriangle(workspace, camera, surface.tree, corners)) return;
  for (let i: u32 = 0; i < 3; i++) {
    const projection = projectionOf(surface, corners, i);
    if (load<u32>(projection, 12) % (1 << FIRST_ANY_BIT) === 0) clipping.polygon[i].projection = projection;
  }
  const count = abs(clipPolygon(workspace, camera, 3));
  const fan = clipping.fan.start;
  // Cutting the fan into pieces would leave cracks between them, so the handler applies any clipping planes.
  if (INSTANCED) clipping.isFanCut = planeCount(workspace) !== 0;
  for (let i = 0; i < count; i++) {
    const corner = clipping.polygon[i];
    const pixel = pixelOf(camera, corner);
    const made = f32x4.replace_lane(narrow(pixel, pixel), 2, nearnessOf(camera, depthOf(camera, corner)));
    clipping.fan[i] = corner.projection ? v128.load(corner.projection) : made;
    if (i >= 2) membersOf<Handler>().one(workspace, surface, place, fan, fan + (i - 1) * 16, fan + i * 16);
  }
  if (INSTANCED) clipping.isFanCut = false;
}

/** One corner of four triangles: x0 x1 y0 y1, or with `upper` the same of nearness and bits. `at` is the first's index. */
function pairOf(projected: usize, at: usize, upper: bool): v128 {
  const first = v128.load(projected + load<u32>(at) * 16);
  const second = v128.load(projected + load<u32>(at, 12) * 16);
  return upper ? zipHigh(first, second) : zipLow(first, second);
}

/**
 * The last group of four is filled up with copies of the last triangle.
 * @noinline
 */
function handSome<Handler>(workspace: SurfaceWorkspace, surface: Surface, first: u32, end: u32): void {
  const handler = membersOf<Handler>();
  const projected = startOf(surface.projected);
  const zero = i32x4.splat(0);
  for (let at = cornersAt(workspace, surface, first); first < end; first += 4, at += 48) {
    const aLow = inline.always(pairOf(projected, at, false));
    const aHigh = inline.always(pairOf(projected, at, true));
    const bLow = inline.always(pairOf(projected, at + 4, false));
    const bHigh = inline.always(pairOf(projected, at + 4, true));
    const cLow = inline.always(pairOf(projected, at + 8, false));
    const cHigh = inline.always(pairOf(projected, at + 8, true));
    const aLow2 = inline.always(pairOf(projected, at + 24, false));
    const aHigh2 = inline.always(pairOf(projected, at + 24, true));
    const bLow2 = inline.always(pairOf(projected, at + 28, false));
    const bHigh2 = inline.always(pairOf(projected, at + 28, true));
    const cLow2 = inline.always(pairOf(projected, at + 32, false));
    const cHigh2 = inline.always(pairOf(projected, at + 32, true));
    const aBits = highHalves(aHigh, aHigh2);
    const bBits = highHalves(bHigh, bHigh2);
    const cBits = highHalves(cHigh, cHigh2);
    const some = v128.or(v128.or(aBits, bBits), cBits);
    const shared = v128.and(v128.and(aBits, bBits), cBits);
    let whole = i32x4.eq(some, zero);
    // A triangle is out of sight if one plane has all its corners outside.
    let outside = i32x4.gt_s(shared, i32x4.splat(UNTRUSTED));
    if (INSTANCED && workspace.placement.planes.allCount !== 0) {
      // Of these planes, one that has no corner on its wrong side keeps the triangle whole.
      const all = i32x4.splat(allBitsOf(workspace));
      const others = i32x4.splat((1 << FIRST_ALL_BIT) - 1);
      whole = v128.and(i32x4.eq(v128.and(some, others), zero), i32x4.ne(some, all));
      outside = v128.or(i32x4.gt_s(v128.and(shared, others), i32x4.splat(UNTRUSTED)), i32x4.ge_s(shared, all));
    }
    let crossing = i32x4.bitmask(v128.or(whole, outside)) ^ 15;

    // biome-ignore format: a corner a line
    handler.four(
      workspace, surface, first, whole,
      lowHalves(aLow, aLow2), highHalves(aLow, aLow2), lowHalves(aHigh, aHigh2),
      lowHalves(bLow, bLow2), highHalves(bLow, bLow2), lowHalves(bHigh, bHigh2),
      lowHalves(cLow, cLow2), highHalves(cLow, cLow2), lowHalves(cHigh, cHigh2),
    );
    for (; crossing !== 0; crossing &= crossing - 1) {
      if (isDefined(handler.crossing)) handler.crossing(workspace, surface, first + ctz(crossing));
      else handClipped<Handler>(workspace, surface, first + ctz(crossing));
    }
  }
}

/** Hands on a run of the tree's order, which starts at a leaf. */
export function handRun<Handler>(workspace: SurfaceWorkspace, surface: Surface, first: u32, count: u32): void {
  const at = sortedCorners(surface.tree, first);
  if (!workspace.view.projectedAll) projectUsed(workspace, surface, at, at + count * 12);
  handSome<Handler>(workspace, surface, first, first + count);
}

/** Hands on every triangle, in the surface's own order. It needs no tree. */
export function handAll<Handler>(workspace: SurfaceWorkspace, surface: Surface): void {
  workspace.view.sorted = false;
  const tree = surface.tree;
  projectAll(workspace, surface);
  for (let first: u32 = 0; first < tree.count; first += BLOCK) {
    handSome<Handler>(workspace, surface, first, min(tree.count, first + BLOCK));
  }
}

export function least3(a: v128, b: v128, c: v128): v128 {
  return f32x4.pmin(f32x4.pmin(a, b), c);
}

export function greatest3(a: v128, b: v128, c: v128): v128 {
  return f32x4.pmax(f32x4.pmax(a, b), c);
}

/** Twice the signed area of the triangle between (0, 0) and two points. */
export function cross(ax: v128, ay: v128, bx: v128, by: v128): v128 {
  return f32x4.sub(f32x4.mul(ax, by), f32x4.mul(ay, bx));
}
