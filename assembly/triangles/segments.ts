// `projectSegments`.

import { Field } from '../record';
import { narrow } from '../simd/transpose';
import { BLOCK, isSet, openRecord } from '../workspace';
import { CORNER, clearance, cut, POLYGON, pixelOf, toClipSpace, W } from './clip';

/** Clips the segment between the polygon's first two corners, and returns whether any is left. */
function clipSegment(job: usize): bool {
  const start = job + POLYGON;
  const end = start + CORNER;
  for (let plane: u32 = 0; plane < 6; plane++) {
    const startOutside = inline.always(clearance(job, plane, start)) < 0;
    const endOutside = inline.always(clearance(job, plane, end)) < 0;
    if (startOutside && endOutside) return false;
    if (startOutside) cut(job, plane, end, start, start);
    if (endOutside) cut(job, plane, start, end, end);
  }
  return load<f64>(start, W) > 0 && load<f64>(end, W) > 0;
}

function segmentsBlock(job: usize, positions: usize, indices: usize, output: usize, count: u32): void {
  const double = isSet(job, Field.Double);
  const start = job + POLYGON;
  for (; count > 0; count--, indices += 8, output += 16) {
    const shown =
      toClipSpace(job, double, positions + load<u32>(indices) * (double ? 24 : 12), start) &&
      toClipSpace(job, double, positions + load<u32>(indices, 4) * (double ? 24 : 12), start + CORNER) &&
      clipSegment(job);
    v128.store(output, shown ? narrow(pixelOf(job, start), pixelOf(job, start + CORNER)) : f32x4.splat(NaN));
  }
}

/** Writes x0 y0 x1 y1 for each pair of indices. */
export function projectSegments(job: usize, positions: usize, indices: usize, output: usize, count: u32): void {
  openRecord(job);
  for (let done: u32 = 0; done < count; done += BLOCK) {
    segmentsBlock(job, positions, indices + done * 8, output + done * 16, min(BLOCK, count - done));
  }
}
