// A pool's mesh: checks each call at once, runs it in turn, and decides who owns its result.

import type { NumberArray } from '../arguments/arrays.js';
import type { CameraLike } from '../arguments/camera.js';
import { readFlags, readUpdate } from '../arguments/mesh-arguments.js';
import { type Positions, packedVertices, type VertexType } from '../arguments/positions.js';
import { flag } from '../checks/values.js';
import { disposedError } from '../disposal.js';
import { keep, type Operation, type Summary } from '../jobs/job.js';
import { copyInto, present, readOut } from '../jobs/results.js';
import { CLASSIFY } from '../operations/classify.js';
import { CULL } from '../operations/cull.js';
import { DEPTH_MAP } from '../operations/depth-map.js';
import { PICK } from '../operations/pick.js';
import { PROJECT } from '../operations/project.js';
import { SCREEN_BOUNDS } from '../operations/screen-bounds.js';
import { SELECT } from '../operations/select.js';
import { SNAP } from '../operations/snap.js';
import { packed, workspaceOf } from '../runtime/local.js';
import type { Backend } from './backend.js';
import { buffersOf } from './protocol.js';
import type { PoolMesh, TransferOptions } from './types.js';
import type { Workers } from './workers.js';

/** Takes the arrays' buffers from the caller at the call, as `postMessage` would, however long the job must wait. */
function takeAway(arrays: NumberArray[]): NumberArray[] {
  const transfer = buffersOf(arrays);
  let cause: unknown;
  try {
    const taken = structuredClone(arrays, { transfer });
    // Node copies a buffer that it may not transfer.
    if (transfer.every(({ byteLength }) => byteLength === 0)) return taken;
  } catch (error) {
    cause = error;
  }
  throw new TypeError("out's buffer cannot be transferred. Pass an array of your own, or leave transfer out.", {
    cause,
  });
}

export class QueuedMesh {
  readonly count: number;
  readonly #workers: Workers;
  readonly #type: VertexType;
  #backend: Backend | undefined;
  #disposal: Promise<void> | undefined;
  /** The unsettled calls, by what they will overwrite. */
  readonly #pending: string[] = [];

  readonly project = this.#method(PROJECT) as PoolMesh['project'];
  readonly classify = this.#method(CLASSIFY);
  readonly cull = this.#method(CULL);
  readonly select = this.#method(SELECT);
  readonly pick = this.#method(PICK);
  readonly snap = this.#method(SNAP);
  readonly depthMap = this.#method(DEPTH_MAP);
  readonly screenBounds = this.#method(SCREEN_BOUNDS);

  constructor(workers: Workers, backend: Backend) {
    this.count = backend.type.count;
    this.#workers = workers;
    this.#backend = backend;
    this.#type = backend.type;
  }

  get positions(): Float32Array | Float64Array | undefined {
    return this.#live.positions;
  }

  async update(positions: Positions, first = 0): Promise<void> {
    const vertices = readUpdate(this.#type, positions, first);
    // A tree is mended on a worker, in turn, so the vertices under it must wait their turn too.
    if (this.#pending.length === 0 && !this.#type.searchable) {
      this.#workers.checkOpen();
      return this.#workers.follow(this.#live.write(vertices, first));
    }
    // Earlier calls still need the old vertices, and the caller may reuse its array meanwhile.
    const copy = packedVertices(packed(vertices, 0, vertices.count), vertices.components);
    return this.#enqueue('update', (backend) => backend.write(copy, first));
  }

  async hide(flags: ArrayLike<number | boolean> | null): Promise<void> {
    const bits = flags === null ? undefined : workspaceOf().packFlags(readFlags(this.#type, flags));
    await this.#enqueue('hide', (backend) => backend.hide(bits));
  }

  async prepare(): Promise<void> {
    await this.#enqueue('prepare', (backend) => backend.prepare());
  }

  dispose(): Promise<void> {
    // A closed pool has let go of the memory already.
    this.#disposal ??= this.#enqueue('dispose', (backend) => backend.release()).catch(() => {});
    this.#backend = undefined;
    return this.#disposal;
  }

  get #live(): Backend {
    if (!this.#backend) throw disposedError('mesh');
    return this.#backend;
  }

  #checkUsable(): void {
    if (!this.#backend) throw disposedError('mesh');
    this.#workers.checkOpen();
  }

  async #enqueue<T>(name: string, task: (backend: Backend) => Promise<T>): Promise<T> {
    const backend = this.#live;
    const result = this.#workers.enqueue(() => task(backend));
    this.#pending.push(name);
    try {
      return await result;
    } finally {
      this.#pending.shift();
    }
  }

  /** Whether a call behind the running one will overwrite or free its result. */
  #isThreatened(name: string): boolean {
    return this.#pending.includes(name, 1) || this.#disposal !== undefined;
  }

  #method<Options, Result>({
    plan,
    join,
  }: Operation<Options, Result>): (camera: CameraLike, options?: Options) => Promise<Result> {
    return async (camera, options = {} as Options) => {
      const job = keep(plan(this.#type, camera, options));
      const { output } = job;
      if (join) return join((await this.#enqueue(output.name, (backend) => backend.run(job))) as Summary[]);

      const { out, transfer } = options as TransferOptions & { out?: unknown };
      const arrays = out === undefined ? undefined : readOut(out, job, this.count);
      // Nothing is taken from a caller whose call is going to be refused.
      this.#checkUsable();
      const given = flag('transfer', transfer) && arrays ? takeAway(arrays) : undefined;
      const result = await this.#enqueue(output.name, async (backend) => {
        const result = (await backend.run(job, given)) as NumberArray[];
        if (given) return result;
        // `out` is written only once the whole result is there, and may have been detached by now.
        if (arrays) return copyInto(readOut(out, job, this.count), result);
        return this.#isThreatened(output.name) ? backend.copy(result) : result;
      });
      return present(output, result, out) as Result;
    };
  }
}
