// The one loop over vertices: load four, transform them, and hand them to a sink.
//
// A sink is a class laid over the job's address, with these inlined members:
//   divides       whether it wants x, y and z divided by w
//   take          receives four vertices, and returns its advanced output cursor
//   skips         (optional) rules out four vertices by x alone
//   rotated       (optional) takes packed vertices in the order 0 2 3 1
// Every mix of sink, form and variant compiles to its own loop, and what a sink ignores is not computed.

import { spreadLens } from '../lens/constants';
import { CameraSpace, imageBlock, mapBlock } from '../lens/forward';
import { interleave } from '../load/gather';
import { rebase } from '../load/rebase';
import { Field, Form, Mask, Transform } from '../record';
import { loadAxis } from '../simd/transpose';
import { outsideByXyw, outsideByZ } from '../sinks/frustum';
import { COLUMN, integer, isSet, narrowed, STAGE } from '../workspace';
import { Affine, applyRow, Centred, complete, isFlat, minor, Oblique, Offset } from './forms';
import { stagePrecisely } from './precise';
import { AnyLayout, Unmasked } from './variants';

const ZEROS = memory.data(16);
/** Loaded, because V8 would build a constant vector anew in every round of the loop. */
const FOURS = memory.data<u32>([4, 4, 4, 4]);

