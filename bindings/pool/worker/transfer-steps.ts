// What a worker does in transfer mode, where it holds a slice of each mesh.

import { ARRAY_TYPES, type NumberArray, trim } from '../../arguments/arrays.js';
import { packedVertices } from '../../arguments/positions.js';
import type { Job, Summary } from '../../jobs/job.js';
import { copyInto } from '../../jobs/results.js';
import { localHeap, workspaceOf } from '../../runtime/local.js';
import { MeshData } from '../../runtime/mesh-data.js';
import { rasterArrays, tableBytes } from '../../runtime/tables.js';
import { remindCollector } from '../collector.js';
import type { TransferSteps } from '../protocol.js';

/** Merges a raster into another that lies outside wasm memory. */
function mergeInto(job: Job, arrays: NumberArray[], own: NumberArray[]): void {
  const tables = localHeap().allocateTables(tableBytes(job, 2));
  const workspace = workspaceOf(tables.memory);
  const [merged, other] = [0, 1].map((layer) => rasterArrays(job, workspace.buffer, tables.address, layer));
  copyInto(
    merged,
    arrays.map((array) => trim(array, job.cells)),
  );
  copyInto(other, own);
  workspace.mergeLayer(job, tables.address, 1, 0, job.cells);
  copyInto(arrays, merged);
  localHeap().release(tables);
}

export function transferSteps(): TransferSteps {
  const slices = new Map<number, MeshData>();
  const sliceOf = (id: number): MeshData => slices.get(id) as MeshData;
  /** The result that waits for `append`. A pool runs one job at a time. */
  let kept: NumberArray[] = [];

  return {
    store({ id, type, isStatic, base, positions }) {
      slices.set(
        id,
        new MeshData(localHeap(), positions ? packedVertices(positions, type.components) : type, isStatic, base),
      );
    },
    write({ id, first, positions }) {
      const slice = sliceOf(id);
      slice.update(packedVertices(positions, slice.layout.components), first);
    },
    hide: ({ id, bits }) => sliceOf(id).hide(bits),
    prepare: (id) => sliceOf(id).prepare(),
    drop(id) {
      const slice = slices.get(id);
      slices.delete(id);
      slice?.release();
      if (slice?.memory.ledger.used === 0) remindCollector(slice.memory.ledger.capacity);
    },
    fill({ id, job, first, end, carrier }) {
      const { elements, width } = job.output;
      const type = ARRAY_TYPES[elements[0]];
      const length = (end - first) * width;
      const bytes = length * type.BYTES_PER_ELEMENT;
      const buffer =
        carrier && carrier.byteLength >= bytes * elements.length ? carrier : new ArrayBuffer(bytes * elements.length);
      const arrays = elements.map((_, i) => new type(buffer, i * bytes, length));
      const { memory, vertices } = sliceOf(id);
      const workspace = workspaceOf(memory);
      workspace.begin(job, 0);
      workspace.sweep(job, vertices, first, end, { arrays });
      return arrays;
    },
    compute({ id, job, nearest, arrays }) {
      const result = sliceOf(id).run(job, arrays, nearest) as NumberArray[];
      kept = arrays ? [] : result;
      return arrays && { arrays, length: result[0].length };
    },
    append({ job, arrays, length }) {
      const own = kept.splice(0);
      if (job.output.kind === 'raster') {
        mergeInto(job, arrays, own);
        return { arrays, length };
      }
      for (const [i, array] of arrays.entries()) array.set(own[i], length);
      return { arrays, length: length + own[0].length };
    },
    summarize: ({ id, job, nearest }) => sliceOf(id).run(job, undefined, nearest)[0] as Summary,
  };
}
