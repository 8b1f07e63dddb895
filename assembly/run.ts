// Runs a job over a range of vertices, a block at a time.

import { pad, vertexStep } from './load/layout';
import { boundsBlock } from './operations/bounds';
import { classifyBlock } from './operations/classify';
import { cullBlock } from './operations/cull';
import { drawBlock } from './operations/draw';
import { pickBlock } from './operations/pick';
import { pointsFromDepthBlock } from './operations/points-from-depth';
import { projectBlock } from './operations/project';
import { selectBlock } from './operations/select';
import { snapBlock } from './operations/snap';
import { unprojectBlock } from './operations/unproject';
import { Field, Opcode } from './record';
import { isStaged } from './transform/sweep';
import { BLOCK, integer, isSet, openRecord } from './workspace';

/** `count` is a positive multiple of 4. Returns the advanced output cursor. */
// biome-ignore format: an operation a line
export function runBlock(job: usize, input: usize, output: usize, first: u32, count: u32): usize {
  switch (<Opcode>integer(job, Field.Opcode)) {
    case Opcode.Project: return projectBlock(job, input, output, count);
    case Opcode.Unproject: return unprojectBlock(job, input, output, count);
    case Opcode.PointsFromDepth: return pointsFromDepthBlock(job, input, output, first, count);
    case Opcode.Classify: return classifyBlock(job, input, output, count);
    case Opcode.Cull: return cullBlock(job, input, output, first, count);
    case Opcode.Select: return selectBlock(job, input, output, first, count);
    case Opcode.Pick: pickBlock(job, input, first, count); break;
    case Opcode.Snap: snapBlock(job, input, first, count); break;
    case Opcode.Draw: drawBlock(job, input, first, count); break;
    case Opcode.Bounds: boundsBlock(job, input, first, count); break;
  }
  return output;
}

/** Whether vertices pass through the scratch space, and so must go `BLOCK` at a time. */
function usesScratch(job: usize): bool {
  const opcode = <Opcode>integer(job, Field.Opcode);
  const direct = opcode === Opcode.Project || opcode === Opcode.Classify || opcode === Opcode.Cull;
  return !direct || isSet(job, Field.Double) || isStaged(job, Field.Transform);
}

/**
 * Runs the job at `job` over `count` vertices, of which the first has index `first`, and returns
 * the bytes written to `output`. Input and output need room for `count` rounded up to 4.
 */
export function run(job: usize, input: usize, output: usize, first: u32, count: u32): usize {
  openRecord(job);
  count = pad(job, input, count);
  const step = vertexStep(job);
  const limit = usesScratch(job) ? BLOCK : count;
  let cursor = output;
  for (let done: u32 = 0; done < count; done += limit) {
    cursor = runBlock(job, input + done * step, cursor, first + done, min(limit, count - done));
  }
  return cursor - output;
}
