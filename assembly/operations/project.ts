// `project`: three tables choose its loop, by the output, by the positions and the camera, and by the mask.

import { Form, Format, LensModel, Mask } from '../enums';
import { stageMasked } from '../finish/masks';
import { drainImage } from '../lens/forward';
import { prepare, preparedGap } from '../load/prepare';
import { Region } from '../memory/region';
import { Clip, ToPacked, ToRotatedXyz, ToSeparate, Xy, Xyz, Xyzw } from '../sinks/formats';
import { Affine, Centred, isFlat, Oblique, Offset } from '../transform/forms';
import { runLoop } from '../transform/loop';
import { drain, isStaged, throughLens } from '../transform/sweep';
import {
  AnyLayout,
  Double,
  MaskBehind,
  MaskOutside,
  membersOf,
  Packed,
  Separate,
  Sheared,
  Unmasked,
} from '../transform/variants';
import { PointWorkspace } from '../workspace/point-workspace';

/** What a job's positions and camera ask of the loop. */
enum Path {
  /** These three read float32, so float64 positions are prepared first. */
  Flat,
  Oblique,
  Affine,
  /** A centred perspective, of float64 positions. */
  Double,
  /** A deep orthographic box, of float32 positions. */
  Sheared,
  /** A lens, or float64 arithmetic. */
  Staged,
}

function pathOf(workspace: PointWorkspace): Path {
  const job = workspace.job;
  const form = job.transform.form;
  const double = workspace.source.double;
  if (isStaged(workspace, job.transform)) return Path.Staged;
  if (form === Form.Affine) return job.transform.shears && !double ? Path.Sheared : Path.Affine;
  if (!isFlat(form) || (job.projection.mask === Mask.Outside && !isFlat(job.maskTransform.form))) return Path.Oblique;
  return double && form === Form.Centred ? Path.Double : Path.Flat;
}

/** Whether the job's loop takes its vertices straight from the source to the target, and so any number at a time. */
export function projectsDirectly(workspace: PointWorkspace): bool {
  const path = pathOf(workspace);
  return workspace.source.double ? path === Path.Double : path !== Path.Staged;
}

// biome-ignore format: a table
function byMask<Sink, L, F>(workspace: PointWorkspace, input: usize, gap: usize, region: Region, output: usize, count: u32): usize {
  const sink = membersOf<Sink>();
  const transform = workspace.job.transform;
  if (sink instanceof ToPacked<Xyz> && !isDefined(membersOf<L>().double)) {
    const rotated = !membersOf<L>().separate(gap) && workspace.job.projection.rotated;
    if (rotated) return byMask<ToRotatedXyz, L, F>(workspace, input, gap, region, output, count);
  }
  const mask = workspace.job.projection.mask;
  // Nothing is behind an orthographic camera.
  const behind = mask === Mask.Behind && membersOf<F>().form !== Form.Affine;
  if (mask === Mask.Outside) return runLoop<Sink, L, F, MaskOutside>(workspace, transform, input, gap, region, output, 0, count);
  if (behind)                return runLoop<Sink, L, F, MaskBehind >(workspace, transform, input, gap, region, output, 0, count);
  else                       return runLoop<Sink, L, F, Unmasked   >(workspace, transform, input, gap, region, output, 0, count);
}

/** For a flat perspective. Only the lighter loops, of two or three outputs, gain from knowing their layout. */
// biome-ignore format: a table
function byLayout<Sink>(workspace: PointWorkspace, input: usize, gap: usize, region: Region, output: usize, count: u32): usize {
  const centred = workspace.job.transform.form === Form.Centred;
  const wide = membersOf<Sink>().format >= Format.Xyzw;
  if (wide && centred) return byMask<Sink, AnyLayout, Centred>(workspace, input, gap, region, output, count);
  if (wide)            return byMask<Sink, AnyLayout, Offset >(workspace, input, gap, region, output, count);
  if (gap && centred)  return byMask<Sink, Separate,  Centred>(workspace, input, gap, region, output, count);
  if (gap)             return byMask<Sink, Separate,  Offset >(workspace, input, gap, region, output, count);
  if (centred)         return byMask<Sink, Packed,    Centred>(workspace, input, gap, region, output, count);
  else                 return byMask<Sink, Packed,    Offset >(workspace, input, gap, region, output, count);
}

/** For float64 positions. Only a static mesh in the default format gains enough from a loop of its own to pay for its size. */
// biome-ignore format: a table
function byDoubleLayout<Sink>(workspace: PointWorkspace, input: usize, gap: usize, region: Region, output: usize, count: u32): usize {
  const xyz = membersOf<Sink>().format === Format.Xyz;
  if (xyz && gap) return byMask<Sink, Double<Separate>,  Centred>(workspace, input, gap, region, output, count);
  else            return byMask<Sink, Double<AnyLayout>, Centred>(workspace, input, gap, region, output, count);
}

/** Through a lens, the commonest calls skip the stage. */
function byStage<Sink>(workspace: PointWorkspace, input: usize, region: Region, output: usize, count: u32): usize {
  const job = workspace.job;
  const isLight = membersOf<Sink>().format < Format.Xyzw;
  if (isLight && job.lensModel !== LensModel.None && job.projection.mask === Mask.None) {
    throughLens(workspace, job.transform, input, count);
    return drainImage<Sink>(workspace, region, output, count);
  }
  stageMasked(workspace, input, count);
  return drain<Sink>(workspace, job.transform, region, output, 0, count);
}

/** @noinline */
// biome-ignore format: a table
function byPath<Sink>(workspace: PointWorkspace, input: usize, region: Region, output: usize, count: u32): usize {
  const transform = workspace.job.transform;
  const path = pathOf(workspace);
  let gap = workspace.source.gap;
  if (path <= Path.Affine) {
    input = prepare(workspace, transform, input, count);
    gap = preparedGap(workspace, transform);
  }
  switch (path) {
    case Path.Flat:    return byLayout<Sink>(workspace, input, gap, region, output, count);
    case Path.Double:  return byDoubleLayout<Sink>(workspace, input, gap, region, output, count);
    case Path.Oblique: return byMask<Sink, AnyLayout, Oblique>(workspace, input, gap, region, output, count);
    case Path.Affine:  return byMask<Sink, AnyLayout, Affine >(workspace, input, gap, region, output, count);
    case Path.Sheared: return byMask<Sink, Sheared,   Affine >(workspace, input, gap, region, output, count);
    default:           return byStage<Sink>(workspace, input, region, output, count);
  }
}

/** @noinline */
// biome-ignore format: a table
export function project(workspace: PointWorkspace, input: usize, region: Region, output: usize, count: u32): usize {
  const format = workspace.job.projection.format;
  if (workspace.target.gap) switch (format) {
    case Format.Xy:   return byPath<ToSeparate<Xy>  >(workspace, input, region, output, count);
    case Format.Xyz:  return byPath<ToSeparate<Xyz> >(workspace, input, region, output, count);
    case Format.Xyzw: return byPath<ToSeparate<Xyzw>>(workspace, input, region, output, count);
    default:          return byPath<ToSeparate<Clip>>(workspace, input, region, output, count);
  }
  switch (format) {
    case Format.Xy:   return byPath<ToPacked<Xy>  >(workspace, input, region, output, count);
    case Format.Xyz:  return byPath<ToPacked<Xyz> >(workspace, input, region, output, count);
    case Format.Xyzw: return byPath<ToPacked<Xyzw>>(workspace, input, region, output, count);
    default:          return byPath<ToPacked<Clip>>(workspace, input, region, output, count);
  }
}