/** Sweeps a block in form `F`, layout `L` and mask `M`. */
function sweepFormBlock<Sink, L, M, F>(
  job: usize,
  at: u32,
  input: usize,
  output: usize,
  first: u32,
  count: u32,
): usize {
  const form = changetype<F>(job).form;
  const separate = changetype<L>(job).separate;
  const mask = changetype<M>(job).mask;
  const sink = changetype<Sink>(job);
  const rotated = isDefined(sink.rotated);
  const divides = sink.divides;

  // Float64 positions have been staged, with the origin taken off.
  const origin = isSet(job, Field.Double) ? ZEROS : narrowed(job, at + Transform.Origin);
  const axisS = integer(job, at + Transform.Axes);
  const axisT = integer(job, at + Transform.Axes + 1);
  const axisP = integer(job, at + Transform.Axes + 2);
  const originS = v128.load32_splat(origin + axisS * 4);
  const originT = v128.load32_splat(origin + axisT * 4);
  const originP = v128.load32_splat(origin + axisP * 4);

  const rows = narrowed(job, at + Transform.Rows);
  const xS = v128.load32_splat(rows, 0);
  const xT = v128.load32_splat(rows, 4);
  const xP = v128.load32_splat(rows, 8);
  const x1 = v128.load32_splat(rows, 12);
  const yS = v128.load32_splat(rows, 16);
  const yT = v128.load32_splat(rows, 20);
  const yP = v128.load32_splat(rows, 24);
  const y1 = v128.load32_splat(rows, 28);
  const zS = v128.load32_splat(rows, 32);
  const zT = v128.load32_splat(rows, 36);
  const zP = v128.load32_splat(rows, 40);
  const z1 = v128.load32_splat(rows, 44);
  const wS = v128.load32_splat(rows, 48);
  const wT = v128.load32_splat(rows, 52);
  const wP = v128.load32_splat(rows, 56);
  const w1 = v128.load32_splat(rows, 60);

  const sides = narrowed(job, Field.MaskTransform + Transform.Rows);
  const sideXS = v128.load32_splat(sides);
  const sideXT = v128.load32_splat(sides + 4);
  const sideXP = v128.load32_splat(sides + 8);
  const sideX1 = v128.load32_splat(sides + 12);
  const sideYS = v128.load32_splat(sides + 16);
  const sideYT = v128.load32_splat(sides + 20);
  const sideYP = v128.load32_splat(sides + 24);
  const sideY1 = v128.load32_splat(sides + 28);
  const minW = v128.load32_splat(narrowed(job, Field.MaskTransform + Transform.MinW));
  const maxW = v128.load32_splat(narrowed(job, Field.MaskTransform + Transform.MaxW));
  const maskForm = <Form>integer(job, Field.MaskTransform + Transform.Form);

  let index = i32x4.splat(first);
  const four = v128.load(FOURS);
  const axisStep = separate ? integer(job, Field.InputGap) : 4;
  // `input` points at s from here on, which spares a register.
  const toT = (axisT - axisS) * axisStep;
  const toP = (axisP - axisS) * axisStep;
  input += axisS * axisStep;
  const end = input + count * (separate ? 4 : 12);
  do {
    let s: v128;
    let t: v128;
    let p: v128;
    if (separate) {
      s = v128.load(input);
      t = v128.load(input + toT);
      p = v128.load(input + toP);
    } else {
      s = inline.always(loadAxis(input, rotated));
      t = inline.always(loadAxis(input + toT, rotated));
      p = inline.always(loadAxis(input + toP, rotated));
    }
    // The origin is subtracted first: far from it, float32 products would cancel.
    s = f32x4.sub(s, originS);
    t = f32x4.sub(t, originT);
    p = f32x4.sub(p, originP);

    // A perspective's w row is scaled so that its pivot weighs -1. A sink that divides and does not
    // want w itself never undoes the scale, since the other rows then have it too.
    const scaled = f32x4.sub(inline.always(minor(form, s, t, wS, wT, w1)), p);
    let w = form === Form.Affine ? w1 : f32x4.mul(scaled, wP);
    let weight = form === Form.Affine ? p : divides ? scaled : w;

    let masked = f32x4.le(w, f32x4.splat(0));
    if (mask === Mask.Outside) {
      // These are the very steps of `classify`, so the two cannot disagree.
      const by = form === Form.Affine ? p : w;
      const sideX = complete(form, false, inline.always(minor(form, s, t, sideXS, sideXT, sideX1)), sideXP, by);
      const sideY = complete(form, false, inline.always(minor(form, s, t, sideYS, sideYT, sideY1)), sideYP, by);
      masked = inline.always(outsideByXyw(form, sideX, sideY, w, minW, maxW));
      // The two transforms share s, t, p and w, but only one of them may be flat.
      if (!isDefined(changetype<M>(job).flat) && maskForm >= Form.Oblique) {
        const z = inline.always(applyRow(sides + 32, s, t, by));
        masked = v128.or(masked, inline.always(outsideByZ(job, Field.MaskTransform, z, w)));
      }
    }
    if (mask !== Mask.None) {
      // All ones is a NaN, and every row has `weight` in it.
      weight = v128.or(weight, masked);
      w = v128.or(w, masked);
    }

    const restX = inline.always(minor(form, s, t, xS, xT, x1));
    const x = inline.always(complete(form, divides, restX, xP, weight));
    if (!isDefined(sink.skips) || !sink.skips(x)) {
      const restY = inline.always(minor(form, s, t, yS, yT, y1));
      const restZ = isFlat(form) ? z1 : inline.always(minor(form, s, t, zS, zT, z1));
      const y = inline.always(complete(form, divides, restY, yP, weight));
      const z = inline.always(complete(form, divides, restZ, zP, weight));
      output = sink.take(form, at, x, y, z, w, index, output);
    }
    index = i32x4.add(index, four);
    input += separate ? 16 : 48;
  } while (input !== end);
  return output;
}

/** Whether the transform at slot `at` has no loop of its own for each sink, and goes by way of the stage. */
export function isStaged(job: usize, at: u32): bool {
  return integer(job, at + Transform.Form) === Form.Precise || isSet(job, Field.LensModel);
}

