// A scene in wasm memory, and how a query starts on it. The public `Scene` and the three.js selector both build on it.

import { PLANES_BYTES } from '../../build/records.js';
import type { Job } from '../jobs/job.js';
import { align, tableBytes } from '../runtime/tables.js';
import { Arena, type Block, newBlock } from './arena.js';
import { Geometries } from './geometries.js';
import { InstanceTable } from './instance-table.js';
import { type LayOut, type SceneWorkspace, scenes } from './kernel.js';
import { type CheckedPlanes, writePlanes } from './planes.js';

const NO_PLANES: CheckedPlanes = [];

export class SceneData {
  readonly geometries: Geometries;
  readonly instances: InstanceTable;
  readonly #arena: Arena;

  constructor() {
    // This is what throws if the kernel cannot run here.
    scenes.measuring;
    this.#arena = new Arena(() => {
      for (const geometry of this.geometries) this.geometries.layOut(geometry);
      this.instances.layOut(this.geometries);
    });
    this.geometries = new Geometries(this.#arena);
    this.instances = new InstanceTable(this.#arena);
  }

  /** These two change if the scene moves. `address` is how the kernel knows it. */
  get workspace(): SceneWorkspace {
    return this.#arena.workspace;
  }

  get address(): number {
    return this.instances.address;
  }

  /** Room for a set of clipping planes, which any number of runs may share. It must be written before it is used. */
  addPlanes(): Block {
    return this.#arena.add(newBlock(align(PLANES_BYTES)));
  }

  writePlanes({ address }: Block, any: CheckedPlanes, all: CheckedPlanes): void {
    writePlanes(this.workspace.buffer, address, any, all);
  }

  removePlanes(planes: Block): void {
    this.#arena.remove(planes);
  }

  /** Brings the instances' tree up to date for a query that is worth so many rays, and gives it planes for every instance. */
  start(rays: number, planes = NO_PLANES): SceneWorkspace {
    const { workspace, address } = this;
    const { changed } = this.geometries;
    if (changed.size > 0) {
      for (const geometry of changed) this.instances.refit(geometry);
      changed.clear();
    }
    workspace.kernel.prepareScene(workspace.address, address, rays);
    const record = workspace.records.sceneJob.planes;
    if (planes.length > 0) writePlanes(workspace.buffer, record.at, planes, NO_PLANES);
    else record.anyCount = 0;
    return workspace;
  }

  /** Builds every tree. */
  prepare(): void {
    const { kernel, address } = this.start(Infinity);
    for (const geometry of this.geometries) kernel.prepareTree(address, geometry.address);
  }

  /** Loads a job, with its tables and the room that `layOut` divides beside the scene for as long as `use` runs. */
  run<T>(job: Job, layOut: LayOut, use: (tables: number) => T): T {
    const room = this.#arena.allocateBeside(tableBytes(job, 1) + layOut(this.workspace, 0, 0));
    try {
      layOut(this.workspace, ...this.workspace.loadWithTables(job, room));
      return use(room.address);
    } finally {
      scenes.heap.release(room);
    }
  }

  release(): void {
    this.#arena.release();
  }
}
