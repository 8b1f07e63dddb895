// The one loop over vertices: load four, transform them, and hand them to a sink.
//
// A sink is a class with no fields, and these inlined members:
//   divides       whether it wants x, y and z divided by w
//   take          receives four vertices, and returns its advanced cursor. That is an address in the
//                 region that it is given, or, if it writes only scratch space, a count of its own.
//   skips         (optional) rules out four vertices by x alone
//   rotated       (optional) takes packed vertices in the order 0 2 3 1
// Every mix of sink, form and variant compiles to its own loop, and what a sink ignores is not computed.

import { Form, LensModel, Mask } from '../enums';
import { CameraSpace, mapImage, toImage } from '../lens/forward';
import { rebase } from '../load/rebase';
import { noRegion, Region } from '../memory/region';
import { Transform } from '../records/transform';
import { loadAxis } from '../simd/transpose';
import { outsideByXyw, outsideByZ } from '../sinks/frustum';
import { Workspace } from '../workspace/workspace';
import { Affine, applyRow, Centred, complete, isFlat, minor, Oblique, Offset } from './forms';
import { stagePrecisely } from './precise';
import { AnyLayout, membersOf, Packed, Separate, Unmasked } from './variants';

/** Loaded in every round of a loop. V8 would build a constant anew each time, and a variable would take a register. */
const FOURS = memory.data<u32>([4, 4, 4, 4]);

/** One axis of the origin. Float64 positions have been staged, with it taken off already. */
function originOf(workspace: Workspace, transform: Transform, axis: u32): v128 {
  return f32x4.splat(workspace.source.double ? 0 : <f32>transform.origin[axis]);
}

/**
 * Sweeps a block in form `F`, layout `L` and mask `M`.
 * @noinline
 */
function sweepForm<Sink, L, M, F>(
  workspace: Workspace,
  transform: Transform,
  input: usize,
  region: Region,
  output: usize,
  first: u32,
  count: u32,
): usize {
  const form = membersOf<F>().form;
  const separate = membersOf<L>().separate(workspace);
  const mask = membersOf<M>().mask(workspace);
  const sink = membersOf<Sink>();
  const rotated = isDefined(sink.rotated);
  const divides = sink.divides(workspace);

  const originS = originOf(workspace, transform, transform.axisS);
  const originT = originOf(workspace, transform, transform.axisT);
  const originP = originOf(workspace, transform, transform.axisP);
  const xS = f32x4.splat(transform.x.byS);
  const xT = f32x4.splat(transform.x.byT);
  const xP = f32x4.splat(transform.x.byWeight);
  const x1 = f32x4.splat(transform.x.constant);
  const yS = f32x4.splat(transform.y.byS);
  const yT = f32x4.splat(transform.y.byT);
  const yP = f32x4.splat(transform.y.byWeight);
  const y1 = f32x4.splat(transform.y.constant);
  const zS = f32x4.splat(transform.z.byS);
  const zT = f32x4.splat(transform.z.byT);
  const zP = f32x4.splat(transform.z.byWeight);
  const z1 = f32x4.splat(transform.z.constant);
  const wS = f32x4.splat(transform.w.byS);
  const wT = f32x4.splat(transform.w.byT);
  const w1 = f32x4.splat(transform.w.constant);
  const unit = f32x4.splat(transform.w.unit);

  const sides = workspace.job.maskTransform;
  const sideXS = f32x4.splat(sides.x.byS);
  const sideXT = f32x4.splat(sides.x.byT);
  const sideXP = f32x4.splat(sides.x.byWeight);
  const sideX1 = f32x4.splat(sides.x.constant);
  const sideYS = f32x4.splat(sides.y.byS);
  const sideYT = f32x4.splat(sides.y.byT);
  const sideYP = f32x4.splat(sides.y.byWeight);
  const sideY1 = f32x4.splat(sides.y.constant);
  const minW = f32x4.splat(sides.minW);
  const maxW = f32x4.splat(sides.maxW);
  const maskForm = sides.form;

  let index = i32x4.splat(first);
  const axisStep = separate ? workspace.source.gap : 4;
  // `input` points at s from here on, which spares a register.
  const toT = (transform.axisT - transform.axisS) * axisStep;
  const toP = (transform.axisP - transform.axisS) * axisStep;
  input += transform.axisS * axisStep;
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
    let w = form === Form.Affine ? w1 : f32x4.mul(scaled, unit);
    let weight = form === Form.Affine ? p : divides ? scaled : w;

    let masked = f32x4.le(w, f32x4.splat(0));
    if (mask === Mask.Outside) {
      // These are the very steps of `classify`, so the two cannot disagree.
      const by = form === Form.Affine ? p : w;
      const sideX = complete(form, false, inline.always(minor(form, s, t, sideXS, sideXT, sideX1)), sideXP, by);
      const sideY = complete(form, false, inline.always(minor(form, s, t, sideYS, sideYT, sideY1)), sideYP, by);
      masked = inline.always(outsideByXyw(form, sideX, sideY, w, minW, maxW));
      // The two transforms share s, t, p and w, but only one of them may be flat.
      if (!isDefined(membersOf<M>().flat) && maskForm >= Form.Oblique) {
        const z = inline.always(applyRow(sides.z, s, t, by));
        masked = v128.or(masked, inline.always(outsideByZ(sides, z, w)));
      }
    }
    if (mask !== Mask.None) {
      // All ones is a NaN, and every row has `weight` in it.
      weight = v128.or(weight, masked);
      w = v128.or(w, masked);
    }

    const restX = inline.always(minor(form, s, t, xS, xT, x1));
    const x = inline.always(complete(form, divides, restX, xP, weight));
    if (!isDefined(sink.skips) || !sink.skips(workspace, x)) {
      const restY = inline.always(minor(form, s, t, yS, yT, y1));
      const restZ = isFlat(form) ? z1 : inline.always(minor(form, s, t, zS, zT, z1));
      const y = inline.always(complete(form, divides, restY, yP, weight));
      const z = inline.always(complete(form, divides, restZ, zP, weight));
      output = sink.take(workspace, form, transform, x, y, z, w, index, region, output);
    }
    index = i32x4.add(index, v128.load(FOURS));
    input += separate ? 16 : 48;
  } while (input !== end);
  return output;
}

