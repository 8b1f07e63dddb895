// A scene's selections: of whole instances, of primitives, and of what is in view.
//
// A walk through the instances lists the candidates, whose boxes meet the shape. Each is then entered in turn. Those that
// are taken as a whole end as marks in the scene's tree. The others have marks of their own, for a batch at a time.

import { InstanceOption, Role } from '../enums';
import { indicesOf } from '../finish/raster';
import { beginCarving, carve, carvedBytes } from '../memory/carve';
import { into, partOf, Region, recordAt, restOf, startOf } from '../memory/region';
import { Tree } from '../records/tree';
import { markBytes } from '../tree/layout';
import { isMarked, listMarks, mark, takeAnyMark, unmark } from '../tree/marks';
import { aimAtWindow } from '../triangles/aim';
import { isBoxCovered } from '../triangles/covered';
import { LEAF, RUN } from '../triangles/layout';
import { markVisible } from '../triangles/occlusion';
import { carveGrid } from '../triangles/sample-grid';
import { carveSamples, sourceAt } from '../triangles/samples';
import { carveList } from '../triangles/select';
import { frontOf, SNAPPING } from '../triangles/view';
import { listWinners, startCentroids } from '../triangles/visible-only';
import { Candidate, SceneWorkspace } from '../workspace/scene-workspace';
import { SampleSource } from '../workspace/surface-workspace';
import { BLOCK, ScreenBoxes } from '../workspace/workspace';
import { carveSceneDrawing, drawScene } from './draw';
import { enter } from './enter';
import { treeOf } from './geometry';
import { geometryOf, instanceAt, numberAt, rolesAddress, rolesAt, Scene, sceneOf } from './layout';
import { markOrSampleSeen, markSelected, probeCurrent } from './primitives';
import { isInstanceSelected } from './survey';
import { SceneOccluders } from './visible';
import { findsAny, Outer, walkInstances } from './walks';
import { WARMED, warmInstances } from './warm';

/** Unless one geometry needs more, there is room for so many samples or listed primitives, and so many bytes of marks. */
const USUAL_ROOM: f64 = 1048576;
const USUAL_MARK_ROOM: f64 = 8388608;
/** The instances that are listed at a time, with their primitives. */
const GROUPS: u32 = 4096;

/** Divides a room for a selection. A `visibleOnly` one has a raster of so many columns and rows. Returns the bytes that it takes. */
// biome-ignore format: the parameters fit on a line
export function layOutSceneSelection(workspace: SceneWorkspace, room: usize, roomBytes: usize, scene: Scene, primitives: bool, visibleOnly: bool, columns: u32, rows: u32): f64 {
  const selection = workspace.selection;
  const instances = scene.count;
  const most = max(scene.mostPrimitives, <u32>min(USUAL_ROOM, scene.primitives));
  const everyMark = scene.primitives / 8 + 64 * <f64>instances;
  beginCarving(workspace, room, roomBytes);
  selection.candidates = carve(workspace, <u64>instances * changetype<Candidate>(0).recordBytes);
  selection.places = carve(workspace, <u64>instances * 4);
  selection.markRoom = primitives ? max(markRoomOf(scene.mostPrimitives), <usize>min(USUAL_MARK_ROOM, everyMark)) : 0;
  selection.marks = carve(workspace, selection.markRoom);
  selection.listRoom = primitives ? max(instances, most) : instances;
  carveList(workspace, selection.listRoom);
  workspace.sceneRoom.groups = carve(workspace, primitives ? GROUPS * 8 : 0);
  if (visibleOnly) {
    selection.sampleRoom = most;
    selection.spareMarks = carve(workspace, markBytes(scene.mostPrimitives));
    workspace.samples.seen = carve(workspace, markBytes(most));
    workspace.samples.sources = carve(workspace, (<u64>most + 1) * changetype<SampleSource>(0).recordBytes);
    carveSamples(workspace, most);
    carveGrid(workspace, most);
    carveSceneDrawing(workspace, scene, columns, rows);
  }
  return carvedBytes(workspace);
}

/** Marks are read 32 bytes at a time. */
function markRoomOf(primitives: u32): usize {
  return ((primitives + 255) >> 8) * 32;
}

function clear(region: Region, bytes: usize): void {
  memory.fill(into(region, startOf(region)), 0, bytes);
}

function candidateAt(workspace: SceneWorkspace, place: u32): Candidate {
  const candidates = workspace.selection.candidates;
  return recordAt<Candidate>(candidates, startOf(candidates) + place * changetype<Candidate>(0).recordBytes);
}

/** An instance's place among the candidates, if it has one. */
function placeOf(workspace: SceneWorkspace, instance: u32): u32 {
  return load<u32>(startOf(workspace.selection.places) + instance * 4);
}

