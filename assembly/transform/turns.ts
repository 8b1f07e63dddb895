// The order in which a projection goes through its vertices.
//
// A processor fetches only a little way ahead in one stream of addresses, but it follows many streams at once. So a run
// that comes from main memory is cut into parts, and the parts take turns.

import { Workspace } from '../workspace/workspace';

/** Groups of four vertices in a round, in which each part has one turn. A turn fills whole cache lines in every layout. */
const ROUND: u32 = 16;
const MOST_PARTS: u32 = 4;

/** Plans the next loop, over so many vertices. */
export function planTurns(workspace: Workspace, count: u32): void {
  const groups = count / 4;
  // Separate arrays are several streams already.
  const halvings = <u32>(workspace.source.gap !== 0) + <u32>(workspace.target.gap !== 0);
  const parts = workspace.target.outgrowsCache && groups % ROUND === 0 ? MOST_PARTS >> halvings : 1;
  workspace.turns.part = groups / parts;
  workspace.turns.turn = parts > 1 ? ROUND / parts : groups;
}
