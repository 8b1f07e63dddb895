// The order in which packed float64 positions are projected to separate arrays.
//
// Straight through, that is one quick stream of loads beside several slow streams of stores, and main memory serves the mix
// badly. So the two halves of a run take turns. Float32 positions gain little by it, and lose on a busy core.

import { Workspace } from '../workspace/workspace';

/** Groups of four vertices in a turn. They fill two cache lines of each array. */
const TURN: u32 = 8;

/** How many of a run's groups make a turn. That is all of them, if the run goes straight through. */
export function turnOf(workspace: Workspace, groups: u32): u32 {
  return workspace.target.outgrowsCache && groups % (2 * TURN) === 0 ? TURN : groups;
}

/** Where the next turn starts, after one that started at `group`. */
export function nextTurn(group: u32, groups: u32): u32 {
  const half = groups / 2;
  return group < half ? group + half : group - half + TURN;
}
