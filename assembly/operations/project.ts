// `project`: chooses the loop for a format, a layout and a mask.

import { Format, Mask } from '../enums';
import { Region } from '../memory/region';
import { AnyFormat, Clip, SeparateXyz, Xy, Xyz, XyzRotated, Xyzw } from '../sinks/formats';
import { isFlat } from '../transform/forms';
import { drain, isStaged, restage, stage, sweep, sweepDirectly, sweepFlat } from '../transform/sweep';
import {
  AnyLayout,
  AnyMask,
  MaskBehind,
  MaskOutside,
  MaybeBehind,
  Packed,
  Separate,
  Unmasked,
} from '../transform/variants';
import { PointWorkspace } from '../workspace/point-workspace';
import { Classify } from './classify';

/** Turns the staged vertices that are behind or past a lens's fold, or else those with any clip bit, into NaN. */
function maskStage(workspace: PointWorkspace, mask: Mask, count: u32): void {
  const clip = workspace.stage.clip;
  for (let i: u32 = 0; i < count; i += 4) {
    const x = clip.x.vector(i);
    const w = clip.w.vector(i);
    const masked =
      mask === Mask.Behind
        ? v128.or(v128.not(f32x4.gt(w, f32x4.splat(0))), f32x4.ne(x, x))
        : i32x4.ne(i32x4.extend_low_i16x8_u(v128.load8x8_u(workspace.clipBits.start + i)), i32x4.splat(0));
    clip.x.setVector(i, v128.or(x, masked));
    clip.y.setVector(i, v128.or(clip.y.vector(i), masked));
    clip.z.setVector(i, v128.or(clip.z.vector(i), masked));
    clip.w.setVector(i, v128.or(w, masked));
  }
}

function projectStaged(workspace: PointWorkspace, input: usize, region: Region, output: usize, count: u32): usize {
  const transform = workspace.job.transform;
  const format = workspace.job.projection.format;
  const mask = workspace.job.projection.mask;
  if (mask === Mask.Outside) {
    const bits = workspace.clipBits;
    sweep<Classify>(workspace, workspace.job.maskTransform, input, bits.region, bits.start, 0, count);
    restage(workspace, transform, input, count, format !== Format.Clip);
  } else {
    stage(workspace, transform, input, count, format !== Format.Clip);
  }
  if (mask !== Mask.None) maskStage(workspace, mask, count);
  if (!workspace.target.gap) {
    if (format === Format.Xyz) return drain<Xyz>(workspace, transform, region, output, 0, count);
    if (format === Format.Xy) return drain<Xy>(workspace, transform, region, output, 0, count);
  }
  return drain<AnyFormat>(workspace, transform, region, output, 0, count);
}

/** The commonest formats have a loop for each mask, through a flat transform. */
function projectPacked<Sink>(
  workspace: PointWorkspace,
  input: usize,
  region: Region,
  output: usize,
  count: u32,
): usize {
  const transform = workspace.job.transform;
  const mask = workspace.job.projection.mask;
  if (mask === Mask.Behind)
    return sweepFlat<Sink, Packed, MaskBehind>(workspace, transform, input, region, output, 0, count);
  if (mask === Mask.Outside)
    return sweepFlat<Sink, Packed, MaskOutside>(workspace, transform, input, region, output, 0, count);
  return sweepDirectly<Sink, Packed, Unmasked>(workspace, transform, input, region, output, 0, count);
}

/** @noinline */
export function project(workspace: PointWorkspace, input: usize, region: Region, output: usize, count: u32): usize {
  const job = workspace.job;
  const transform = job.transform;
  if (isStaged(workspace, transform)) return projectStaged(workspace, input, region, output, count);

  const format = job.projection.format;
  const mask = job.projection.mask;
  const separateInput = workspace.source.gap !== 0;
  const separateOutput = workspace.target.gap !== 0;
  const flat = isFlat(transform.form) && (mask !== Mask.Outside || isFlat(job.maskTransform.form));
  if (separateInput && format === Format.Xyz && mask === Mask.None && flat) {
    return separateOutput
      ? sweepFlat<SeparateXyz, Separate, Unmasked>(workspace, transform, input, region, output, 0, count)
      : sweepFlat<Xyz, Separate, Unmasked>(workspace, transform, input, region, output, 0, count);
  }
  if (!separateInput && !separateOutput && format <= Format.Xy && (mask === Mask.None || flat)) {
    if (format === Format.Xy) return projectPacked<Xy>(workspace, input, region, output, count);
    if (job.projection.rotated) return projectPacked<XyzRotated>(workspace, input, region, output, count);
    return projectPacked<Xyz>(workspace, input, region, output, count);
  }
  if (!separateOutput && mask !== Mask.Outside && flat) {
    if (format === Format.Xyzw)
      return sweepFlat<Xyzw, AnyLayout, MaybeBehind>(workspace, transform, input, region, output, 0, count);
    if (format === Format.Clip)
      return sweepFlat<Clip, AnyLayout, MaybeBehind>(workspace, transform, input, region, output, 0, count);
  }
  return sweepDirectly<AnyFormat, AnyLayout, AnyMask>(workspace, transform, input, region, output, 0, count);
}
