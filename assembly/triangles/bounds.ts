// A surface's `screenBounds`.

import { closeExtent, openExtent, widen } from '../operations/bounds';
import { RUNNING } from '../workspace';
import { greatest3, handTriangles, least3 } from './corners';

@unmanaged
class Bounds {
  // biome-ignore format: a corner a line
  @inline four(
    _first: u32, whole: v128,
    ax: v128, ay: v128, _aq: v128,
    bx: v128, by: v128, _bq: v128,
    cx: v128, cy: v128, _cq: v128,
  ): void {
    const extent = changetype<usize>(this) + RUNNING;
    // All ones is a NaN.
    const others = v128.not(whole);
    inline.always(widen(extent, v128.or(least3(ax, bx, cx), others), v128.or(least3(ay, by, cy), others)));
    inline.always(widen(extent, v128.or(greatest3(ax, bx, cx), others), v128.or(greatest3(ay, by, cy), others)));
  }

  @inline one(_triangle: u32, a: usize, b: usize, c: usize): void {
    for (let i = 0; i < 3; i++) {
      const corner = i === 0 ? a : i === 1 ? b : c;
      widen(changetype<usize>(this) + RUNNING, v128.load32_splat(corner), v128.load32_splat(corner, 4));
    }
  }
}

/** Widens the job's summary to hold the clipped triangles. */
export function boundTriangles(job: usize): void {
  openExtent(job);
  handTriangles<Bounds>(job);
  closeExtent(job);
}
