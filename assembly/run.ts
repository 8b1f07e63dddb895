// Runs a job over a range of vertices, a block at a time.

import { LensModel, Opcode } from './enums';
import { clearRaster } from './finish/raster';
import { pad, vertexStep } from './load/layout';
import { needsPreparing } from './load/prepare';
import { Region } from './memory/region';
import { clearBounds, widenBounds } from './operations/bounds';
import { classify } from './operations/classify';
import { cull } from './operations/cull';
import { draw } from './operations/draw';
import { pick } from './operations/pick';
import { project, projectsDirectly } from './operations/project';
import { select } from './operations/select';
import { snap } from './operations/snap';
import { unproject } from './operations/unproject';
import { packedBytes } from './sinks/formats';
import { isStaged } from './transform/sweep';
import { PointWorkspace } from './workspace/point-workspace';
import { BLOCK } from './workspace/workspace';

/**
 * `count` is a positive multiple of 4, and `output` is in `region`. Returns the advanced output cursor.
 * @noinline
 */
// biome-ignore format: an operation a line
export function runBlock(workspace: PointWorkspace, input: usize, region: Region, output: usize, first: u32, count: u32): usize {
  switch (workspace.job.opcode) {
    case Opcode.Project: return project(workspace, input, region, output, count);
    case Opcode.Unproject: return unproject(workspace, input, region, output, count);
    case Opcode.Classify: return classify(workspace, input, region, output, count);
    case Opcode.Cull: return cull(workspace, input, region, output, first, count);
    case Opcode.Select: return select(workspace, input, region, output, first, count);
    case Opcode.Pick: pick(workspace, input, first, count); break;
    case Opcode.Snap: snap(workspace, input, first, count); break;
    case Opcode.Draw: draw(workspace, input, first, count); break;
    case Opcode.Bounds: widenBounds(workspace, input, first, count); break;
  }
  return output;
}

/**
 * A lens's arithmetic takes long enough to hide the fetching of the `next` block, and of the room for this one's result.
 * Past a large mesh's last block there are always its results.
 */
function planAhead(workspace: PointWorkspace, next: usize, output: usize): void {
  const ahead = workspace.ahead;
  const job = workspace.job;
  const source = workspace.source;
  // Three arrays of float32 keep up by themselves.
  const reads = workspace.target.outgrowsCache && (source.double || !source.gap);
  // A page that has never been written holds 0. To load from it first would cost a second page fault.
  const writes = workspace.target.outgrowsCache && job.opcode === Opcode.Project && load<u32>(output) !== 0;
  ahead.input = reads ? next : 0;
  ahead.inputStep = reads ? vertexStep(source) : 0;
  ahead.inputGap = reads && source.double ? max<usize>(source.gap, 32) : 0;
  const gap = workspace.target.gap;
  const bytes = packedBytes(job.projection.format);
  for (let i: u32 = 0; i < 4; i++) ahead.outputs[i] = writes ? output + min<usize>(i, bytes / 4 - 1) * gap : 0;
  ahead.outputStep = writes ? (gap ? 4 : bytes) : 0;
}

/** Whether the job may take any number of vertices at a time, since none of them pass through the scratch space. */
function runsDirectly(workspace: PointWorkspace): bool {
  const opcode = workspace.job.opcode;
  const transform = workspace.job.transform;
  if (opcode === Opcode.Project) return projectsDirectly(workspace);
  return opcode === Opcode.Cull && !needsPreparing(workspace, transform) && !isStaged(workspace, transform);
}

/** Empties what the job adds to as it runs: its results, or the raster if it draws. */
export function clearResults(workspace: PointWorkspace): void {
  if (workspace.job.opcode === Opcode.Draw) clearRaster(workspace);
  workspace.results.pick.depth = Infinity;
  workspace.results.snap.distance = Infinity;
  clearBounds(workspace.results.screenBounds);
}

/**
 * Runs the job over `count` of the source's vertices, of which the first is at `input` and has index `first`.
 * Returns the bytes written to the target from `output` on. Both need room for `count` rounded up to 4.
 */
export function run(workspace: PointWorkspace, input: usize, output: usize, first: u32, count: u32): usize {
  count = pad(workspace.source, input, count);
  const step = vertexStep(workspace.source);
  const region = workspace.target.region;
  const limit = runsDirectly(workspace) ? count : BLOCK;
  let cursor = output;
  for (let done: u32 = 0; done < count; done += limit) {
    const length = min(limit, count - done);
    if (workspace.job.lensModel !== LensModel.None) planAhead(workspace, input + (done + length) * step, cursor);
    cursor = runBlock(workspace, input + done * step, region, cursor, first + done, length);
  }
  return cursor - output;
}
