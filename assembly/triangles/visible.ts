// Which of some float64 points a surface hides. A few points each get a ray. For many, point-grid.ts is quicker.

import { pad } from '../load/layout';
import { beginCarving, carve, carvedBytes } from '../memory/carve';
import { into, startOf } from '../memory/region';
import { selectVertices } from '../operations/select';
import { Surface } from '../records/surface';
import { SurfaceWorkspace } from '../workspace/surface-workspace';
import { BLOCK } from '../workspace/workspace';
import { useAsSource } from './layout';
import { carveGrid, dropHiddenByGrid } from './point-grid';
import { trace } from './ray';
import { aimAtPoint } from './sight';
import { prepareTree } from './tree';

/** A ray costs about as much as the grid does for so many triangles. */
const TRIANGLES_A_RAY: u64 = 40;

export function carveVisibility(workspace: SurfaceWorkspace, count: u32): void {
  workspace.room.points = carve(workspace, (<u64>count + 4) * 24);
  workspace.room.pointList = carve(workspace, (<u64>count + 4) * 4);
  carveGrid(workspace, count);
}

/** Divides a room for a call on so many points, and returns the bytes that it takes. */
export function layOutVisibility(workspace: SurfaceWorkspace, room: usize, roomBytes: usize, count: u32): f64 {
  beginCarving(workspace, room, roomBytes);
  carveVisibility(workspace, count);
  return carvedBytes(workspace);
}

/** Lists the points that are inside the job's window and shape, and returns how many. */
function listInView(workspace: SurfaceWorkspace, count: u32): u32 {
  const points = startOf(workspace.room.points);
  const list = workspace.room.pointList;
  useAsSource(workspace, workspace.room.points, true);
  count = pad(workspace.source, points, count);
  let cursor = startOf(list);
  for (let done: u32 = 0; done < count; done += BLOCK) {
    cursor = selectVertices(workspace, points + done * 24, list, cursor, done, min(BLOCK, count - done));
  }
  return (cursor - startOf(list)) / 4;
}

function dropHiddenByRays(workspace: SurfaceWorkspace, surface: Surface, count: u32): u32 {
  const list = workspace.room.pointList;
  prepareTree(workspace, surface);
  let kept = startOf(list);
  for (let at = kept; at < startOf(list) + count * 4; at += 4) {
    aimAtPoint(workspace, load<u32>(at));
    store<u32>(into(list, kept), load<u32>(at));
    if (!trace(workspace, workspace.surfaceJob.hiding.camera, surface.tree, true)) kept += 4;
  }
  return (kept - startOf(list)) / 4;
}

/** Lists those of the room's points that are inside the job's window and shape and not hidden, and returns how many. */
export function listVisible(workspace: SurfaceWorkspace, surface: Surface, count: u32): u32 {
  const inView = listInView(workspace, count);
  if (inView === 0 || surface.tree.count === 0) return inView;
  return TRIANGLES_A_RAY * inView < <u64>surface.tree.count
    ? dropHiddenByRays(workspace, surface, inView)
    : dropHiddenByGrid(workspace, surface, inView);
}
