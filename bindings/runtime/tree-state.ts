// When a static mesh's tree is built, mended or given up.

import type { Region } from '../../build/records.js';
import type { MeshLayout, VertexType } from '../arguments/positions.js';
import type { Job } from '../jobs/job.js';

/** Sweeps that take about as long as a build. A mesh that has just changed a lot may well change again. */
const PATIENCE = 32;

/** The part of the vertices that may widen a box before a tree is given up. */
const MAX_STRAYS = 1 / 512;

/** Below so many vertices, planning a search takes more than a tenth of a sweep. */
const FEWEST = 16384;

export function isSearchable({ count, components }: VertexType, isStatic: boolean): boolean {
  return isStatic && components === 3 && count >= FEWEST;
}

/** It keeps the layout's `tree`, which is 0 unless the tree is built and true. */
export class TreeState {
  /** Vertices that have widened a box since the build. */
  #strays = 0;
  /** Whether a tree has been given up, and no other built since. */
  #waits = false;
  /** Queries still to sweep before a build, and the vertices that have changed while waiting. */
  #patience = 0;
  #changed = 0;

  constructor(
    readonly layout: MeshLayout,
    readonly room: Region,
  ) {}

  /** Whether to build before this job, or, without one, for `prepare`. A depth map gains too little. */
  wantsBuild(job?: Job): boolean {
    if (this.layout.tree || (job && (job.treeShare === 0 || job.output.kind === 'raster'))) return false;
    return !job || this.#patience-- <= 0;
  }

  didBuild(): void {
    this.layout.tree = this.room.address;
    this.#strays = 0;
    this.#waits = false;
  }

  /** Whether to mend the tree for so many changed vertices. For more, a new one is cheaper, and it is given up. */
  wantsRefit(changed: number): boolean {
    if (changed > this.layout.count / 4) this.#giveUp();
    // While changes come at a rate that would end a tree before it had paid for itself, the wait starts again.
    this.#changed += changed;
    if (this.#waits && this.#changed > (this.layout.count * MAX_STRAYS) / 4) this.#giveUp();
    return this.layout.tree !== 0;
  }

  /** Boxes only ever widen. Once an eighth of the leaves may have, searches have slowed enough for a new tree to pay. */
  didRefit(strays: number): void {
    this.#strays += strays;
    if (this.#strays > this.layout.count * MAX_STRAYS) this.#giveUp();
  }

  #giveUp(): void {
    // A mesh that has had no tree yet is still being filled.
    if (this.layout.tree) this.#waits = true;
    if (this.#waits) this.#patience = PATIENCE;
    this.#changed = 0;
    this.layout.tree = 0;
  }
}
