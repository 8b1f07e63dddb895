// Projects a surface's vertices, and hands its triangles on, clipped where they need it.
//
// A projected vertex is x, y, nearness and clip bits. Nearness is 1 / w, or -z if orthographic: it is
// linear across a triangle on screen, and the greater is the nearer. The pass's view, which the bits
// are of, may be wider than the picture, so that few triangles need clipping.
//
// A handler is a class with no fields, and these inlined members:
//   four   receives four triangles, a lane each, of which the lanes in a mask need no clipping
//   one    receives the addresses of three projected vertices

import { ClipBit, Form } from '../enums';
import { pad } from '../load/layout';
import { Region, startOf } from '../memory/region';
import { CornerPass, ExactCamera, Surface } from '../records/surface';
import { Transform } from '../records/transform';
import { highHalves, lowHalves, narrow, storeXyzw, zipHigh, zipLow } from '../simd/transpose';
import { clipBits } from '../sinks/frustum';
import { sweep } from '../transform/sweep';
import { membersOf } from '../transform/variants';
import { vertexBytes } from '../tree/layout';
import { SurfaceWorkspace } from '../workspace/surface-workspace';
import { BLOCK, Workspace } from '../workspace/workspace';
import { clipTriangle, depthOf, loadTriangle, pixelOf } from './clip';
import { cornersOf, useAsSource } from './layout';

export function nearnessOf(camera: ExactCamera, depth: f64): f32 {
  return <f32>(camera.orthographic ? -depth : 1 / depth);
}

@unmanaged
class Corners {
  @inline divides(_workspace: Workspace): bool {
    return false;
  }

  // biome-ignore format: the sinks' parameters
  @inline take(
    workspace: Workspace, form: Form, transform: Transform,
    x: v128, y: v128, z: v128, w: v128, _index: v128, region: Region, output: usize,
  ): usize {
    const toPixels = changetype<SurfaceWorkspace>(workspace).toPixels;
    const bits = i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(inline.always(clipBits(transform, form, x, y, z, w))));
    const reciprocal = f32x4.div(f32x4.splat(1), w);
    const screenX = f32x4.add(f32x4.mul(f32x4.mul(x, reciprocal), toPixels.scaleX), toPixels.shiftX);
    const screenY = f32x4.add(f32x4.mul(f32x4.mul(y, reciprocal), toPixels.scaleY), toPixels.shiftY);
    inline.always(storeXyzw(region, output, screenX, screenY, transform.orthographic ? f32x4.neg(z) : reciprocal, bits));
    return output + 64;
  }
}

/** @noinline */
function projectCorners(workspace: SurfaceWorkspace, surface: Surface, pass: CornerPass): void {
  const toPixels = workspace.toPixels;
  toPixels.scaleX = f32x4.splat(pass.scale[0]);
  toPixels.scaleY = f32x4.splat(pass.scale[1]);
  toPixels.shiftX = f32x4.splat(pass.shift[0]);
  toPixels.shiftY = f32x4.splat(pass.shift[1]);
  const tree = surface.tree;
  useAsSource(workspace, surface.positions, tree.double);
  const count = pad(workspace.source, tree.positions, surface.vertexCount);
  for (let done: u32 = 0; done < count; done += BLOCK) {
    const input = tree.positions + done * vertexBytes(tree);
    const output = startOf(surface.projected) + done * 16;
    sweep<Corners>(workspace, pass.transform, input, surface.projected, output, 0, min(BLOCK, count - done));
  }
}

function projectionOf(surface: Surface, corners: usize, corner: u32): usize {
  return startOf(surface.projected) + load<u32>(corners + corner * 4) * 16;
}

/** Hands on a triangle that needs no clipping. */
export function handWhole<Handler>(workspace: SurfaceWorkspace, surface: Surface, triangle: u32): void {
  const corners = cornersOf(surface.tree, triangle);
  const a = projectionOf(surface, corners, 0);
  const b = projectionOf(surface, corners, 1);
  membersOf<Handler>().one(workspace, surface, triangle, a, b, projectionOf(surface, corners, 2));
}

/** @noinline */
function handClipped<Handler>(workspace: SurfaceWorkspace, surface: Surface, camera: ExactCamera, triangle: u32): void {
  const clipping = workspace.clipping;
  const corners = cornersOf(surface.tree, triangle);
  if (!loadTriangle(clipping, camera, surface.tree, corners)) return;
  for (let i: u32 = 0; i < 3; i++) {
    const projection = projectionOf(surface, corners, i);
    if (load<u32>(projection, 12) === 0) clipping.polygon[i].projection = projection;
  }
  const count = abs(clipTriangle(clipping, camera));
  const fan = clipping.fan.start;
  for (let i = 0; i < count; i++) {
    const corner = clipping.polygon[i];
    const pixel = pixelOf(camera, corner);
    const made = f32x4.replace_lane(narrow(pixel, pixel), 2, nearnessOf(camera, depthOf(camera, corner)));
    clipping.fan[i] = corner.projection ? v128.load(corner.projection) : made;
    if (i >= 2) membersOf<Handler>().one(workspace, surface, triangle, fan, fan + (i - 1) * 16, fan + i * 16);
  }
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
function handSome<Handler>(
  workspace: SurfaceWorkspace,
  surface: Surface,
  pass: CornerPass,
  first: u32,
  end: u32,
): void {
  const projected = startOf(surface.projected);
  const zero = i32x4.splat(0);
  for (let at = cornersOf(surface.tree, first); first < end; first += 4, at += 48) {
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
    const whole = i32x4.eq(some, zero);
    // A triangle is out of sight if one plane has all its corners outside, or any is invalid.
    const hopeless = v128.or(v128.and(v128.and(aBits, bBits), cBits), i32x4.shr_u(some, ctz(ClipBit.Invalid)));
    let crossing = i32x4.bitmask(v128.andnot(i32x4.eq(hopeless, zero), whole));

    // biome-ignore format: a corner a line
    membersOf<Handler>().four(
      workspace, surface, first, whole,
      lowHalves(aLow, aLow2), highHalves(aLow, aLow2), lowHalves(aHigh, aHigh2),
      lowHalves(bLow, bLow2), highHalves(bLow, bLow2), lowHalves(bHigh, bHigh2),
      lowHalves(cLow, cLow2), highHalves(cLow, cLow2), lowHalves(cHigh, cHigh2),
    );
    for (; crossing !== 0; crossing &= crossing - 1) {
      handClipped<Handler>(workspace, surface, pass.camera, first + ctz(crossing));
    }
  }
}

/** Projects every vertex, and hands on every triangle. */
export function handTriangles<Handler>(workspace: SurfaceWorkspace, surface: Surface, pass: CornerPass): void {
  projectCorners(workspace, surface, pass);
  for (let first: u32 = 0, count = surface.tree.count; first < count; first += BLOCK) {
    handSome<Handler>(workspace, surface, pass, first, min(count, first + BLOCK));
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
