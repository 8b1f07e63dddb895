// Bringing bytes into the cache. Wasm has no prefetch, so these load from every line.

import { Workspace } from '../workspace/workspace';

/** A loop with much arithmetic has only a few cache misses under way at a time, and this one has as many as the processor allows. */
export function prefetch(workspace: Workspace, start: usize, bytes: usize): void {
  let touched: u32 = 0;
  for (let at = start; at < start + bytes; at += 64) touched |= load<u32>(at);
  workspace.touched = touched;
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
