// Selects a scene's instances, or their primitives, by a shape on screen or by the frustum.

import { Element, Opcode, Role } from '../../assembly/enums.js';
import { type CheckedCamera, requireViewport } from '../arguments/camera.js';
import { type Output, startJob } from '../jobs/job.js';
import { wholeWindow } from '../jobs/query.js';
import { copyInto, readOut } from '../jobs/results.js';
import { type ShapeOptions, writeShape } from '../jobs/shapes.js';
import { type Occlusion, writeOcclusion } from '../operations/select.js';
import { allowForRounding, ndcViewport, planCamera, planPixels, VERTICES_A_TRIANGLE } from '../surface/jobs.js';
import type { LayOut, SceneWorkspace } from './kernel.js';
import type { SelectedPrimitives } from './options.js';
import type { CheckedPlanes } from './planes.js';
import type { SceneData } from './scene-data.js';

const OUTPUT: Output = { name: 'select', kind: 'indices', elements: [Element.Uint32], width: 1 };
/** What a walk through a shape counts as, in deciding when to sort the instances again. */
export const RAYS_A_SHAPE = 64;

export interface Selecting {
  readonly camera: CheckedCamera;
  readonly planes: CheckedPlanes;
  /** Without one, it takes all that is in the frustum, pickable or not. */
  readonly shape?: ShapeOptions;
  readonly enclosed: boolean;
  readonly visibleOnly: boolean;
  /** Whether the instances' `faces` count. They always do for `visibleOnly`. */
  readonly byFaces: boolean;
  /** Whether to list primitives, for the instances that are not `Whole`. */
  readonly primitives: boolean;
  /** Lets the points of each instance hide its others. It cannot go with `visibleOnly`. */
  readonly occlusion?: Occlusion;
  readonly out?: Uint32Array;
}

export interface Selected {
  /** Those that are selected as a whole. */
  readonly instances: Uint32Array;
  readonly primitives: SelectedPrimitives[];
}

function listPrimitives({ kernel, address, buffer, records }: SceneWorkspace): SelectedPrimitives[] {
  const found: SelectedPrimitives[] = [];
  const words = new Uint32Array(buffer);
  for (let count = kernel.listPrimitives(address); count > 0; count = kernel.listPrimitives(address)) {
    let next = records.room.list.address / 4;
    for (let group = records.sceneRoom.groups.address / 4; count-- > 0; group += 2) {
      found.push({ instance: words[group], indices: words.slice(next, next + words[group + 1]) });
      next += words[group + 1];
    }
  }
  return found.sort((a, b) => a.instance - b.instance);
}

export function select(data: SceneData, selecting: Selecting): Selected {
  const { camera, shape, visibleOnly, primitives, occlusion } = selecting;
  const viewport = shape || visibleOnly ? requireViewport(camera) : ndcViewport(1);
  const window = wholeWindow(viewport);
  const job = startJob(Opcode.Select, OUTPUT, undefined);
  if (occlusion !== undefined) writeOcclusion({ job, viewport }, occlusion);
  if (shape) writeShape({ job, window }, shape, data.instances.primitives * VERTICES_A_TRIANGLE);
  job.record.window.write(window);
  const surfaceJob = planCamera(camera, viewport, window, selecting.byFaces || visibleOnly);
  surfaceJob.record.enclosed = selecting.enclosed;
  allowForRounding(surfaceJob, true, true);
  if (visibleOnly) planPixels(job, viewport, window);
  const { columns, rows } = job.record.raster;
  const out = selecting.out === undefined ? undefined : readOut(selecting.out, job, data.instances.count);
  const layOut: LayOut = ({ kernel, address }, ...room) =>
    kernel.layOutSceneSelection(address, ...room, data.address, primitives, visibleOnly, columns, rows);

  return data.run(job, layOut, () => {
    const workspace = data.start(RAYS_A_SHAPE, selecting.planes);
    const { kernel, address, buffer, records } = workspace;
    workspace.loadSurfaceJob(surfaceJob.bytes);
    records.sceneJob.roles = shape ? Role.Pickable : Role.Present;
    records.sceneJob.primitives = primitives;
    records.sceneJob.visibleOnly = visibleOnly;
    kernel.startSelection(address);
    const listed = primitives ? listPrimitives(workspace) : [];
    const found = new Uint32Array(buffer, records.room.list.address, kernel.listInstances(address));
    return { instances: out ? (copyInto(out, [found])[0] as Uint32Array) : found.slice(), primitives: listed };
  });
}
