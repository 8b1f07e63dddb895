import { isInCircle } from '../finish/circle';
import { findFragments, KeepRareFragments } from '../sinks/fragments';
import { Workspace } from '../workspace/workspace';

/**
 * Keeps the frontmost fragment in the circle so far in the results.
 * @noinline
 */
export function pick(workspace: Workspace, input: usize, first: u32, count: u32): void {
  const fragments = workspace.fragments;
  const best = workspace.results.pick;
  const kept = findFragments<KeepRareFragments>(workspace, input, first, count);
  for (let i: u32 = 0; i < kept; i++) {
    const depth = fragments.depth[i];
    if (depth > best.depth || (depth === best.depth && fragments.index[i] > best.index)) continue;
    if (!isInCircle(workspace.job.circle, fragments.x[i], fragments.y[i])) continue;
    best.depth = depth;
    best.index = fragments.index[i];
  }
}
