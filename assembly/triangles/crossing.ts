// Whether a line of sight crosses a triangle. This test alone decides `pick` and `visible`: the tree and the grid
// only rule out triangles that would fail it. So no answer depends on the way that it was reached.
//
// The line is where two planes meet. A vertex's distances from them place it around the line, in float64, and each
// edge's test is the exact negative of its neighbour's. So no line slips between two triangles that share an edge.
// Edges belong to their triangle, and so does what float64 may round beside them, which closes a T-junction too.

import { ExactCamera } from '../records/surface';
import { Tree } from '../records/tree';
import { coordinate } from '../tree/layout';
import { Line, Ray, SurfaceWorkspace } from '../workspace/surface-workspace';
import { Z } from './clip';
import { isEdgeOn } from './edge-on';
import { vertexOf } from './layout';
import { coordinateAfter, stepsIntoBox } from './line';
import { facingOf, isWorldDouble, valueAt, worldVertex } from './placement';
import { isCutFromTriangle } from './planes';
import { depthRowOf, eyeOf } from './view';

/** Float64's rounding in a distance: a part of the terms that it adds up, and a part of the viewport. */
const NOISE_IN_TERMS: f64 = 16 * f64.EPSILON;
const NOISE_ON_SCREEN: f64 = 4096 * f64.EPSILON;
/** Whatever the noise, a crossing is no farther than this from its line, as a part of half the viewport. */
export const WIDEST: f64 = 1.0 / 67108864;
/** A triangle is vast if its own rounding is so many times the noise. */
const VAST: f64 = 256;
/** An anchor is remote if its terms on screen are so many times those of the eye and the viewport. */
const REMOTE: f64 = 1024;
/** A part of an orthographic margin. */
const TIE: f64 = 1.0 / 16;

export function halfSizeOf(camera: ExactCamera): f64 {
  return max(camera.half[0], camera.half[1]);
}

/** Whether measuring from a tree's anchor would lose the digits of what an orthographic camera sees. */
function isAnchorRemote(camera: ExactCamera, tree: Tree): bool {
  let excess = -REMOTE * halfSizeOf(camera);
  for (let axis: u32 = 0; axis < 3; axis++) {
    const slopes = abs(camera.x.byAxis[axis]) + abs(camera.y.byAxis[axis]);
    excess += slopes * (abs(tree.anchor[axis]) - REMOTE * abs(eyeOf(camera, tree, axis)));
  }
  return excess > 0;
}

/** Call it once for a camera and a tree, before `aim`. */
export function placeRays(ray: Ray, camera: ExactCamera, tree: Tree): void {
  const fromAnchor = camera.orthographic && !isAnchorRemote(camera, tree);
  for (let axis: u32 = 0; axis < 3; axis++) {
    ray.line.origin[axis] = fromAnchor ? tree.anchor[axis] : eyeOf(camera, tree, axis);
    ray.line.slopes[axis] = depthRowOf(camera).byAxis[axis];
  }
}

/** Makes the line the one through a pixel, up to a depth. A point (x, y, z) and a `w` say how large the numbers are on it. */
export function aim(ray: Ray, camera: ExactCamera, pixel: v128, deepest: f64, x: f64, y: f64, z: f64, w: f64): void {
  const line = ray.line;
  let constants = f64x2.sub(
    f64x2(camera.x.constant, camera.y.constant),
    f64x2.mul(pixel, f64x2.splat(camera.w.constant)),
  );
  let terms = f64x2.abs(constants);
  for (let axis: u32 = 0; axis < 3; axis++) {
    const rows = f64x2(camera.x.byAxis[axis], camera.y.byAxis[axis]);
    const slopes = f64x2.sub(rows, f64x2.mul(pixel, f64x2.splat(camera.w.byAxis[axis])));
    line.planes.setVector(axis * 2, slopes);
    constants = f64x2.add(constants, f64x2.mul(slopes, f64x2.splat(line.origin[axis])));
    terms = f64x2.add(terms, f64x2.abs(f64x2.mul(slopes, f64x2.splat(axis === 0 ? x : axis === 1 ? y : z))));
  }
  line.planes.setVector(6, constants);
  const onScreen = halfSizeOf(camera) * abs(w);
  ray.width = WIDEST * onScreen;
  line.noise = min(ray.width, NOISE_IN_TERMS * larger(terms) + NOISE_ON_SCREEN * onScreen);
  ray.deepest = deepest;
}

