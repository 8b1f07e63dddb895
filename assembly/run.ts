// Runs a job over a range of vertices, a block at a time.

import { Opcode } from './enums';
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
    cursor = runBlock(workspace, input + done * step, region, cursor, first + done, length);
  }
  return cursor - output;
}
