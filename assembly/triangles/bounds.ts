// A surface's `screenBounds`.

import { clearBounds, closeExtent, openExtent, widen, widenByBoxes } from '../operations/bounds';
import { Surface } from '../records/surface';
import { SurfaceWorkspace } from '../workspace/surface-workspace';
import { greatest3, handAll, least3 } from './corners';
import { openView, viewSurface } from './view';

@unmanaged
class Bound {
  // biome-ignore format: a corner a line
  @inline four(
    workspace: SurfaceWorkspace, _surface: Surface, _place: u32, whole: v128,
    ax: v128, ay: v128, _aq: v128,
    bx: v128, by: v128, _bq: v128,
    cx: v128, cy: v128, _cq: v128,
  ): void {
    // All ones is a NaN.
    const others = v128.not(whole);
    const minX = v128.or(least3(ax, bx, cx), others);
    const minY = v128.or(least3(ay, by, cy), others);
    const maxX = v128.or(greatest3(ax, bx, cx), others);
    const maxY = v128.or(greatest3(ay, by, cy), others);
    inline.always(widenByBoxes(workspace.extent, minX, minY, maxX, maxY));
  }

  @inline one(workspace: SurfaceWorkspace, _surface: Surface, _place: u32, a: usize, b: usize, c: usize): void {
    for (let i = 0; i < 3; i++) {
      const corner = i === 0 ? a : i === 1 ? b : c;
      widen(workspace.extent, v128.load32_splat(corner), v128.load32_splat(corner, 4));
    }
  }
}

/** Puts the box around the clipped triangles in the results. */
export function boundTriangles(workspace: SurfaceWorkspace, surface: Surface): void {
  clearBounds(workspace.results.screenBounds);
  openExtent(workspace);
  openView(workspace, 1, 0, 0, 0);
  viewSurface(workspace, surface);
  handAll<Bound>(workspace, surface);
  closeExtent(workspace);
}
