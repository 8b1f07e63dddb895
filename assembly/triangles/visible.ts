// Which of some float64 points a surface hides.
//
// A few points each get a ray. For many, point-grid.ts is quicker.

import { pad } from '../load/layout';
import { selectBlock } from '../operations/select';
import { Field } from '../record';
import { BLOCK, integer, number, openRecord } from '../workspace';
import { depthOf, POLYGON, pixelOf, toClipSpace } from './clip';
import { aim, traceBlock } from './ray';

/** A triangle hides a point only from this part of the point's depth, or less. */
const NEARER: f64 = 0.9999;
/** The room for the point in hand, clear of the polygon that may be in the middle of clipping. */
export const POINT: usize = POLYGON + 2048;

/** Lists the points that are inside the job's window and shape, and returns how many. Both lists need slack. */
export function selectPoints(job: usize, points: usize, output: usize, count: u32): u32 {
  openRecord(job);
  count = pad(job, points, count);
  let cursor = output;
  for (let done: u32 = 0; done < count; done += BLOCK) {
    cursor = selectBlock(job, points + done * 24, cursor, done, min(BLOCK, count - done));
  }
  return (cursor - output) / 4;
}

/** Takes a point in hand, and returns the depth up to which a triangle hides it. */
export function takePoint(job: usize, point: u32): f64 {
  toClipSpace(job, true, integer(job, Field.Points) + point * 24, job + POINT);
  return depthOf(job, job + POINT) * NEARER - number(job, Field.Tolerance);
}

export function aimAt(job: usize, point: u32): void {
  const deepest = takePoint(job, point);
  const pixel = pixelOf(job, job + POINT);
  aim(job, f64x2.extract_lane(pixel, 0), f64x2.extract_lane(pixel, 1), deepest);
}

/** Closes up a list of points to those that are not hidden, and returns how many. It needs the tree. */
export function dropHiddenByRays(job: usize, list: usize, count: u32): u32 {
  openRecord(job);
  let kept = list;
  for (let at = list; at < list + count * 4; at += 4) {
    aimAt(job, load<u32>(at));
    store<u32>(kept, load<u32>(at));
    if (!traceBlock(job, true)) kept += 4;
  }
  return (kept - list) / 4;
}
