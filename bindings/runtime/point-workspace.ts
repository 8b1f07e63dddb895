// A workspace of the kernel for points: it runs jobs over vertices, wherever they are.

import type { Element } from '../../assembly/enums.js';
import { POINT_WORKSPACE_BYTES, PointWorkspaceRecord, type Region } from '../../build/records.js';
import { ARRAY_TYPES, floatType, type NumberArray, part } from '../arguments/arrays.js';
import type { MeshLayout, Vertices } from '../arguments/positions.js';
import type { Job, Summary } from '../jobs/job.js';
import type { RayTable } from './ray-tables.js';
import { rasterOf } from './tables.js';
import { BLOCK_BYTES, blockOf, type Kernel, STAGED, Workspace } from './workspace.js';

/** The exports of assembly/kernel.ts, where each is described. */
type PointKernel = Kernel & {
  clearResults(workspace: number): void;
  run(workspace: number, input: number, output: number, first: number, count: number): number;
  separate(
    double: boolean,
    input: number,
    toDouble: boolean,
    output: number,
    outputBytes: number,
    gap: number,
    count: number,
  ): void;
  pointsFromDepth(
    workspace: number,
    element: Element,
    input: number,
    first: number,
    count: number,
    pixels: number,
    pixelBytes: number,
  ): number;
  mergeRaster(workspace: number, other: number, first: number, end: number): void;
  packFlags(input: number, output: number, outputBytes: number, count: number): void;
  treeBytes(workspace: number, count: number, double: boolean): number;
  buildTree(workspace: number, room: number, roomBytes: number, count: number): void;
  refitTree(workspace: number, tree: number, first: number, count: number): number;
  searchedShare(workspace: number, tree: number): number;
  search(workspace: number, tree: number): number;
  move(room: number, roomBytes: number, to: number, from: number, bytes: number): void;
};

/**
 * Vertices in one call on resident data. V8 never moves a running call to optimised code, so one
 * huge first call would stay slow throughout.
 */
export const RANGE = 16384;

/** About so many vertices and their results fit in a core's own cache. */
const CACHED = 131072;

/** Where results go. */
export interface Target {
  readonly arrays: readonly NumberArray[];
  /** If they are a mesh's own: the room in its memory where they lie evenly spaced, with room for whole vectors. */
  readonly room?: Region;
}

/** Bytes from each of some evenly spaced arrays to the next, or 0 if there is one. */
function gapOf(arrays: readonly NumberArray[]): number {
  return arrays.length > 1 ? arrays[1].byteOffset - arrays[0].byteOffset : 0;
}

export class PointWorkspace extends Workspace<PointKernel, PointWorkspaceRecord> {
  constructor(module: WebAssembly.Module, memory: WebAssembly.Memory, thread: number) {
    super(module, memory, thread, PointWorkspaceRecord, POINT_WORKSPACE_BYTES);
  }

  /** Loads a job, and empties what it adds to: its summary, or that layer of its raster. */
  begin(job: Job, tables: number, layer = 0): void {
    this.load(job, tables, layer);
    const { kind } = job.output;
    if (kind === 'raster' || kind === 'summary') this.kernel.clearResults(this.address);
  }

  /** What the kernel has found since `begin`. */
  summary({ output }: Job): Summary {
    return this.records.results[output.name as 'pick' | 'snap' | 'screenBounds'].read();
  }

  /** Merges cells `first` to `end` of a layer of the raster into layer 0. */
  mergeLayer(job: Job, tables: number, layer: number, first: number, end: number): void {
    this.load(job, tables);
    this.kernel.mergeRaster(this.address, rasterOf(job, tables, layer).address, first, end);
  }

  /**
   * Runs the loaded job over vertices `first` to `end`, writing from element `at` of the target,
   * and returns where the writing stopped. Whatever is not in this memory passes through staging.
   */
  sweep({ output }: Job, vertices: Vertices, first: number, end: number, target?: Target, at = 0): number {
    const { arrays, mesh } = vertices;
    const resident = mesh !== undefined && arrays[0].buffer === this.buffer;
    const inColumns = arrays.length === 3 && !vertices.double;
    const outputs = target?.arrays ?? arrays;
    const room = target?.room !== undefined && outputs[0].buffer === this.buffer ? target.room : undefined;
    const staged = target !== undefined && !room;
    const step = !resident ? blockOf(vertices) : staged ? STAGED : RANGE;
    const size = outputs[0].BYTES_PER_ELEMENT;
    // Projecting a staged block in place halves what passes through the cache.
    const results = output.width === 3 && size === 4 && !vertices.double ? this.packed : this.results;
    const source = resident ? mesh.positions : inColumns ? this.raw : this.packed;
    this.#setSource(vertices, source, resident ? mesh.gap : inColumns ? STAGED * 4 : 0, mesh);
    this.records.target.region = room ?? results;
    this.records.target.outgrowsCache = resident && !staged && vertices.count > CACHED;
    this.records.target.gap = room ? gapOf(outputs) : outputs.length > 1 ? STAGED * 4 : 0;

    for (let count = 0; first < end; first += count) {
      count = Math.min(step, end - first);
      let input = source.address;
      if (resident) input += first * vertices.stride * arrays[0].BYTES_PER_ELEMENT;
      else if (inColumns) this.stageColumns(vertices, first, count);
      else this.stage(vertices, first, count);
      if (mesh?.hidden && !resident) this.#stageHidden(arrays[0].buffer, mesh, first, count);
      const address = room ? room.address + at * size : results.address;
      const bytes = this.kernel.run(this.address, input, address, (mesh?.base ?? 0) + first, count);
      const written = output.kind === 'indices' ? bytes / size : count * output.width;
      if (staged) results.copyColumns(ARRAY_TYPES[output.elements[0]], written, outputs, at);
      at += written;
    }
    return at;
  }

