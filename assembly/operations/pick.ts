import { inCircle } from '../finish/circle';
import { Field } from '../record';
import { DEPTH, findFragments, INDEX, RareFragments, Y } from '../sinks/fragments';
import { Packed } from '../transform/variants';
import { FRAGMENTS, number, setNumber } from '../workspace';

/** Keeps the depth and index of the frontmost fragment in the circle as the job's summary. */
export function pickBlock(job: usize, input: usize, first: u32, count: u32): void {
  const end = findFragments<RareFragments, Packed>(job, input, first, count);
  for (let at = job + FRAGMENTS; at < end; at += 4) {
    const depth = <f64>load<f32>(at, DEPTH);
    const lead = depth - number(job, Field.Summary);
    if (lead > 0 || (lead === 0 && <f64>load<u32>(at, INDEX) > number(job, Field.Summary + 1))) continue;
    if (!v128.any_true(inCircle(job, v128.load32_splat(at), v128.load32_splat(at, Y)))) continue;
    setNumber(job, Field.Summary, depth);
    setNumber(job, Field.Summary + 1, load<u32>(at, INDEX));
  }
}
