// The one loop over vertices: load four, transform them, and hand them to a sink.
//
// A sink is a class with no fields, and these inlined members:
//   divides       whether it wants x, y and z divided by w
//   take          receives four vertices, and returns its advanced cursor. That is an address in the
//                 region that it is given, or, if it writes only scratch space, a count of its own.
//   skips         (optional) rules out four vertices by x alone
//   ignoresIndex  (optional) spares the loop from counting its vertices
//   takesTurns    (optional) writes a vector to each of its arrays, and may get its vertices in the order of turns.ts
//   rotated       (optional) takes packed vertices in the order 0 2 3 1
// Every mix of sink, form and variant compiles to its own loop, and what a sink ignores is not computed.

import { Form, Mask } from '../enums';
import { rebaseAxis } from '../load/rebase';
import { coarsePart, shearAxis } from '../load/shear';
import { Region } from '../memory/region';
import { Transform } from '../records/transform';
import { loadAxis } from '../simd/transpose';
import { outsideByXyw, outsideByZ } from '../sinks/frustum';
import { Workspace } from '../workspace/workspace';
import { applyRow, complete, isFlat, minor } from './forms';
import { nextTurn, turnOf } from './turns';
import { membersOf } from './variants';

/** Loaded in every round of a loop. V8 would build a constant anew each time, and a variable would take a register. */
export const FOURS = memory.data<u32>([4, 4, 4, 4]);

/** The origin on one axis, in every lane: as it is for float64 positions, and else as the bindings have `rounded` it. */
function originOf<L>(transform: Transform, axis: u32, rounded: f32): v128 {
  return isDefined(membersOf<L>().double) ? f64x2.splat(transform.origin[axis]) : f32x4.splat(rounded);
}

/**
 * Sweeps a block in layout `L`, form `F` and mask `M`. `gap` is as in `Source`.
 * @noinline
 */
export function runLoop<Sink, L, F, M>(
  workspace: Workspace,
  transform: Transform,
  input: usize,
  gap: usize,
  region: Region,
  output: usize,
  first: u32,
  count: u32,
): usize {
  const form = membersOf<F>().form;
  const separate = membersOf<L>().separate(gap);
  const double = isDefined(membersOf<L>().double);
  const mask = membersOf<M>().mask;
  const sink = membersOf<Sink>();
  const rotated = isDefined(sink.rotated);
  const divides = sink.divides(workspace);

  const originS = originOf<L>(transform, transform.axisS, transform.loopOrigin.s);
  const originT = originOf<L>(transform, transform.axisT, transform.loopOrigin.t);
  const originP = originOf<L>(transform, transform.axisP, transform.loopOrigin.p);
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

  const slopeS = f32x4.splat(transform.shear.slopeS);
  const slopeT = f32x4.splat(transform.shear.slopeT);
  const interceptS = f32x4.splat(transform.shear.interceptS);
  const interceptT = f32x4.splat(transform.shear.interceptT);
  const rounder = f32x4.splat(transform.shear.rounder);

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
  const axisStep = separate ? gap : double ? 8 : 4;
  // `input` points at s from here on, which spares a register.
  const toT = (transform.axisT - transform.axisS) * axisStep;
  const toP = (transform.axisP - transform.axisS) * axisStep;
  const firstInput = input + transform.axisS * axisStep;
  const firstOutput = output;
  const step = (separate ? 16 : 48) * (double ? 2 : 1);
  const groups = count / 4;
  const takesTurns = isDefined(sink.takesTurns) && double;
  const turn = takesTurns && !separate ? turnOf(workspace, groups) : groups;
  let group: u32 = 0;
  let left = groups;
  do {
    input = firstInput + group * step;
    output = firstOutput + group * 16;
    const end = input + turn * step;
    do {
      let s: v128;
      let t: v128;
      let p: v128;
      // The origin is subtracted first: far from it, float32 products would cancel.
      if (double) {
        if (separate) {
          s = inline.always(rebaseAxis(input, true, originS));
          t = inline.always(rebaseAxis(input + toT, true, originT));
          p = inline.always(rebaseAxis(input + toP, true, originP));
        } else {
          s = inline.always(rebaseAxis(input, false, originS));
          t = inline.always(rebaseAxis(input + toT, false, originT));
          p = inline.always(rebaseAxis(input + toP, false, originP));
        }
      } else {
        if (separate) {
          s = v128.load(input);
          t = v128.load(input + toT);
          p = v128.load(input + toP);
        } else {
          s = inline.always(loadAxis(input, rotated));
          t = inline.always(loadAxis(input + toT, rotated));
          p = inline.always(loadAxis(input + toP, rotated));
        }
        const coarse = coarsePart(p, rounder);
        const shears = isDefined(membersOf<L>().shears);
        s = shears ? inline.always(shearAxis(s, p, coarse, slopeS, interceptS)) : f32x4.sub(s, originS);
        t = shears ? inline.always(shearAxis(t, p, coarse, slopeT, interceptT)) : f32x4.sub(t, originT);
        p = f32x4.sub(p, originP);
      }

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
        // The two transforms share s, t, p and w. The oblique loop also serves where only one of them is flat.
        if (form === Form.Affine || (form === Form.Oblique && maskForm === Form.Oblique)) {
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
        if (isDefined(sink.skips)) index = i32x4.splat(first);
        output = sink.take(workspace, form, transform, x, y, z, w, index, region, output);
      }
      // A loop that mostly skips has no vector register to spare for the index.
      if (isDefined(sink.skips)) first += 4;
      else if (!isDefined(sink.ignoresIndex)) index = i32x4.add(index, v128.load(FOURS));
      input += step;
    } while (input !== end);
    left -= turn;
    group = nextTurn(group, groups);
  } while (takesTurns && left > 0);
  return output;
}
