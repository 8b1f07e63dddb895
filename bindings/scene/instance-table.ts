// A scene's instances, which lie with their tree in one block of its arena.

import { Mirror } from '../../assembly/enums.js';
import { type NumberArray, part } from '../arguments/arrays.js';
import { Ledger } from '../runtime/ledger.js';
import { BLOCK_BYTES } from '../runtime/workspace.js';
import { type Arena, type Block, newBlock, SceneFull } from './arena.js';
import { type GeometryData, type Run, runsOf } from './geometries.js';
import { type CheckedMatrices, stageMatrices } from './matrices.js';

/** They take 2 GB, which leaves nearly as much for geometries. */
export const MAX_INSTANCES = 10_000_000;
const LEAST_CAPACITY = 64;

export class InstanceTable {
  /** The live instances, and all their primitives. */
  count = 0;
  primitives = 0;
  /** It counts from 1, since a ledger has no address 0. */
  readonly #numbers = new Ledger(1, MAX_INSTANCES + 1);
  /** The kernel's `Scene`, with its instances and their tree. */
  #table: Block | undefined;
  #capacity = 0;
  readonly #arena: Arena;

  constructor(arena: Arena) {
    this.#arena = arena;
    this.#grow(LEAST_CAPACITY);
  }

  /** How the kernel knows the scene. It changes if the scene moves or grows. */
  get address(): number {
    return (this.#table as Block).address;
  }

  /** They take no part until they are placed. */
  add(geometry: GeometryData, count: number, options: number, planes: Block | undefined): Run {
    const first = count === 0 ? 0 : this.#numbers.take(count, 0) - 1;
    if (first < 0) {
      throw new SceneFull(
        `The scene has ${this.count} instances and no room for ${count} more in a row, since the limit is ${MAX_INSTANCES}. Split it into several, or merge small parts.`,
      );
    }
    const run = { first, count: 0, geometry, options, planes, previous: undefined, next: geometry.run };
    this.#append(run, count);
    if (geometry.run) geometry.run.previous = run;
    geometry.run = run;
    return run;
  }

  /** Removes a run's last instances, or adds to them. Returns false if the numbers after it are taken. */
  resize(run: Run, count: number): boolean {
    const more = count - run.count;
    if (more <= 0) {
      this.#truncate(run, count);
      return true;
    }
    const first = this.#numbers.take(more, 0) - 1;
    const follows = first === run.first + run.count;
    if (follows) this.#append(run, more);
    else if (first >= 0) this.#numbers.free(first + 1, more);
    return follows;
  }

  /**
   * Gives matrices to a run's instances from `first` on, each after an affine `parent` if there is one. Returns whether
   * all are finite and affine. Any other takes no part.
   */
  place(
    run: Run,
    matrices: CheckedMatrices,
    first: number,
    mirror = Mirror.ByMatrix,
    parent?: ArrayLike<number>,
  ): boolean {
    const { address } = this;
    const { workspace } = this.#arena;
    const above = parent ? workspace.stageNumbers(Float64Array, parent, true) : 0;
    let areSound = true;
    stageMatrices(workspace, matrices, (at, double, done, count) => {
      if (!workspace.kernel.placeInstances(address, run.first + first + done, count, at, double, above, mirror))
        areSound = false;
    });
    return areSound;
  }

  /** Hides all of a run or none, or those whose flag is not 0. */
  hide({ first, count }: Run, flags: NumberArray | boolean): void {
    const { address } = this;
    const { workspace } = this.#arena;
    if (typeof flags === 'boolean') {
      workspace.kernel.hideInstances(address, first, count, 0, flags);
      return;
    }
    for (let done = 0; done < count; done += BLOCK_BYTES) {
      const some = part(flags, done, Math.min(BLOCK_BYTES, count - done));
      workspace.kernel.hideInstances(
        address,
        first + done,
        some.length,
        workspace.stageNumbers(Uint8Array, some),
        false,
      );
    }
  }

  set(run: Run, options: number, planes: Block | undefined): void {
    if (planes !== run.planes) {
      run.planes = planes;
      this.#link(run);
    }
    if (options === run.options) return;
    run.options = options;
    this.#arena.workspace.kernel.setOptions(this.address, run.first, run.count, options);
  }

  remove(run: Run): void {
    const { geometry, previous, next } = run;
    this.#truncate(run, 0);
    if (next) next.previous = previous;
    if (previous) previous.next = next;
    else geometry.run = next;
  }

  /** Call it when a geometry's box has changed. */
  refit(geometry: GeometryData): void {
    for (const { first, count } of runsOf(geometry))
      this.#arena.workspace.kernel.refitInstances(this.address, first, count);
  }

  /** Tells the table where it is, and the instances where their geometries and planes are. */
  layOut(geometries: Iterable<GeometryData>): void {
    const { kernel, address } = this.#arena.workspace;
    kernel.layOutScene(address, this.address, (this.#table as Block).bytes, this.#capacity);
    for (const geometry of geometries) for (const run of runsOf(geometry)) this.#link(run);
  }

  /** Their numbers have been taken. */
  #append(run: Run, count: number): void {
    const { geometry, planes, options } = run;
    const first = run.first + run.count;
    try {
      // A few more should not make it grow again.
      if (first + count > this.#capacity) this.#grow(Math.max(2 * this.#capacity, Math.ceil((first + count) * 1.125)));
    } catch (error) {
      this.#numbers.free(first + 1, count);
      throw error;
    }
    this.#arena.workspace.kernel.addInstances(
      this.address,
      first,
      count,
      geometry.address,
      planes?.address ?? 0,
      options,
    );
    this.#addToCounts(run, count);
  }

  #truncate(run: Run, kept: number): void {
    const count = run.count - kept;
    if (count === 0) return;
    this.#arena.workspace.kernel.removeInstances(this.address, run.first + kept, count);
    this.#numbers.free(run.first + kept + 1, count);
    this.#addToCounts(run, -count);
  }

  #addToCounts(run: Run, count: number): void {
    run.count += count;
    this.count += count;
    this.primitives += count * run.geometry.count;
  }

  #grow(wanted: number): void {
    const capacity = Math.min(wanted, MAX_INSTANCES);
    const table = this.#arena.add(
      newBlock(this.#arena.workspace.kernel.layOutScene(this.#arena.workspace.address, 0, 0, capacity)),
    );
    const { kernel, address } = this.#arena.workspace;
    kernel.layOutScene(address, table.address, table.bytes, capacity);
    kernel.startScene(table.address, this.#table?.address ?? 0, capacity);
    if (this.#table) this.#arena.remove(this.#table);
    this.#table = table;
    this.#capacity = capacity;
  }

  #link({ first, count, geometry, planes }: Run): void {
    this.#arena.workspace.kernel.linkInstances(this.address, first, count, geometry.address, planes?.address ?? 0);
  }
}
