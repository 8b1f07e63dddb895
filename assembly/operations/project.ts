// `project`: chooses the loop for a format, a layout and a mask.

import { Field, Format, Mask } from '../record';
import { AnyFormat, Clip, InsideOnly, Xy, Xyz, XyzRotated, Xyzw } from '../sinks/formats';
import { drain, isStaged, stage, sweep, sweepDirectly } from '../transform/sweep';
import { COLUMN, FLAGS, integer, isSet, STAGE } from '../workspace';
import { Classify } from './classify';

/** Turns the staged vertices that are behind, or else those with any clip bit in `FLAGS`, into NaN. */
function maskStage(job: usize, mask: Mask, count: u32): void {
  for (let vertex: usize = 0; vertex < count; vertex += 4) {
    const at = job + STAGE + vertex * 4;
    const masked =
      mask === Mask.Behind
        ? v128.not(f32x4.gt(v128.load(at, 3 * COLUMN), f32x4.splat(0)))
        : i32x4.ne(i32x4.extend_low_i16x8_u(v128.load8x8_u(job + vertex, FLAGS)), i32x4.splat(0));
    for (let to = at; to < at + 4 * COLUMN; to += COLUMN) v128.store(to, v128.or(v128.load(to), masked));
  }
}

export function projectBlock(job: usize, input: usize, output: usize, count: u32): usize {
  const at = <u32>Field.Transform;
  const format = <Format>integer(job, Field.Format);
  const mask = <Mask>integer(job, Field.Mask);
  if (isStaged(job, at)) {
    if (mask === Mask.Outside) sweep<Classify>(job, Field.MaskTransform, input, job + FLAGS, 0, count);
    stage(job, at, input, count, format !== Format.Clip);
    if (mask !== Mask.None) maskStage(job, mask, count);
    return drain<AnyFormat>(job, at, output, 0, count);
  }
  if (mask === Mask.Outside) return sweepDirectly<InsideOnly>(job, at, input, output, 0, count);
  if (isSet(job, Field.OutputGap)) return sweepDirectly<AnyFormat>(job, at, input, output, 0, count);
  if (format === Format.Xy) return sweepDirectly<Xy>(job, at, input, output, 0, count);
  if (format === Format.Xyzw) return sweepDirectly<Xyzw>(job, at, input, output, 0, count);
  if (format === Format.Clip) return sweepDirectly<Clip>(job, at, input, output, 0, count);
  const rotated = isSet(job, Field.Rotated) && !isSet(job, Field.InputGap);
  if (rotated) return sweepDirectly<XyzRotated>(job, at, input, output, 0, count);
  return sweepDirectly<Xyz>(job, at, input, output, 0, count);
}