  /** Whether the loaded job runs quicker on the tree of a mesh in this memory than in a sweep on so many threads. */
  searchPays({ treeShare }: Job, { arrays, mesh }: Vertices, threads = 1): boolean {
    if (!mesh?.tree || treeShare === 0 || arrays[0].buffer !== this.buffer) return false;
    return treeShare === Infinity || this.kernel.searchedShare(this.address, mesh.tree) <= treeShare / threads;
  }

  /** Runs the loaded job on the tree, once `searchPays`, and returns how many indices it wrote to the mesh's own room. */
  search(mesh: MeshLayout, room?: Region): number {
    this.#setSource(mesh, mesh.positions, mesh.gap, mesh);
    if (room) this.records.target.region = room;
    return this.kernel.search(this.address, mesh.tree);
  }

  buildTree(mesh: MeshLayout, room: Region): void {
    this.#setSource(mesh, mesh.positions, mesh.gap, mesh);
    this.kernel.buildTree(this.address, room.address, room.bytes, mesh.count);
  }

  /** Returns how many of the changed vertices widened a box. */
  refitTree(tree: number, first: number, count: number): number {
    return this.kernel.refitTree(this.address, tree, first, count);
  }

  /** Takes a depth image to `points`, and to `pixels` if the job compacts. `table` is in this memory. Returns how many it wrote. */
  convertImage(
    job: Job,
    image: NumberArray,
    element: Element,
    table: RayTable | undefined,
    points: NumberArray,
    pixels?: NumberArray,
  ): number {
    const { kernel, raw, packed, results } = this;
    const { address = 0, bytes = 0 } = table?.allocation ?? {};
    this.load(job, 0);
    this.records.rayTable.write({
      region: { address, bytes },
      gap: table?.gap ?? 0,
      isFilled: table?.isFilled ?? false,
    });
    this.records.target.region = results;
    let written = 0;
    // The results buffer holds twice as many float32 points.
    const step = (8 * STAGED) / points.BYTES_PER_ELEMENT;
    for (let first = 0; first < image.length; first += step) {
      const count = Math.min(step, image.length - first);
      raw.view(ARRAY_TYPES[element], count).set(part(image, first, count));
      const found = kernel.pointsFromDepth(
        this.address,
        element,
        raw.address,
        first,
        count,
        packed.address,
        packed.bytes,
      );
      results.copyColumns(floatType(points.BYTES_PER_ELEMENT === 8), 3 * found, [points], 3 * written);
      if (pixels) packed.copyColumns(Uint32Array, found, [pixels], written);
      written += found;
    }
    if (table) table.isFilled = true;
    return written;
  }

  /** Packs flags of a byte each to a bit each. */
  packFlags(flags: NumberArray): Uint8Array {
    const { raw, results } = this;
    const bits = new Uint8Array(Math.ceil(flags.length / 8));
    for (let first = 0; first < flags.length; first += BLOCK_BYTES) {
      const count = Math.min(BLOCK_BYTES, flags.length - first);
      raw.view(Uint8Array, count).set(part(flags, first, count));
      this.kernel.packFlags(raw.address, results.address, results.bytes, count);
      results.copyColumns(Uint8Array, Math.ceil(count / 8), [bits], first / 8);
    }
    return bits;
  }

  /** Writes the vertices to the start of three float arrays of one type, an axis in each. */
  separate(vertices: Vertices, into: readonly NumberArray[]): void {
    const { packed, results } = this;
    const size = into[0].BYTES_PER_ELEMENT;
    for (let first = 0, count = 0; first < vertices.count; first += count) {
      count = Math.min(blockOf(vertices), vertices.count - first);
      this.stage(vertices, first, count);
      this.kernel.separate(
        vertices.double,
        packed.address,
        size === 8,
        results.address,
        results.bytes,
        STAGED * size,
        count,
      );
      results.copyColumns(floatType(size === 8), count, into, first);
    }
  }

  #setSource({ double, components }: Vertices | MeshLayout, region: Region, gap: number, mesh?: MeshLayout): void {
    const hidden = mesh?.hidden ?? 0;
    const base = mesh?.base ?? 0;
    this.records.source.write({ region, double, components, gap, hidden, base, order: 0 });
  }

  /** Brings the bits of a block's hidden vertices into the raw buffer's slack. */
  #stageHidden(buffer: ArrayBufferLike, { hidden, base }: MeshLayout, first: number, count: number): void {
    const bits = this.raw.address + BLOCK_BYTES;
    this.records.source.hidden = bits;
    this.records.source.base = base + first;
    new Uint8Array(this.buffer, bits).set(new Uint8Array(buffer, hidden + first / 8, Math.ceil(count / 8)));
  }
}
