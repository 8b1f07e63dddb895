// `pointsFromDepth`: gives each pixel its x and y, and unprojects it.

import { Along, Field, Transform } from '../record';
import { integer, isSet, number, PIXELS, setInteger } from '../workspace';
import { unprojectBlock } from './unproject';

/** Moves points along their rays, until the depths at `pixels` are their distances as the job measures them. */
function remeasure(job: usize, pixels: usize, output: usize, end: usize): void {
  const byRay = integer(job, Field.Along) === Along.Ray;
  const origin = job + (Field.Transform + Transform.Origin) * 8;
  for (; output < end; output += 24, pixels += 24) {
    let sum: f64 = 0;
    for (let axis: u32 = 0; axis < 3; axis++) {
      const offset = load<f64>(output + axis * 8) - load<f64>(origin + axis * 8);
      sum += offset * (byRay ? offset : number(job, Field.Summary + axis));
    }
    const factor = sum > 0 ? (load<f64>(pixels, 16) * number(job, Field.Cell)) / (byRay ? sqrt(sum) : sum) : NaN;
    for (let at: usize = 0; at < 24; at += 8) {
      store<f64>(output + at, load<f64>(origin + at) + (load<f64>(output + at) - load<f64>(origin + at)) * factor);
    }
  }
}

export function pointsFromDepthBlock(job: usize, input: usize, output: usize, first: u32, count: u32): usize {
  const double = isSet(job, Field.Double);
  const columns = integer(job, Field.Columns);
  for (let done: u32 = 0, to = job + PIXELS; done < count; ) {
    const column = (first + done) % columns;
    let pixel = f64x2.add(v128.load(job + Field.RasterX * 8), f64x2(column, (first + done) / columns));
    const step = f64x2(1, 0);
    for (
      const end = min(count, done + columns - column);
      done < end;
      done++, to += 24, pixel = f64x2.add(pixel, step)
    ) {
      const depth = double ? load<f64>(input + done * 8) : <f64>load<f32>(input + done * 4);
      v128.store(to, pixel);
      // Less 1, the bits of the positive finite numbers are all below Infinity's. All ones is a NaN.
      const bits = reinterpret<u64>(depth);
      store<u64>(to, bits | -(<u64>(bits - 1 >= reinterpret<u64>(f64.MAX_VALUE))), 16);
    }
  }
  setInteger(job, Field.Double, 1);
  setInteger(job, Field.Components, 3);
  const end = unprojectBlock(job, job + PIXELS, output, count);
  setInteger(job, Field.Double, double);
  if (isSet(job, Field.Along)) remeasure(job, job + PIXELS, output, end);
  return end;
}