/** @noinline */
function addCandidates(workspace: SceneWorkspace, tree: Tree, first: u32, count: u32, isInside: bool): void {
  const selection = workspace.selection;
  const places = selection.places;
  const scene = sceneOf(workspace);
  const job = workspace.sceneJob;
  const isPlain = !job.visibleOnly && !job.primitives && workspace.surfaceJob.camera.facing === 0;
  const isSettled = isInside && isPlain && job.planes.anyCount + scene.cutCount === 0;
  // The roles of the leaves lie in their order.
  for (let place = first, roles = rolesAddress(scene, 0, first); place < first + count; place++, roles++) {
    if (!(load<u8>(roles) & workspace.outer.roles)) continue;
    if (isSettled) {
      inline.always(mark(tree.marks, numberAt(tree, place)));
      continue;
    }
    const candidate = candidateAt(workspace, selection.count);
    candidate.instance = numberAt(tree, place);
    candidate.isInside = isInside;
    candidate.isWhole = true;
    if (workspace.sceneJob.visibleOnly)
      store<u32>(into(places, startOf(places) + candidate.instance * 4), selection.count);
    selection.count++;
  }
}

@unmanaged
class FindCandidates extends Outer {
  @inline rank(_workspace: SceneWorkspace, _boxes: ScreenBoxes): v128 {
    return f32x4.splat(0);
  }

  @inline skips(workspace: SceneWorkspace, boxes: ScreenBoxes, level: u32, box: u32): bool {
    if (!this.wants(workspace, level, box)) return true;
    if (!workspace.centroids.trustsPixels || rolesAt(sceneOf(workspace), level, box) & Role.OnTop) return false;
    return isBoxCovered(workspace, boxes, box & 3);
  }

  @inline whole(workspace: SceneWorkspace, tree: Tree, first: u32, count: u32): void {
    addCandidates(workspace, tree, first, count, true);
  }

  @inline partly(workspace: SceneWorkspace, tree: Tree, first: u32, count: u32): void {
    addCandidates(workspace, tree, first, count, false);
  }
}

/** Lists the candidates of a prepared scene. */
export function startSelection(workspace: SceneWorkspace): void {
  const scene = sceneOf(workspace);
  const selection = workspace.selection;
  const visibleOnly = workspace.sceneJob.visibleOnly;
  workspace.centroids.trustsPixels = false;
  if (visibleOnly) {
    drawScene(workspace, frontOf(workspace.surfaceJob.camera, scene.tree));
    startCentroids(workspace, scene.tree, scene.triangles);
    clear(selection.spareMarks, markBytes(scene.mostPrimitives));
  }
  aimAtWindow(workspace, visibleOnly ? SNAPPING : 0);
  selection.hasOccluders = visibleOnly && findsAny(workspace, Role.Occluder);
  selection.count = 0;
  selection.end = 0;
  selection.listed = 0;
  walkInstances<FindCandidates>(
    workspace,
    workspace.sceneJob.roles,
    workspace.centroids.trustsPixels ? 1 : u32.MAX_VALUE,
    0,
  );
}

/** Makes the next candidates the batch, and gives marks to those that are not taken as a whole. */
function nextBatch(workspace: SceneWorkspace): void {
  const selection = workspace.selection;
  const marks = selection.marks;
  let taken: usize = 0;
  selection.first = selection.end;
  if (!workspace.sceneJob.primitives) selection.end = selection.count;
  for (; selection.end < selection.count; selection.end++) {
    const candidate = candidateAt(workspace, selection.end);
    const instance = instanceAt(sceneOf(workspace), candidate.instance);
    if (instance.options & InstanceOption.Whole) continue;
    const bytes = markRoomOf(treeOf(geometryOf(instance)).count);
    if (taken + bytes > selection.markRoom) break;
    candidate.isWhole = false;
    candidate.marks = partOf(marks, startOf(marks) + taken, bytes);
    taken += bytes;
  }
  clear(marks, taken);
}

/** Marks a primitive, or its instance, if that is in the batch. */
function markPrimitive(workspace: SceneWorkspace, instance: u32, primitive: u32): void {
  const selection = workspace.selection;
  const place = placeOf(workspace, instance);
  if (place - selection.first >= selection.end - selection.first) return;
  const candidate = candidateAt(workspace, place);
  if (candidate.instance !== instance) return;
  if (candidate.isWhole) inline.always(mark(sceneOf(workspace).tree.marks, instance));
  else inline.always(mark(candidate.marks, primitive));
}

/** @noinline */
function markWinners(workspace: SceneWorkspace, row: u32, first: u32, count: u32): void {
  const instances = startOf(workspace.sceneRoom.instancePlane);
  const triangles = startOf(indicesOf(workspace));
  let last = u64.MAX_VALUE;
  for (let at = workspace.numbers.list.start, end = listWinners(workspace, row, first, count); at < end; at += 4) {
    const instance = load<u32>(instances + load<u32>(at) * 4);
    const triangle = workspace.sceneJob.primitives ? load<u32>(triangles + load<u32>(at) * 4) : 0;
    const winner = ((<u64>instance) << 32) | triangle;
    if (winner !== last) inline.always(markPrimitive(workspace, instance, triangle));
    last = winner;
  }
}

