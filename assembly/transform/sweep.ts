// The one loop over vertices: load four, transform them, and hand them to a sink.
//
// A sink is a class laid over the job's address, with these inlined members:
//   divides       whether it wants x, y and z divided by w
//   take          receives four vertices, and returns its advanced output cursor
//   skips         (optional) rules out four vertices by x alone
//   masksBehind   (optional) whether vertices with w ≤ 0 are to arrive as NaN
//   outside       (optional) gives the lanes that are to arrive as NaN
//   rotated       (optional) takes packed vertices in the order 0 2 3 1
// Every pair of form and sink compiles to its own loop, and what a sink ignores is not computed.

import { rebase } from '../load/rebase';
import { Field, Form, Transform } from '../record';
import { loadAxis } from '../simd/transpose';
import { COLUMN, integer, isSet, narrowed, STAGE } from '../workspace';
import { Affine, Centred, complete, isFlat, minor, Oblique, Offset } from './forms';
import { stagePreciseBlock } from './precise';

const ZEROS = memory.data(16);
/** Loaded, because V8 would build a constant vector anew in every round of the loop. */
const FOURS = memory.data<u32>([4, 4, 4, 4]);

/** Sweeps a block in one float32 form. */
export function sweepFormBlock<Sink, F>(
  job: usize,
  at: u32,
  input: usize,
  output: usize,
  first: u32,
  count: u32,
): usize {
  const form = changetype<F>(job).form;
  const sink = changetype<Sink>(job);
  const rotated = isDefined(sink.rotated);
  const divides = sink.divides;
  let masksBehind = false;
  if (isDefined(sink.masksBehind)) masksBehind = sink.masksBehind;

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

  let index = i32x4.splat(first);
  const four = v128.load(FOURS);
  const gap = rotated ? 0 : integer(job, Field.InputGap);
  const axisStep = gap || 4;
  // `input` points at s from here on, which spares a register.
  const toT = (axisT - axisS) * axisStep;
  const toP = (axisP - axisS) * axisStep;
  input += axisS * axisStep;
  const end = input + count * (gap ? 4 : 12);
  do {
    let s: v128;
    let t: v128;
    let p: v128;
    // The vector units bound this loop, so a branch that always goes one way is free.
    if (gap) {
      s = v128.load(input);
      t = v128.load(input + toT);
      p = v128.load(input + toP);
      input += 16;
    } else {
      s = inline.always(loadAxis(input, rotated));
      t = inline.always(loadAxis(input + toT, rotated));
      p = inline.always(loadAxis(input + toP, rotated));
      input += 48;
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

    // All ones is a NaN, and every row has `weight` in it.
    if (isDefined(sink.outside)) {
      const outside = sink.outside(form, s, t, p, w);
      weight = v128.or(weight, outside);
      w = v128.or(w, outside);
    } else if (form !== Form.Affine && masksBehind) {
      const behind = f32x4.le(w, f32x4.splat(0));
      weight = v128.or(weight, behind);
      w = v128.or(w, behind);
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
  } while (input !== end);
  return output;
}

/** Whether the transform at slot `at` has no loop of its own for each sink, and goes by way of the stage. */
export function isStaged(job: usize, at: u32): bool {
  return integer(job, at + Transform.Form) === Form.Precise;
}

/** Sweeps a block through a transform that `isStaged` denies. */
export function sweepDirectly<Sink>(job: usize, at: u32, input: usize, output: usize, first: u32, count: u32): usize {
  if (isSet(job, Field.Double)) {
    rebase(job + (at + Transform.Origin) * 8, input, job + STAGE, count);
    input = job + STAGE;
  }
  const form = <Form>integer(job, at + Transform.Form);
  if (form === Form.Centred) return sweepFormBlock<Sink, Centred>(job, at, input, output, first, count);
  if (form === Form.Offset) return sweepFormBlock<Sink, Offset>(job, at, input, output, first, count);
  if (form === Form.Oblique) return sweepFormBlock<Sink, Oblique>(job, at, input, output, first, count);
  return sweepFormBlock<Sink, Affine>(job, at, input, output, first, count);
}

/** Transforms a block into the stage's four columns: x, y, z and w. */
export function stage(job: usize, at: u32, input: usize, count: u32, divides: bool): void {
  stagePreciseBlock(job, at, input, count, divides);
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
export function sweep<Sink>(job: usize, at: u32, input: usize, output: usize, first: u32, count: u32): usize {
  if (!isStaged(job, at)) return sweepDirectly<Sink>(job, at, input, output, first, count);
  stage(job, at, input, count, changetype<Sink>(job).divides);
  return drain<Sink>(job, at, output, first, count);
}
