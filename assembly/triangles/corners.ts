// Projects a surface's vertices, and hands its triangles on, clipped where they need it.
//
// A projected vertex is x, y, nearness and clip bits. Nearness is 1 / w, or -z if orthographic: it is
// linear across a triangle on screen, and the greater is the nearer. The job's window, and the frustum
// that the bits are of, may be wider than the picture, so that few triangles need clipping.
//
// A handler is a class laid over the job's address, with these inlined members:
//   four   receives four triangles, a lane each, of which the lanes in a mask need no clipping
//   one    receives the addresses of three projected vertices

import { pad } from '../load/layout';
import { ClipBit, Field, Form, Transform } from '../record';
import { highHalves, lowHalves, narrow, storeXyzw, zipHigh, zipLow } from '../simd/transpose';
import { clipBits } from '../sinks/frustum';
import { sweep } from '../transform/sweep';
import { Packed } from '../transform/variants';
import { field, vertexBytes } from '../tree/header';
import { Tree } from '../tree/layout';
import { BLOCK, integer, isSet, openRecord, RUNNING, splat } from '../workspace';
import { CORNER, clipBlock, cornersOf, depthOf, loadTriangle, POLYGON, PROJECTION, pixelOf } from './clip';

/** The projected corners of a clipped polygon. */
const FAN: usize = RUNNING + 1024;

export function isOrthographic(job: usize): bool {
  return isSet(job, Field.Transform + Transform.Orthographic);
}

export function nearnessOf(job: usize, depth: f64): f32 {
  return <f32>(isOrthographic(job) ? -depth : 1 / depth);
}

@unmanaged
class Corners {
  @inline get divides(): bool {
    return false;
  }

  @inline take(form: Form, at: u32, x: v128, y: v128, z: v128, w: v128, _index: v128, output: usize): usize {
    const job = changetype<usize>(this);
    const bits = i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(inline.always(clipBits(job, at, form, x, y, z, w))));
    const reciprocal = f32x4.div(f32x4.splat(1), w);
    const screenX = f32x4.add(f32x4.mul(f32x4.mul(x, reciprocal), splat(job, Field.ScaleX)), splat(job, Field.ShiftX));
    const screenY = f32x4.add(f32x4.mul(f32x4.mul(y, reciprocal), splat(job, Field.ScaleY)), splat(job, Field.ShiftY));
    inline.always(storeXyzw(output, screenX, screenY, isOrthographic(job) ? f32x4.neg(z) : reciprocal, bits));
    return output + 64;
  }
}

export function projectCorners(job: usize, count: u32): void {
  openRecord(job);
  const tree = integer(job, Field.Tree);
  const positions = field(tree, Tree.Positions);
  count = pad(job, positions, count);
  for (let done: u32 = 0; done < count; done += BLOCK) {
    const output = integer(job, Field.Projected) + done * 16;
    sweep<Corners, Packed>(
      job,
      Field.Transform,
      positions + done * vertexBytes(tree),
      output,
      0,
      min(BLOCK, count - done),
    );
  }
}

function projectionOf(job: usize, corners: usize, corner: u32): usize {
  return integer(job, Field.Projected) + load<u32>(corners + corner * 4) * 16;
}

/** Hands on a triangle that needs no clipping. */
export function handWhole<Handler>(job: usize, triangle: u32): void {
  const corners = cornersOf(integer(job, Field.Tree), triangle);
  changetype<Handler>(job).one(
    triangle,
    projectionOf(job, corners, 0),
    projectionOf(job, corners, 1),
    projectionOf(job, corners, 2),
  );
}

function handClippedBlock<Handler>(job: usize, triangle: u32): void {
  const corners = cornersOf(integer(job, Field.Tree), triangle);
  if (!loadTriangle(job, corners)) return;
  for (let corner: u32 = 0; corner < 3; corner++) {
    const projection = projectionOf(job, corners, corner);
    if (load<u32>(projection, 12) === 0) store<u32>(job + POLYGON + corner * CORNER, projection, PROJECTION);
  }
  const count = abs(clipBlock(job));
  for (let i = 0; i < count; i++) {
    const corner = job + POLYGON + i * CORNER;
    const projection = load<u32>(corner, PROJECTION);
    const pixel = pixelOf(job, corner);
    const made = f32x4.replace_lane(narrow(pixel, pixel), 2, nearnessOf(job, depthOf(job, corner)));
    v128.store(job + i * 16, projection ? v128.load(projection) : made, FAN);
    if (i >= 2) changetype<Handler>(job).one(triangle, job + FAN, job + FAN + (i - 1) * 16, job + FAN + i * 16);
  }
}

/** One corner of four triangles: x0 x1 y0 y1, or with `upper` the same of nearness and bits. `at` is the first's index. */
function pairOf(projected: usize, at: usize, upper: bool): v128 {
  const first = v128.load(projected + load<u32>(at) * 16);
  const second = v128.load(projected + load<u32>(at, 12) * 16);
  return upper ? zipHigh(first, second) : zipLow(first, second);
}

/** The last group of four is filled up with copies of the last triangle. */
function handBlock<Handler>(job: usize, first: u32, end: u32): void {
  const projected = integer(job, Field.Projected);
  const zero = i32x4.splat(0);
  for (let at = cornersOf(integer(job, Field.Tree), first); first < end; first += 4, at += 48) {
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
    changetype<Handler>(job).four(
      first, whole,
      lowHalves(aLow, aLow2), highHalves(aLow, aLow2), lowHalves(aHigh, aHigh2),
      lowHalves(bLow, bLow2), highHalves(bLow, bLow2), lowHalves(bHigh, bHigh2),
      lowHalves(cLow, cLow2), highHalves(cLow, cLow2), lowHalves(cHigh, cHigh2),
    );
    for (; crossing !== 0; crossing &= crossing - 1) handClippedBlock<Handler>(job, first + ctz(crossing));
  }
}

/** Hands on every triangle, once `projectCorners` has run. */
export function handTriangles<Handler>(job: usize): void {
  const count = field(integer(job, Field.Tree), Tree.Count);
  for (let first: u32 = 0; first < count; first += BLOCK) handBlock<Handler>(job, first, min(count, first + BLOCK));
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