export function larger(pair: v128): f64 {
  return f64x2.extract_lane(f64x2.pmax(pair, v128.shuffle<f64>(pair, pair, 1, 0)), 0);
}

/**
 * The noise in a vertex's own distances. The line's may be far more, if it was aimed by way of a distant point.
 * @noinline
 */
function noiseAt(line: Line, camera: ExactCamera, double: bool, vertex: usize): f64 {
  let terms = f64x2.splat(0);
  let w = camera.w.constant;
  for (let axis: u32 = 0; axis < 3; axis++) {
    const at = coordinate(double, vertex, axis);
    const size = f64x2.splat(abs(at) + abs(line.origin[axis]));
    terms = f64x2.add(terms, f64x2.mul(f64x2.abs(line.planes.vector(axis * 2)), size));
    w += camera.w.byAxis[axis] * at;
  }
  return NOISE_IN_TERMS * larger(terms) + NOISE_ON_SCREEN * halfSizeOf(camera) * abs(w);
}

/** What one axis of a vertex adds to its distances from the two planes. */
function termOf(line: Line, double: bool, vertex: usize, axis: u32): v128 {
  const both = double
    ? v128.load64_splat(vertex + axis * 8)
    : f64x2.promote_low_f32x4(v128.load32_splat(vertex + axis * 4));
  return f64x2.mul(f64x2.sub(both, f64x2.splat(line.origin[axis])), line.planes.vector(axis * 2));
}

/** A vertex's distances from the two planes. */
function distancesOf(line: Line, double: bool, vertex: usize): v128 {
  const x = inline.always(termOf(line, double, vertex, 0));
  const y = inline.always(termOf(line, double, vertex, 1));
  const z = inline.always(termOf(line, double, vertex, 2));
  return f64x2.add(f64x2.add(x, y), f64x2.add(z, line.planes.vector(6)));
}

function wedge(a: v128, b: v128): f64 {
  const products = f64x2.mul(a, v128.shuffle<f64>(b, b, 1, 0));
  return f64x2.extract_lane(products, 0) - f64x2.extract_lane(products, 1);
}

/** The upper 26 bits of two numbers. A product of such halves is exact. */
function upperHalves(pair: v128): v128 {
  const scaled = f64x2.mul(pair, f64x2.splat(134217729));
  return f64x2.sub(scaled, f64x2.sub(scaled, pair));
}

/** The same, with what the products lost to rounding put back, by Dekker's method. A long thin triangle needs that. */
function exactWedge(a: v128, given: v128): f64 {
  const b = v128.shuffle<f64>(given, given, 1, 0);
  const aUpper = upperHalves(a);
  const bUpper = upperHalves(b);
  const aLower = f64x2.sub(a, aUpper);
  const bLower = f64x2.sub(b, bUpper);
  let lost = f64x2.sub(f64x2.mul(aUpper, bUpper), f64x2.mul(a, b));
  lost = f64x2.add(f64x2.add(lost, f64x2.mul(aUpper, bLower)), f64x2.mul(aLower, bUpper));
  lost = f64x2.add(lost, f64x2.mul(aLower, bLower));
  const correction = f64x2.extract_lane(lost, 0) - f64x2.extract_lane(lost, 1);
  return wedge(a, given) + (isFinite(correction) ? correction : 0);
}

/** Unlike an engine's `max`, it takes no branch. */
function atLeastZero(value: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(value), f64x2.splat(0)), 0);
}

