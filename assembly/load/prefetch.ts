// Bringing bytes into the cache. Wasm has no prefetch, so this loads from every line.

import { Workspace } from '../workspace/workspace';

/** A loop with much arithmetic has only a few cache misses under way at a time, and this one has as many as the processor allows. */
export function prefetch(workspace: Workspace, start: usize, bytes: usize): void {
  let touched: u32 = 0;
  for (let at = start; at < start + bytes; at += 64) touched |= load<u32>(at);
  workspace.touched = touched;
}
