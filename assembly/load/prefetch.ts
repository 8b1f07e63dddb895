// Bringing bytes into the cache. Wasm has no prefetch, so these load from every line.

import { Workspace } from '../workspace/workspace';

/** Whether the job's vertices and their results are too many for a core's own cache. */
export function outgrowsCache(workspace: Workspace): bool {
  return workspace.target.residentCount > 131072;
}

/** Whether its vertices alone are too many for the cache that the cores share. */
export function outgrowsSharedCache(workspace: Workspace): bool {
  return workspace.target.residentCount > 4_000_000;
}

/** A loop with much arithmetic has only a few cache misses under way at a time, and this one has as many as the processor allows. */
export function prefetch(workspace: Workspace, start: usize, bytes: usize): void {
  let touched: u32 = 0;
  for (let at = start; at < start + bytes; at += 64) touched |= load<u32>(at);
  workspace.touched = touched;
}

/**
 * A processor fetches further ahead of a run of loads than of a run of stores. So reading back what was just stored saves a
 * large packed result up to a tenth of its time. It slows separate arrays, which need a load each.
 */
export function readBack(workspace: Workspace, stored: usize): void {
  workspace.touched = load<u32>(stored);
}

/** For a loop that has time to spare: fetches what a block's vertex `i` stands for in the arrays that are needed next. */
export function fetchAhead(workspace: Workspace, i: usize): void {
  const ahead = workspace.ahead;
  const input = ahead.input + i * ahead.inputStep;
  let touched = load<u32>(input) | load<u32>(ahead.outputs[<u32>(i >> 2) & 3] + i * ahead.outputStep);
  const gap = ahead.inputGap;
  if (gap) touched |= load<u32>(input + gap) | load<u32>(input + 2 * gap);
  workspace.touched = touched;
}
