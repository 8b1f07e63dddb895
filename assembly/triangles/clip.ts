// Clips a triangle to a job's window and depth range, in float64.
//
// A corner is x, y, z and w in clip space, where x / w and y / w are pixels, followed by the address
// of its float32 projection if that is to be trusted. The edge that two triangles share is cut at
// the very same points in both, so clipping opens no cracks.

import { BoxRow, Field, Transform } from '../record';
import { field, vertexBytes } from '../tree/header';
import { Tree } from '../tree/layout';
import { integer, LIST, number, splat64 } from '../workspace';

export const CORNER: usize = 48;
export const W: usize = 24;
export const PROJECTION: usize = 32;
/** Where the polygon lies, and the same again to clip into. Six planes leave it nine corners at most. */
export const POLYGON: usize = LIST;
const OTHER: usize = LIST + 20 * CORNER;

/** The address of one of a triangle's three vertices. `corners` is that of its three indices. */
export function vertexOf(tree: usize, corners: usize, corner: u32): usize {
  return field(tree, Tree.Positions) + load<u32>(corners + corner * 4) * vertexBytes(tree);
}

export function cornersOf(tree: usize, triangle: u32): usize {
  return field(tree, Tree.Corners) + triangle * 12;
}

export function coordinate(double: bool, vertex: usize, axis: u32): f64 {
  return double ? load<f64>(vertex + axis * 8) : <f64>load<f32>(vertex + axis * 4);
}

export function rowTerm(job: usize, row: BoxRow, term: u32): f64 {
  return number(job, Field.BoxRows + row * 6 + term);
}

/** Two rows, applied to a position from the eye. */
function applyRows(job: usize, low: BoxRow, high: BoxRow, x: v128, y: v128, z: v128): v128 {
  const byX = f64x2(rowTerm(job, low, 0), rowTerm(job, high, 0));
  const byY = f64x2(rowTerm(job, low, 1), rowTerm(job, high, 1));
  const byZ = f64x2(rowTerm(job, low, 2), rowTerm(job, high, 2));
  const constant = f64x2(rowTerm(job, low, 3), rowTerm(job, high, 3));
  return f64x2.add(f64x2.add(f64x2.mul(x, byX), f64x2.mul(y, byY)), f64x2.add(f64x2.mul(z, byZ), constant));
}

/** Writes a vertex as a corner with no projection, and returns whether it is finite. */
export function toClipSpace(job: usize, double: bool, vertex: usize, corner: usize): bool {
  const x = f64x2.sub(f64x2.splat(coordinate(double, vertex, 0)), splat64(job, Field.Eye));
  const y = f64x2.sub(f64x2.splat(coordinate(double, vertex, 1)), splat64(job, Field.Eye + 1));
  const z = f64x2.sub(f64x2.splat(coordinate(double, vertex, 2)), splat64(job, Field.Eye + 2));
  const xy = inline.always(applyRows(job, BoxRow.X, BoxRow.Y, x, y, z));
  // The far plane's row is `MaxZ·w - z`.
  const farW = inline.always(applyRows(job, BoxRow.Planes + 5, BoxRow.W, x, y, z));
  const w = f64x2.extract_lane(farW, 1);
  v128.store(corner, xy);
  store<f64>(corner, number(job, Field.Transform + Transform.MaxZ) * w - f64x2.extract_lane(farW, 0), 16);
  store<f64>(corner, w, W);
  store<u32>(corner, 0, PROJECTION);
  return !v128.any_true(f64x2.sub(xy, xy));
}

/** Makes a triangle the polygon, and returns whether it is finite. */
export function loadTriangle(job: usize, corners: usize): bool {
  const tree = integer(job, Field.Tree);
  for (let corner: u32 = 0; corner < 3; corner++) {
    if (
      !toClipSpace(
        job,
        field(tree, Tree.Double) !== 0,
        vertexOf(tree, corners, corner),
        job + POLYGON + corner * CORNER,
      )
    )
      return false;
  }
  return true;
}

/** Where a plane lies on its axis, after the divide. Planes go least x, greatest x, least y, and so on. */
function edgeOf(job: usize, plane: u32): f64 {
  return number(
    job,
    plane < 4 ? Field.MinX + (plane >> 1) + 2 * (plane & 1) : Field.Transform + Transform.MinZ + (plane & 1),
  );
}

/** How far inside a plane a corner is. One with a projection has been found inside already, and other triangles rely on that. */
export function clearance(job: usize, plane: u32, corner: usize): f64 {
  const above = load<f64>(corner + (plane >> 1) * 8) - edgeOf(job, plane) * load<f64>(corner, W);
  const inside = plane & 1 ? -above : above;
  return inside < 0 && load<u32>(corner, PROJECTION) ? 0 : inside;
}

/** Writes the point where an edge leaves a plane's inside. */
export function cut(job: usize, plane: u32, inner: usize, outer: usize, to: usize): void {
  const before = clearance(job, plane, inner);
  const share = f64x2.splat(before / (before - clearance(job, plane, outer)));
  for (let half: usize = 0; half < 32; half += 16) {
    const from = v128.load(inner + half);
    v128.store(to + half, f64x2.add(from, f64x2.mul(f64x2.sub(v128.load(outer + half), from), share)));
  }
  // The corners of a huge triangle cancel, but this much is known exactly.
  if (plane < 4) store<f64>(to + (plane >> 1) * 8, edgeOf(job, plane) * load<f64>(to, W));
  store<u32>(to, 0, PROJECTION);
}

/** Clips the triangle that is the polygon. Returns its corners then, or -3 if it needed no clipping. */
export function clipBlock(job: usize): i32 {
  let count: u32 = 3;
  let whole = true;
  const polygon = job + POLYGON;
  for (let plane: u32 = 0; plane < 6; plane++) {
    let outside: u32 = 0;
    for (let i: u32 = 0; i < count; i++)
      outside |= (<u32>(inline.always(clearance(job, plane, polygon + i * CORNER)) < 0)) << i;
    if (outside === 0) continue;
    if (popcnt(outside) === count) return 0;

    let to = job + OTHER;
    for (let i: u32 = 0, last = count - 1; i < count; last = i++) {
      const corner = polygon + i * CORNER;
      const isOutside = (outside >> i) & 1;
      if (isOutside !== ((outside >> last) & 1)) {
        const other = polygon + last * CORNER;
        cut(job, plane, isOutside ? other : corner, isOutside ? corner : other, to);
        to += CORNER;
      }
      if (isOutside) continue;
      memory.copy(to, corner, CORNER);
      to += CORNER;
    }
    // Rounding can make a polygon cross a plane more than twice, but not so often that it matters.
    count = min(12, (to - job - OTHER) / CORNER);
    memory.copy(polygon, job + OTHER, count * CORNER);
    whole = false;
  }
  // Only a triangle through the very eye is left with no w.
  for (let i: u32 = 0; i < count; i++) if (!(load<f64>(polygon + i * CORNER, W) > 0)) return 0;
  return whole ? -3 : count;
}

/** A corner's x and y in pixels, which rounding may not take out of the window. */
export function pixelOf(job: usize, corner: usize): v128 {
  const pixel = f64x2.div(v128.load(corner), v128.load64_splat(corner, W));
  return f64x2.pmin(v128.load(job + Field.MaxX * 8), f64x2.pmax(v128.load(job + Field.MinX * 8), pixel));
}

/** In the units of a depth map. */
export function depthOf(job: usize, corner: usize): f64 {
  return number(job, Field.Transform + Transform.Orthographic) ? load<f64>(corner, 16) : load<f64>(corner, W);
}
