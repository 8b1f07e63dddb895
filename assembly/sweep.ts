// The one loop over vertices: load four, transform them, and hand them to a sink.
//
// A sink is a class laid over the job's address, with these inlined members:
//   divides   whether it wants x, y and z divided by w
//   take      receives four vertices, and returns its advanced output cursor
//   skips     (optional) rules out four vertices by x alone
//   rotated   (optional) takes the four in the order 0 2 3 1
//   frugal    (optional) has no loop of its own for the centred lens
// Every pair of lens and sink compiles to its own loop, and what a sink ignores is not computed.

import { rebase, transformPrecisely } from './float64';
import { Field, Lens, View } from './record';
import { highHalves, loadAxis, lowHalves, zipHigh, zipLow } from './transpose';
import { integer, isSet, narrowed, STAGE } from './workspace';

const ZEROS = memory.data(16);
/** Loaded, because V8 would build a constant vector anew in every round of the loop. */
const FOURS = memory.data<u32>([4, 4, 4, 4]);

// AssemblyScript specialises on types only, so each lens is given one.
@unmanaged
class Centred {
  @inline get lens(): Lens {
    return Lens.Centred;
  }
}
@unmanaged
class Offset {
  @inline get lens(): Lens {
    return Lens.Offset;
  }
}
@unmanaged
class Oblique {
  @inline get lens(): Lens {
    return Lens.Oblique;
  }
}
@unmanaged
class Affine {
  @inline get lens(): Lens {
    return Lens.Affine;
  }
}

/** Whether z, and so the near and far planes, depend on w alone. */
export function isFlat(lens: Lens): bool {
  return lens === Lens.Centred || lens === Lens.Offset;
}

/** The part of a row that the two minor axes, s and t, give. */
function minor(lens: Lens, s: v128, t: v128, byS: v128, byT: v128, constant: v128): v128 {
  const sum = f32x4.add(f32x4.mul(s, byS), f32x4.mul(t, byT));
  return lens === Lens.Centred ? sum : f32x4.add(sum, constant);
}

/**
 * Completes a row. In a perspective the row is `rest + share·w`, so after the divide it is
 * `rest / w + share`, which saves a multiplication.
 */
function complete(lens: Lens, divides: bool, rest: v128, share: v128, weight: v128): v128 {
  return divides && lens !== Lens.Affine
    ? f32x4.add(f32x4.div(rest, weight), share)
    : f32x4.add(rest, f32x4.mul(share, weight));
}

/** Sweeps packed float32 x y z, taking `origin` off each position first. */
function sweepPositions<Sink, L>(
  job: usize,
  view: u32,
  origin: usize,
  input: usize,
  output: usize,
  first: u32,
  count: u32,
): usize {
  const lens = changetype<L>(job).lens;
  const sink = changetype<Sink>(job);
  const rotated = isDefined(sink.rotated);

  const atS = integer(job, view + View.Axes) * 4;
  const atT = integer(job, view + View.Axes + 1) * 4;
  const atP = integer(job, view + View.Axes + 2) * 4;
  const originS = v128.load32_splat(origin + atS);
  const originT = v128.load32_splat(origin + atT);
  const originP = v128.load32_splat(origin + atP);

  const rows = narrowed(job, view + View.Rows);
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
  // `input` points at s from here on, which spares a register.
  const toT = atT - atS;
  const toP = atP - atS;
  input += atS;
  const end = input + count * 12;
  do {
    // The origin is subtracted first: far from it, float32 products would cancel.
    const s = f32x4.sub(inline.always(loadAxis(input, rotated)), originS);
    const t = f32x4.sub(inline.always(loadAxis(input + toT, rotated)), originT);
    const p = f32x4.sub(inline.always(loadAxis(input + toP, rotated)), originP);

    // A perspective's w row is scaled so that its pivot weighs -1. A sink that divides and does not
    // want w itself never undoes the scale, since the other rows then have it too.
    const scaled = f32x4.sub(inline.always(minor(lens, s, t, wS, wT, w1)), p);
    const w = lens === Lens.Affine ? w1 : f32x4.mul(scaled, wP);
    const weight = lens === Lens.Affine ? p : sink.divides ? scaled : w;
    const restX = inline.always(minor(lens, s, t, xS, xT, x1));
    const x = inline.always(complete(lens, sink.divides, restX, xP, weight));
    if (!isDefined(sink.skips) || !sink.skips(x)) {
      const restY = inline.always(minor(lens, s, t, yS, yT, y1));
      const restZ = isFlat(lens) ? z1 : inline.always(minor(lens, s, t, zS, zT, z1));
      const y = inline.always(complete(lens, sink.divides, restY, yP, weight));
      const z = inline.always(complete(lens, sink.divides, restZ, zP, weight));
      output = sink.take(lens, view, x, y, z, w, index, output);
    }
    index = i32x4.add(index, four);
    input += 48;
  } while (input !== end);
  return output;
}

/** Sweeps x y z w that a load stage has already taken to clip space. */
function sweepClipSpace<Sink>(job: usize, view: u32, input: usize, output: usize, first: u32, count: u32): usize {
  const sink = changetype<Sink>(job);
  let index = i32x4.splat(first);
  const end = input + count * 16;
  do {
    const v0 = v128.load(input);
    const v1 = v128.load(input, isDefined(sink.rotated) ? 32 : 16);
    const v2 = v128.load(input, isDefined(sink.rotated) ? 48 : 32);
    const v3 = v128.load(input, isDefined(sink.rotated) ? 16 : 48);
    const w = highHalves(zipHigh(v0, v1), zipHigh(v2, v3));
    let x = lowHalves(zipLow(v0, v1), zipLow(v2, v3));
    let y = highHalves(zipLow(v0, v1), zipLow(v2, v3));
    let z = lowHalves(zipHigh(v0, v1), zipHigh(v2, v3));
    if (sink.divides) {
      x = f32x4.div(x, w);
      y = f32x4.div(y, w);
      z = f32x4.div(z, w);
    }
    output = sink.take(Lens.Precise, view, x, y, z, w, index, output);
    index = i32x4.add(index, i32x4.splat(4));
    input += 64;
  } while (input !== end);
  return output;
}

/**
 * Takes a block of vertices through the view at slot `view` to a sink, and returns the sink's
 * output cursor. `count` is a positive multiple of 4, and `first` is the first vertex's index.
 */
export function sweep<Sink>(job: usize, view: u32, input: usize, output: usize, first: u32, count: u32): usize {
  const lens = <Lens>integer(job, view + View.Lens);
  if (lens === Lens.Precise) {
    transformPrecisely(job, view, input, job + STAGE, count);
    return sweepClipSpace<Sink>(job, view, job + STAGE, output, first, count);
  }
  let origin = narrowed(job, view + View.Origin);
  if (isSet(job, Field.Double)) {
    rebase(job, view, input, job + STAGE, count);
    origin = ZEROS;
    input = job + STAGE;
  }
  // Each loop adds to the download, so a `frugal` sink lets the offset lens add its zeros.
  if (!isDefined(changetype<Sink>(job).frugal) && lens === Lens.Centred) {
    return sweepPositions<Sink, Centred>(job, view, origin, input, output, first, count);
  }
  if (isFlat(lens)) return sweepPositions<Sink, Offset>(job, view, origin, input, output, first, count);
  if (lens === Lens.Oblique) return sweepPositions<Sink, Oblique>(job, view, origin, input, output, first, count);
  return sweepPositions<Sink, Affine>(job, view, origin, input, output, first, count);
}
