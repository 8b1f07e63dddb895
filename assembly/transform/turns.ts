// The order in which a projection goes through its vertices.
//
// A processor fetches only a little way ahead in one stream of addresses, but it follows many streams at once. So a run
// that comes from main memory is cut into parts, and the parts take turns.

import { outgrowsCache } from '../load/prefetch';
import { Workspace } from '../workspace/workspace';

/** Groups of four vertices in a turn. They fill whole cache lines in every layout. */
const TURN: u32 = 8;
const MOST_PARTS: u32 = 4;

/** Plans the next loop, over so many vertices. */
export function planTurns(workspace: Workspace, count: u32): void {
  const groups = count / 4;
  const takesTurns = outgrowsCache(workspace) && groups % (MOST_PARTS * TURN) === 0;
  // Separate arrays at both ends are many streams already.
  const parts = workspace.source.gap && workspace.target.gap ? MOST_PARTS / 2 : MOST_PARTS;
  workspace.turns.part = takesTurns ? groups / parts : groups;
  workspace.turns.turn = takesTurns ? TURN : groups;
}
