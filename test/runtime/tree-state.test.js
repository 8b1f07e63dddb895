// When a static mesh builds its tree, counted without a clock.

import { expect, test } from 'vitest';
import { TreeState } from '../../bindings/runtime/tree-state.js';

const PICK = { treeShare: 1, output: { kind: 'summary' } };

/** The builds in some frames, each of which replaces so many of a million vertices and then picks. */
function buildsIn(state, frames, changed) {
  let builds = 0;
  for (let frame = 0; frame < frames; frame++) {
    if (state.wantsRefit(changed)) state.didRefit(changed);
    if (!state.wantsBuild(PICK)) continue;
    state.didBuild();
    builds++;
  }
  return builds;
}

test.each([200, 3000, 1e6])(
  'no tree is built while %d vertices change in each frame, and one is when that stops',
  (changed) => {
    const state = new TreeState({ count: 1e6, tree: 0 }, { address: 64 });
    expect(buildsIn(state, 1, 0)).toBe(1);
    expect(buildsIn(state, 500, changed)).toBe(0);
    expect(buildsIn(state, 40, 0)).toBe(1);
  },
);