/** Marks the samples so far that are visible, and empties their list. */
function settleSamples(workspace: SceneWorkspace): void {
  const samples = workspace.samples;
  if (samples.count === 0) return;
  clear(samples.seen, markBytes(samples.count));
  markVisible<SceneOccluders>(workspace, sceneOf(workspace).tree);
  for (let index: u32 = 0; index < samples.count; index++) {
    const source = sourceAt(workspace, index);
    if (isMarked(samples.seen, index)) markPrimitive(workspace, source.instance, source.primitive);
  }
  samples.count = 0;
}

/** Whether the current instance is known to be seen. If not, its samples may yet show that it is. */
function isInstanceSeen(workspace: SceneWorkspace, tree: Tree): bool {
  tree.marks = workspace.selection.spareMarks;
  probeCurrent(workspace);
  if (takeAnyMark(tree)) return true;
  markOrSampleSeen(workspace);
  return takeAnyMark(tree);
}

/** @noinline */
function selectCandidate(workspace: SceneWorkspace, candidate: Candidate): void {
  const number = candidate.instance;
  const marks = sceneOf(workspace).tree.marks;
  const enclosed = workspace.surfaceJob.enclosed;
  const hasPixel = isMarked(marks, number) !== 0;
  if (hasPixel && !enclosed) return;
  const instance = instanceAt(sceneOf(workspace), number);
  const tree = treeOf(geometryOf(instance));
  const mayBeHidden = workspace.sceneJob.visibleOnly && !(instance.options & InstanceOption.OnTop);
  if (mayBeHidden && workspace.samples.count + tree.count > workspace.selection.sampleRoom) settleSamples(workspace);
  if (!enter(workspace, number)) return;

  if (candidate.isWhole) {
    if (enclosed || !mayBeHidden) {
      aimAtWindow(workspace, 0);
      if (!isInstanceSelected(workspace, candidate.isInside)) {
        unmark(marks, number);
        return;
      }
    }
    if (!mayBeHidden || hasPixel || isInstanceSeen(workspace, tree)) mark(marks, number);
    return;
  }
  tree.marks = candidate.marks;
  if (mayBeHidden) {
    probeCurrent(workspace);
    markOrSampleSeen(workspace);
  } else {
    // An instance that nothing hides has no use for the pixels that it won.
    if (workspace.sceneJob.visibleOnly) takeAnyMark(tree);
    markSelected(workspace, candidate.isInside);
  }
}

function selectBatch(workspace: SceneWorkspace): void {
  const selection = workspace.selection;
  const raster = workspace.job.raster;
  nextBatch(workspace);
  for (let row: u32 = 0; selection.hasOccluders && row < raster.rows; row++) {
    for (let first: u32 = 0; first < raster.columns; first += BLOCK)
      markWinners(workspace, row, first, min(BLOCK, raster.columns - first));
  }
  const stride = changetype<Candidate>(0).recordBytes;
  // Whether an instance has a face that counts is mostly known from its first few.
  const primitives: u32 = workspace.sceneJob.primitives ? RUN : workspace.surfaceJob.camera.facing !== 0 ? LEAF : 0;
  for (let place = selection.first; place < selection.end; place++) {
    const candidate = candidateAt(workspace, place);
    const at = changetype<usize>(candidate);
    if (place % WARMED === 0)
      warmInstances(workspace, at, at + min(WARMED, selection.end - place) * stride, stride, primitives);
    selectCandidate(workspace, candidate);
  }
  if (workspace.sceneJob.visibleOnly) settleSamples(workspace);
}

/** Lists the selected primitives of some more instances, and returns how many groups that makes. It is 0 once all are listed. */
export function listPrimitives(workspace: SceneWorkspace): u32 {
  const selection = workspace.selection;
  const list = workspace.room.list;
  const groups = workspace.sceneRoom.groups;
  let count: u32 = 0;
  for (let length: u32 = 0; selection.listed < selection.count && count < GROUPS; selection.listed++) {
    if (selection.listed === selection.end) selectBatch(workspace);
    const candidate = candidateAt(workspace, selection.listed);
    if (candidate.isWhole) continue;
    const primitives = treeOf(geometryOf(instanceAt(sceneOf(workspace), candidate.instance))).count;
    if (length + primitives > selection.listRoom) break;
    const found = listMarks(candidate.marks, primitives, 0, 0, restOf(list, startOf(list) + length * 4));
    store<u64>(into(groups, startOf(groups) + count * 8), ((<u64>found) << 32) | candidate.instance);
    length += found;
    count += <u32>(found > 0);
  }
  return count;
}

/** Lists the instances that are selected as a whole, and returns how many. Any primitives must have been listed first. */
export function listInstances(workspace: SceneWorkspace): u32 {
  const scene = sceneOf(workspace);
  if (workspace.selection.end < workspace.selection.count) selectBatch(workspace);
  return listMarks(scene.tree.marks, scene.count, 0, 0, workspace.room.list);
}
