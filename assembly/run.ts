// Runs a job over a range of vertices, a block at a time.

import { bounds } from './bounds';
import { unproject } from './float64';
import { Classify, Cull } from './frustum';
import { pick } from './pick';
import { ClipSpace, project, Xy, Xyz, XyzRotated, Xyzw } from './project';
import { draw } from './raster';
import { Field, Lens, Operation, View } from './record';
import { select } from './select';
import { sweep } from './sweep';
import { BLOCK, integer, isSet, narrowRecord, TAIL_INPUT, TAIL_OUTPUT } from './workspace';

/** Whether vertices pass through the scratch space, and so must go a block at a time. */
function usesScratch(job: usize): bool {
  const staged = isSet(job, Field.Double) || integer(job, Field.View + View.Lens) === Lens.Precise;
  return staged || isSet(job, Field.Mask) || makesFragments(job);
}

function makesFragments(job: usize): bool {
  const operation = <Operation>integer(job, Field.Operation);
  return operation === Operation.Select || operation === Operation.Pick || operation === Operation.Draw;
}

/** `count` is a positive multiple of 4. Returns the advanced output cursor. */
function runBlock(job: usize, input: usize, output: usize, first: u32, count: u32): usize {
  switch (<Operation>integer(job, Field.Operation)) {
    case Operation.ProjectXyz:
      return project<Xyz>(job, input, output, count);
    case Operation.ProjectXy:
      return project<Xy>(job, input, output, count);
    case Operation.ProjectXyzw:
      return project<Xyzw>(job, input, output, count);
    case Operation.ProjectClip:
      return project<ClipSpace>(job, input, output, count);
    case Operation.ProjectXyzRotated:
      return project<XyzRotated>(job, input, output, count);
    case Operation.Unproject:
      return unproject(job, input, output, count);
    case Operation.Classify:
      return sweep<Classify>(job, Field.View, input, output, first, count);
    case Operation.Cull:
      return sweep<Cull>(job, Field.View, input, output, first, count);
    case Operation.Select:
      return select(job, input, output, first, count);
    case Operation.Pick:
      pick(job, input, first, count);
      return output;
    case Operation.Draw:
      draw(job, input, first, count);
      return output;
    default:
      bounds(job, input, count);
      return output;
  }
}

/**
 * Runs the job at `job` over `count` packed vertices, of which the first has index `first`, and
 * returns the bytes of result written to `output`. A list of indices may scribble past its end,
 * but never past room for `count` of them; nothing else is written outside the result.
 */
export function run(job: usize, input: usize, output: usize, first: u32, count: u32): usize {
  narrowRecord(job);
  const stride = integer(job, Field.Components) * (isSet(job, Field.Double) ? 8 : 4);
  const limit = usesScratch(job) ? BLOCK : count;
  let cursor = output;
  while (count >= 4) {
    const block = min(count & ~3, limit);
    cursor = runBlock(job, input, cursor, first, block);
    input += block * stride;
    first += block;
    count -= block;
  }
  if (count > 0) {
    // The last few go through the same loop, so their bits do not depend on where they stand.
    // They are padded with NaN, which is in no frustum.
    memory.fill(job + TAIL_INPUT, 0xff, 4 * stride);
    memory.copy(job + TAIL_INPUT, input, count * stride);
    let bytes = runBlock(job, job + TAIL_INPUT, job + TAIL_OUTPUT, first, 4) - (job + TAIL_OUTPUT);
    const operation = <Operation>integer(job, Field.Operation);
    if (operation !== Operation.Cull && operation !== Operation.Select) bytes = (bytes / 4) * count;
    memory.copy(cursor, job + TAIL_OUTPUT, bytes);
    cursor += bytes;
  }
  return cursor - output;
}