/** Whether a crossing comes before the hit so far. */
function isNearer(workspace: SurfaceWorkspace, depth: f64, triangle: u32): bool {
  const hit = workspace.hit;
  if (<f32>depth !== <f32>hit.depth) return depth < hit.depth;
  // Depths that a depth map could not tell apart are a tie, unless only a distant near plane has made them so.
  const step = workspace.surfaceJob.margin * TIE;
  const lead = step > 0 ? nearest(depth / step) - nearest(hit.depth / step) : 0;
  if (lead !== 0) return lead < 0;
  const instance = workspace.placement.instance;
  if (!INSTANCED || instance === hit.instance) return triangle <= hit.triangle;
  hit.tiedDepth = <f32>depth;
  return instance < hit.instance;
}

/** Whether all three of a triangle's distances from one of the planes are on the same side. */
function isBeside(line: Line, a: v128, b: v128, c: v128): bool {
  const beside = f64x2.pmax(f64x2.pmin(f64x2.pmin(a, b), c), f64x2.neg(f64x2.pmax(f64x2.pmax(a, b), c)));
  return v128.any_true(f64x2.gt(beside, f64x2.splat(line.noise)));
}

function extentOf(a: v128, b: v128, c: v128): f64 {
  return larger(f64x2.pmax(f64x2.pmax(f64x2.abs(a), f64x2.abs(b)), f64x2.abs(c)));
}

/** Whether the line is clearly left of one edge and right of another. Most lines through the box of a long thin triangle are. */
function isPastEdge(line: Line, a: v128, b: v128, c: v128): bool {
  const slack = 16 * line.noise * extentOf(a, b, c);
  const byA = wedge(b, c);
  const byB = wedge(c, a);
  const byC = wedge(a, b);
  const left = <u32>(byA > slack) | <u32>(byB > slack) | <u32>(byC > slack);
  return (left & (<u32>(byA < -slack) | <u32>(byB < -slack) | <u32>(byC < -slack))) !== 0;
}

/** A quick test that rules out most triangles. The line is in the tree's own space. */
export function passesBy(line: Line, tree: Tree, double: bool, corners: usize): bool {
  const a = inline.always(distancesOf(line, double, vertexOf(tree, corners, 0)));
  const b = inline.always(distancesOf(line, double, vertexOf(tree, corners, 1)));
  const c = inline.always(distancesOf(line, double, vertexOf(tree, corners, 2)));
  return inline.always(isBeside(line, a, b, c)) || inline.always(isPastEdge(line, a, b, c));
}

/**
 * Whether the line of sight crosses a triangle, and before the hit so far. If so, that becomes the hit.
 * @noinline
 */
