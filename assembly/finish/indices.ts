// A loop numbers its vertices by their place. This turns those numbers into the caller's, and drops hidden vertices.

import { into, Region, regionOf } from '../memory/region';
import { Source } from '../records/buffers';
import { Workspace } from '../workspace/workspace';

/** For a tree's sorted copy, replaces the places from `start` to `end` by their vertices' indices. */
function unsort(source: Source, region: Region, start: usize, end: usize): void {
  const order = source.order;
  const base = source.base;
  for (let at = start; order && at < end; at += 4) {
    store<u32>(into(region, at), base + load<u32>(order + load<u32>(at) * 4));
  }
}

/** 1 if a bit is clear, and 0 if it is set. */
function isShown(hidden: usize, bit: u32): u32 {
  return ~(<u32>load<u8>(hidden + (bit >> 3)) >> (bit & 7)) & 1;
}

/** Works on a list of indices from `start` to `end`, and returns its new end. */
export function resolveList(source: Source, region: Region, start: usize, end: usize): usize {
  unsort(source, region, start, end);
  const hidden = source.hidden;
  const base = source.base;
  if (!hidden) return end;
  let kept = start;
  for (let at = start; at < end; at += 4) {
    const index = load<u32>(at);
    store<u32>(into(region, kept), index);
    kept += isShown(hidden, index - base) * 4;
  }
  return kept;
}

/** The same for so many fragments. Returns how many are left. */
export function resolveFragments(workspace: Workspace, count: u32): u32 {
  const fragments = workspace.fragments;
  unsort(workspace.source, fragments.index.region, fragments.index.start, fragments.index.start + count * 4);
  const hidden = workspace.source.hidden;
  const base = workspace.source.base;
  if (!hidden) return count;
  let kept: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const index = fragments.index[i];
    fragments.x[kept] = fragments.x[i];
    fragments.y[kept] = fragments.y[i];
    fragments.depth[kept] = fragments.depth[i];
    fragments.index[kept] = index;
    kept += isShown(hidden, index - base);
  }
  return kept;
}

/** Packs flags of a byte each to a bit each. Input and output need slack. */
export function packFlags(input: usize, output: usize, outputBytes: usize, count: u32): void {
  const bits = regionOf(output, outputBytes);
  for (const end = input + count; input < end; input += 16, output += 2) {
    store<u16>(into(bits, output), i8x16.bitmask(i8x16.ne(v128.load(input), i8x16.splat(0))));
  }
}