function hasLens(workspace: Workspace): bool {
  return workspace.job.lensModel !== LensModel.None;
}

/** Whether a transform has no loop of its own for each sink, and goes by way of the stage. */
export function isStaged(workspace: Workspace, transform: Transform): bool {
  return transform.form === Form.Precise || hasLens(workspace);
}

/** Stages positions as float32 if they are float64. Returns where they are. */
function loadStage(workspace: Workspace, transform: Transform, input: usize, count: u32): usize {
  if (!workspace.source.double) return input;
  rebase(transform.origin.start, input, workspace.stage.packed.region, count);
  return workspace.stage.packed.start;
}

/** Sweeps a block through a transform whose form is flat. */
export function sweepFlat<Sink, L, M>(
  workspace: Workspace,
  transform: Transform,
  input: usize,
  region: Region,
  output: usize,
  first: u32,
  count: u32,
): usize {
  input = loadStage(workspace, transform, input, count);
  return transform.form === Form.Centred
    ? sweepForm<Sink, L, M, Centred>(workspace, transform, input, region, output, first, count)
    : sweepForm<Sink, L, M, Offset>(workspace, transform, input, region, output, first, count);
}

/** Sweeps a block through any transform that `isStaged` denies. */
export function sweepDirectly<Sink, L, M>(
  workspace: Workspace,
  transform: Transform,
  input: usize,
  region: Region,
  output: usize,
  first: u32,
  count: u32,
): usize {
  if (isFlat(transform.form)) return sweepFlat<Sink, L, M>(workspace, transform, input, region, output, first, count);
  input = loadStage(workspace, transform, input, count);
  return transform.form === Form.Oblique
    ? sweepForm<Sink, L, M, Oblique>(workspace, transform, input, region, output, first, count)
    : sweepForm<Sink, L, M, Affine>(workspace, transform, input, region, output, first, count);
}

/** Fills the stage again from the same block, through the job's other transform. A lens's image serves both. */
export function restage(workspace: Workspace, transform: Transform, input: usize, count: u32, divides: bool): void {
  if (hasLens(workspace)) mapImage(workspace, transform.lensMap, count, divides);
  else stagePrecisely(workspace, transform.precise, input, count, divides);
}

/** Transforms a block into the stage's clip space. */
export function stage(workspace: Workspace, transform: Transform, input: usize, count: u32, divides: bool): void {
  if (!hasLens(workspace)) {
    stagePrecisely(workspace, transform.precise, input, count, divides);
    return;
  }
  // The transform gives camera space, and the lens the rest.
  if (transform.form === Form.Precise) {
    stagePrecisely(workspace, transform.precise, input, count, false);
    drain<CameraSpace>(workspace, transform, noRegion(), 0, 0, count);
  } else {
    input = loadStage(workspace, transform, input, count);
    sweepForm<CameraSpace, AnyLayout, Unmasked, Affine>(workspace, transform, input, noRegion(), 0, 0, count);
  }
  toImage(workspace, count);
  mapImage(workspace, transform.lensMap, count, divides);
}

/** Hands the stage's vertices to a sink. */
export function drain<Sink>(
  workspace: Workspace,
  transform: Transform,
  region: Region,
  output: usize,
  first: u32,
  count: u32,
): usize {
  const sink = membersOf<Sink>();
  const clip = workspace.stage.clip;
  let index = i32x4.splat(first);
  for (let i: u32 = 0; i < count; i += 4) {
    const x = clip.x.vector(i);
    const y = clip.y.vector(i);
    const z = clip.z.vector(i);
    output = sink.take(workspace, Form.Precise, transform, x, y, z, clip.w.vector(i), index, region, output);
    index = i32x4.add(index, v128.load(FOURS));
  }
  return output;
}

/**
 * Takes a block of vertices through a transform to a sink, and returns the sink's cursor. `count` is a
 * positive multiple of 4, and `first` is the first vertex's index.
 */
export function sweep<Sink>(
  workspace: Workspace,
  transform: Transform,
  input: usize,
  region: Region,
  output: usize,
  first: u32,
  count: u32,
): usize {
  if (!isStaged(workspace, transform)) {
    return workspace.source.gap
      ? sweepDirectly<Sink, Separate, Unmasked>(workspace, transform, input, region, output, first, count)
      : sweepDirectly<Sink, Packed, Unmasked>(workspace, transform, input, region, output, first, count);
  }
  stage(workspace, transform, input, count, membersOf<Sink>().divides(workspace));
  return drain<Sink>(workspace, transform, region, output, first, count);
}