export function crosses(
  workspace: SurfaceWorkspace,
  camera: ExactCamera,
  tree: Tree,
  corners: usize,
  triangle: u32,
): bool {
  const line = workspace.ray.line;
  const double = isWorldDouble(tree);
  const first = worldVertex(workspace, tree, corners, 0);
  const second = worldVertex(workspace, tree, corners, 1);
  const third = worldVertex(workspace, tree, corners, 2);
  const a = inline.always(distancesOf(line, double, first));
  const b = inline.always(distancesOf(line, double, second));
  const c = inline.always(distancesOf(line, double, third));
  if (inline.always(isBeside(line, a, b, c))) return false;

  const extent = inline.always(extentOf(a, b, c));
  const plainA = wedge(b, c);
  const plainB = wedge(c, a);
  const plainC = wedge(a, b);
  const area = plainA + plainB + plainC;
  if (area * facingOf(workspace) < 0) return false;
  // A triangle that is no wider than the noise, both the line's and its own, covers nothing.
  if (!(abs(area) > line.noise * extent)) {
    const ofTwo = min(noiseAt(line, camera, double, first), noiseAt(line, camera, double, second));
    if (!(abs(area) > min(ofTwo, noiseAt(line, camera, double, third)) * extent)) return false;
  }
  const sign = copysign<f64>(1, area);
  const slack = -4 * line.noise * extent;
  if (sign * plainA < slack || sign * plainB < slack || sign * plainC < slack) return false;
  const exactA = sign * exactWedge(b, c);
  const exactB = sign * exactWedge(c, a);
  const exactC = sign * exactWedge(a, b);
  const inside = <u32>(exactA >= 0) & <u32>(exactB >= 0) & <u32>(exactC >= 0);
  const byA = atLeastZero(exactA);
  const byB = atLeastZero(exactB);
  const byC = atLeastZero(exactC);
  const sum = byA + byB + byC;
  const weightA = byA / sum;
  const weightB = byB / sum;
  const weightC = byC / sum;

  let x = interpolate(double, first, second, third, 0, weightA, weightB, weightC);
  let y = interpolate(double, first, second, third, 1, weightA, weightB, weightC);
  let z = interpolate(double, first, second, third, 2, weightA, weightB, weightC);
  // Rounding may take the point of a vast triangle far from the line. It is put back, and inside the triangle's box.
  const reach = weightA * larger(f64x2.abs(a)) + weightB * larger(f64x2.abs(b)) + weightC * larger(f64x2.abs(c));
  if (f64.EPSILON * reach > VAST * line.noise) {
    const steps = stepsIntoBox(line, camera, double, first, second, third, valueAt(depthRowOf(camera), x, y, z));
    x = coordinateAfter(line, steps, 0);
    y = coordinateAfter(line, steps, 1);
    z = coordinateAfter(line, steps, 2);
  }
  const w = inline.always(valueAt(camera.w, x, y, z));
  const clipZ = inline.always(valueAt(camera.z, x, y, z));
  const depth = camera.orthographic ? clipZ : w;
  if (!(w > 0 && clipZ >= camera.least[Z] * w && clipZ <= camera.greatest[Z] * w && depth <= workspace.ray.deepest))
    return false;

  // Near a sharp corner the slack reaches far, so the weights count only if their point is on the line.
  const weighted = f64x2.add(f64x2.mul(a, f64x2.splat(weightA)), f64x2.mul(b, f64x2.splat(weightB)));
  const miss = larger(f64x2.abs(f64x2.add(weighted, f64x2.mul(c, f64x2.splat(weightC)))));
  const widest = WIDEST * halfSizeOf(camera) * w;
  if (miss > (inside ? max(widest, NOISE_ON_SCREEN * extent) : min(widest, line.noise))) return false;

  if (!isNearer(workspace, depth, triangle) || isEdgeOn(camera, double, first, second, third)) return false;
  if (INSTANCED && isPointCutAway(workspace, x, y, z)) return false;
  const hit = workspace.hit;
  hit.depth = depth;
  hit.triangle = triangle;
  if (INSTANCED) hit.instance = workspace.placement.instance;
  hit.weightA = weightA;
  hit.weightB = weightB;
  hit.weightC = weightC;
  hit.point.setVector(0, f64x2(x, y));
  hit.point[2] = z;
  return true;
}

/** It starts from the heaviest corner, because a step from a very distant one would lose every digit. */
// biome-ignore format: the parameters fit on a line
function interpolate(double: bool, first: usize, second: usize, third: usize, axis: u32, weightA: f64, weightB: f64, weightC: f64): f64 {
  const a = coordinate(double, first, axis);
  const b = coordinate(double, second, axis);
  const c = coordinate(double, third, axis);
  const isFirst = <u32>(weightA >= weightB) & <u32>(weightA >= weightC);
  const start = coordinate(double, select(first, select(second, third, weightB >= weightC), isFirst), axis);
  return start + (weightA * (a - start) + weightB * (b - start) + weightC * (c - start));
}

function isPointCutAway(workspace: SurfaceWorkspace, x: f64, y: f64, z: f64): bool {
  const point = workspace.ray.crossing;
  point.setVector(0, f64x2(x, y));
  point[2] = z;
  return isCutFromTriangle(workspace, point.start);
}