/** Stages positions as packed float32 if they are float64, or if they are separate and `packs`. Returns where they are. */
export function loadStage(job: usize, at: u32, input: usize, count: u32, packs: bool): usize {
  const gap = integer(job, Field.InputGap);
  if (isSet(job, Field.Double)) rebase(job + (at + Transform.Origin) * 8, input, job + STAGE, count);
  else if (gap && packs) interleave(false, input, gap, job + STAGE, count);
  else return input;
  return job + STAGE;
}

/** Sweeps a block through a transform whose form is flat. */
export function sweepFlat<Sink, L, M>(job: usize, at: u32, input: usize, output: usize, first: u32, count: u32): usize {
  input = loadStage(job, at, input, count, !changetype<L>(job).separate);
  return integer(job, at + Transform.Form) === Form.Centred
    ? sweepFormBlock<Sink, L, M, Centred>(job, at, input, output, first, count)
    : sweepFormBlock<Sink, L, M, Offset>(job, at, input, output, first, count);
}

/** Sweeps a block through any transform that `isStaged` denies. */
export function sweepDirectly<Sink, L, M>(
  job: usize,
  at: u32,
  input: usize,
  output: usize,
  first: u32,
  count: u32,
): usize {
  const form = <Form>integer(job, at + Transform.Form);
  if (isFlat(form)) return sweepFlat<Sink, L, M>(job, at, input, output, first, count);
  input = loadStage(job, at, input, count, !changetype<L>(job).separate);
  return form === Form.Oblique
    ? sweepFormBlock<Sink, L, M, Oblique>(job, at, input, output, first, count)
    : sweepFormBlock<Sink, L, M, Affine>(job, at, input, output, first, count);
}

/** Fills the stage again from the same block, through the job's other transform. A lens's image serves both. */
export function restage(job: usize, at: u32, input: usize, count: u32, divides: bool): void {
  if (isSet(job, Field.LensModel)) {
    spreadLens(job, at);
    mapBlock(job, count, divides);
  } else {
    stagePrecisely(job, at, input, count, divides);
  }
}

/** Transforms a block into the stage's four columns: x, y, z and w. */
export function stage(job: usize, at: u32, input: usize, count: u32, divides: bool): void {
  if (!isSet(job, Field.LensModel)) {
    stagePrecisely(job, at, input, count, divides);
    return;
  }
  // The transform gives camera space, and the lens the rest.
  if (integer(job, at + Transform.Form) === Form.Precise) {
    stagePrecisely(job, at, input, count, false);
    drain<CameraSpace>(job, at, job, 0, count);
  } else {
    sweepFormBlock<CameraSpace, AnyLayout, Unmasked, Affine>(
      job,
      at,
      loadStage(job, at, input, count, false),
      job,
      0,
      count,
    );
  }
  spreadLens(job, at);
  imageBlock(job, count);
  mapBlock(job, count, divides);
}

/** Hands the stage's vertices to a sink. */
export function drain<Sink>(job: usize, at: u32, output: usize, first: u32, count: u32): usize {
  const sink = changetype<Sink>(job);
  let index = i32x4.splat(first);
  const four = v128.load(FOURS);
  for (let from = job + STAGE, end = from + count * 4; from !== end; from += 16) {
    const x = v128.load(from);
    const y = v128.load(from, COLUMN);
    const z = v128.load(from, 2 * COLUMN);
    output = sink.take(Form.Precise, at, x, y, z, v128.load(from, 3 * COLUMN), index, output);
    index = i32x4.add(index, four);
  }
  return output;
}

/**
 * Takes a block of vertices through the transform at slot `at` to a sink, and returns the sink's
 * output cursor. `count` is a positive multiple of 4, and `first` is the first vertex's index.
 */
export function sweep<Sink, L>(job: usize, at: u32, input: usize, output: usize, first: u32, count: u32): usize {
  if (!isStaged(job, at)) return sweepDirectly<Sink, L, Unmasked>(job, at, input, output, first, count);
  stage(job, at, input, count, changetype<Sink>(job).divides);
  return drain<Sink>(job, at, output, first, count);
}
