// Finds the points that a scene does not hide.

import { Element } from '../../assembly/enums.js';
import { checkAttached, type NumberArray, part } from '../arguments/arrays.js';
import type { CheckedCamera } from '../arguments/camera.js';
import { elementOf, type Vertices } from '../arguments/positions.js';
import { wrongNumber, wrongType } from '../checks/values.js';
import { batchOf, listInBatches, planVisible } from '../surface/point-batches.js';
import { MAX_INSTANCES } from './instance-table.js';
import type { LayOut } from './kernel.js';
import type { CheckedPlanes } from './planes.js';
import type { SceneData } from './scene-data.js';

/** The instances that do not hide each point. */
export interface Owners {
  /** For each point, -1 or an instance. If there is a table, it is an owner in that. */
  readonly each: NumberArray;
  /** As the kernel's `SceneRoom` has it. */
  readonly table?: readonly number[];
}

export function readOwners(owners: ArrayLike<number> | undefined, points: number): Owners | undefined {
  if (owners === undefined) return undefined;
  if (elementOf(owners) >= Element.Float32) checkAttached('owners', owners as NumberArray);
  else if (!Array.isArray(owners)) throw wrongType('owners', owners, 'an array with an instance or -1 for each point');
  if (owners.length !== points) throw wrongNumber('owners.length', owners.length, `${points}: one for each point`);
  const each = new Int32Array(points);
  for (let i = 0; i < points; i++) {
    // In a Uint32Array, -1 is the greatest value.
    const owner = owners[i] === 2 ** 32 - 1 ? -1 : owners[i];
    if (!Number.isInteger(owner) || owner < -1 || owner >= MAX_INSTANCES)
      throw wrongNumber(`owners[${i}]`, owner, "an instance's number, or -1");
    each[i] = owner;
  }
  return { each };
}

export function visible(
  data: SceneData,
  points: Vertices,
  camera: CheckedCamera,
  planes: CheckedPlanes,
  owners?: Owners,
): Uint32Array {
  const batch = batchOf(points.count, data.instances.primitives);
  const table = owners?.table ?? [];
  const [job, surfaceJob] = planVisible(camera, true, true, points);
  const layOut: LayOut = ({ kernel, address }, ...room) =>
    kernel.layOutSceneVisibility(address, ...room, data.address, batch, points.double, table.length);

  return data.run(job, layOut, () => {
    const workspace = data.start(points.count, planes);
    const { kernel, address, buffer, records } = workspace;
    const room = records.sceneRoom;
    workspace.loadSurfaceJob(surfaceJob.bytes);
    room.hasOwners = owners !== undefined;
    room.hasOwnerTable = owners?.table !== undefined;
    new Uint32Array(buffer, room.ownerTable.address, table.length).set(table);
    return listInBatches(workspace, points, batch, (first, count) => {
      if (owners) new Int32Array(buffer, room.owners.address, count).set(part(owners.each, first, count));
      return kernel.listVisibleInScene(address, first, count);
    });
  });
}
