// `project`: chooses the loop for a format, a layout and a mask.

import { Field, Form, Format, Mask, Transform } from '../record';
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
import { COLUMN, FLAGS, integer, isSet, STAGE } from '../workspace';
import { Classify } from './classify';

const AT: u32 = Field.Transform;

/** Turns the staged vertices that are behind or past a lens's fold, or else those with any clip bit in `FLAGS`, into NaN. */
function maskStage(job: usize, mask: Mask, count: u32): void {
  for (let vertex: usize = 0; vertex < count; vertex += 4) {
    const at = job + STAGE + vertex * 4;
    const masked =
      mask === Mask.Behind
        ? v128.or(v128.not(f32x4.gt(v128.load(at, 3 * COLUMN), f32x4.splat(0))), f32x4.ne(v128.load(at), v128.load(at)))
        : i32x4.ne(i32x4.extend_low_i16x8_u(v128.load8x8_u(job + vertex, FLAGS)), i32x4.splat(0));
    for (let to = at; to < at + 4 * COLUMN; to += COLUMN) v128.store(to, v128.or(v128.load(to), masked));
  }
}

/** The commonest formats have a loop for each mask, through a flat transform. */
function projectPacked<Sink>(job: usize, mask: Mask, input: usize, output: usize, count: u32): usize {
  if (mask === Mask.Behind) return sweepFlat<Sink, Packed, MaskBehind>(job, AT, input, output, 0, count);
  if (mask === Mask.Outside) return sweepFlat<Sink, Packed, MaskOutside>(job, AT, input, output, 0, count);
  return sweepDirectly<Sink, Packed, Unmasked>(job, AT, input, output, 0, count);
}

export function projectBlock(job: usize, input: usize, output: usize, count: u32): usize {
  const format = <Format>integer(job, Field.Format);
  const mask = <Mask>integer(job, Field.Mask);
  if (isStaged(job, AT)) {
    if (mask === Mask.Outside) sweep<Classify, AnyLayout>(job, Field.MaskTransform, input, job + FLAGS, 0, count);
    if (mask === Mask.Outside) restage(job, AT, input, count, format !== Format.Clip);
    else stage(job, AT, input, count, format !== Format.Clip);
    if (mask !== Mask.None) maskStage(job, mask, count);
    if (!isSet(job, Field.OutputGap)) {
      if (format === Format.Xyz) return drain<Xyz>(job, AT, output, 0, count);
      if (format === Format.Xy) return drain<Xy>(job, AT, output, 0, count);
    }
    return drain<AnyFormat>(job, AT, output, 0, count);
  }

  const separateInput = isSet(job, Field.InputGap);
  const separateOutput = isSet(job, Field.OutputGap);
  const flatMask = mask !== Mask.Outside || isFlat(<Form>integer(job, Field.MaskTransform + Transform.Form));
  const flat = isFlat(<Form>integer(job, AT + Transform.Form)) && flatMask;
  if (separateInput && format === Format.Xyz && mask === Mask.None && flat) {
    return separateOutput
      ? sweepFlat<SeparateXyz, Separate, Unmasked>(job, AT, input, output, 0, count)
      : sweepFlat<Xyz, Separate, Unmasked>(job, AT, input, output, 0, count);
  }
  if (!separateInput && !separateOutput && format <= Format.Xy && (mask === Mask.None || flat)) {
    if (format === Format.Xy) return projectPacked<Xy>(job, mask, input, output, count);
    if (isSet(job, Field.Rotated)) return projectPacked<XyzRotated>(job, mask, input, output, count);
    return projectPacked<Xyz>(job, mask, input, output, count);
  }
  if (!separateOutput && mask !== Mask.Outside && flat) {
    if (format === Format.Xyzw) return sweepFlat<Xyzw, AnyLayout, MaybeBehind>(job, AT, input, output, 0, count);
    if (format === Format.Clip) return sweepFlat<Clip, AnyLayout, MaybeBehind>(job, AT, input, output, 0, count);
  }
  return sweepDirectly<AnyFormat, AnyLayout, AnyMask>(job, AT, input, output, 0, count);
}
