// Divides the room that the bindings have allocated into regions.
//
// The function that divides a room also tells the bindings how large to make it: given no room, it
// only counts. So a size and a layout cannot disagree.

import { Workspace } from '../workspace/workspace';
import { noRegion, partOf, Region, recordAt, regionOf, startOf } from './region';

/** Starts on a room. One whose address is 0 is only measured. */
export function beginCarving(workspace: Workspace, address: usize, bytes: usize): void {
  workspace.carving.room = regionOf(address, bytes);
  workspace.carving.taken = 0;
}

export function isMeasuring(workspace: Workspace): bool {
  return startOf(workspace.carving.room) === 0;
}

/** The next `bytes` of the room, from the start of a cache line. */
export function carve(workspace: Workspace, bytes: u64): Region {
  const carving = workspace.carving;
  const start = startOf(carving.room) + <usize>carving.taken;
  carving.taken += (bytes + 63) & ~63;
  return isMeasuring(workspace) ? noRegion() : partOf(carving.room, start, <usize>bytes);
}

export function carveRecord<T>(workspace: Workspace): T {
  let region = carve(workspace, changetype<T>(0).recordBytes);
  if (isMeasuring(workspace)) region = workspace.carving.measuredRecord.region;
  return recordAt<T>(region, startOf(region));
}

/** It is a float64, since what is asked for may be more than a memory holds. */
export function carvedBytes(workspace: Workspace): f64 {
  return <f64>workspace.carving.taken;
}
