// `unproject`, in float64.
//
// Through a perspective, a point is the eye plus its distance times a ray that is linear in its x
// and y. That takes two thirds of the arithmetic of the matrix's inverse, which serves the rest.

import { Distance, LensModel } from '../enums';
import { toCameraSpace } from '../lens/inverse';
import { interleave } from '../load/gather';
import { into, Region } from '../memory/region';
import { Unprojection } from '../records/unprojection';
import { highHalves, lowHalves } from '../simd/transpose';
import { multiply, multiplyEach, stagePrecisely } from '../transform/precise';
import { PointWorkspace } from '../workspace/point-workspace';

/** One axis of two packed points, as float64. */
function loadAxisPair<T>(at: usize): v128 {
  if (sizeof<T>() === 8) return v128.load64_lane(at, v128.load64_zero(at), 1, 24);
  const four = v128.load(at);
  return f64x2.promote_low_f32x4(v128.shuffle<f32>(four, four, 0, 3, 0, 3));
}

function linear(x: v128, y: v128, byX: v128, byY: v128, constant: v128): v128 {
  return f64x2.add(f64x2.add(f64x2.mul(x, byX), f64x2.mul(y, byY)), constant);
}

/** @noinline */
function alongRays<T>(way: Unprojection, input: usize, region: Region, output: usize, count: u32): void {
  const given = way.distance === Distance.Given;
  const xX = f64x2.splat(way.rays[0].byX);
  const xY = f64x2.splat(way.rays[0].byY);
  const x1 = f64x2.splat(way.rays[0].constant);
  const yX = f64x2.splat(way.rays[1].byX);
  const yY = f64x2.splat(way.rays[1].byY);
  const y1 = f64x2.splat(way.rays[1].constant);
  const zX = f64x2.splat(way.rays[2].byX);
  const zY = f64x2.splat(way.rays[2].byY);
  const z1 = f64x2.splat(way.rays[2].constant);
  const horizon = f64x2.splat(way.horizon);
  const numerator = f64x2.splat(way.numerator);
  const eyeX = f64x2.splat(way.origin[0]);
  const eyeY = f64x2.splat(way.origin[1]);
  const eyeZ = f64x2.splat(way.origin[2]);
  for (const end = output + count * 24; output !== end; output += 48, input += 6 * sizeof<T>()) {
    const x = loadAxisPair<T>(input);
    const y = loadAxisPair<T>(input + sizeof<T>());
    let distance = loadAxisPair<T>(input + 2 * sizeof<T>());
    if (!given) distance = f64x2.div(numerator, f64x2.sub(distance, horizon));
    const worldX = f64x2.add(f64x2.mul(linear(x, y, xX, xY, x1), distance), eyeX);
    const worldY = f64x2.add(f64x2.mul(linear(x, y, yX, yY, y1), distance), eyeY);
    const worldZ = f64x2.add(f64x2.mul(linear(x, y, zX, zY, z1), distance), eyeZ);
    v128.store(into(region, output), lowHalves(worldX, worldY));
    v128.store(into(region, output), v128.shuffle<f64>(worldZ, worldX, 0, 3), 16);
    v128.store(into(region, output), highHalves(worldY, worldZ), 32);
  }
}

/** Divides the x y z w that the inverse gave, and adds the origin. */
function toWorld(workspace: PointWorkspace, region: Region, output: usize, count: u32): void {
  const originXy = workspace.job.unprojection.origin.vector(0);
  const originZ = workspace.job.unprojection.origin[2];
  let from = workspace.bulk.world.start;
  for (const end = output + count * 24; output !== end; output += 24, from += 32) {
    const w = load<f64>(from, 24);
    v128.store(into(region, output), f64x2.add(f64x2.div(v128.load(from), f64x2.splat(w)), originXy));
    store<f64>(into(region, output), load<f64>(from, 16) / w + originZ, 16);
  }
}

/** Stages float32 positions as packed, if they are in separate arrays. Returns where they are. */
function packSeparate(workspace: PointWorkspace, input: usize, count: u32): usize {
  const packed = workspace.stage.positions;
  if (!workspace.source.gap) return input;
  interleave(false, input, workspace.source.gap, packed.start, packed.length * 4, count);
  return packed.start;
}

function throughLens(workspace: PointWorkspace, input: usize, count: u32): void {
  const way = workspace.job.unprojection;
  const columns = workspace.columns.lens;
  stagePrecisely(workspace, way.toImage, input, count, true);
  toCameraSpace(workspace, count);
  const gap = columns.y.start - columns.x.start;
  multiplyEach<f32>(way.inverse, columns.x.start, gap, 4, workspace.bulk.world.region, count);
}

/** @noinline */
export function unproject(workspace: PointWorkspace, input: usize, region: Region, output: usize, count: u32): usize {
  const way = workspace.job.unprojection;
  if (workspace.job.lensModel !== LensModel.None) {
    throughLens(workspace, input, count);
    toWorld(workspace, region, output, count);
  } else if (way.distance === Distance.None) {
    multiply(way.inverse, workspace.source, input, workspace.bulk.world.region, count);
    toWorld(workspace, region, output, count);
  } else if (workspace.source.double) {
    alongRays<f64>(way, input, region, output, count);
  } else {
    alongRays<f32>(way, packSeparate(workspace, input, count), region, output, count);
  }
  return output + count * 24;
}
