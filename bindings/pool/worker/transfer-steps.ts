// What a worker does in transfer mode, where it holds a slice of each mesh.

import { ARRAY_TYPES, type NumberArray, trim } from '../../arguments/arrays.js';
import { copyInto } from '../../arguments/output.js';
import { packedVertices } from '../../arguments/positions.js';
import type { Job } from '../../jobs/job.js';
import { localHeap, workspaceOf } from '../../runtime/local.js';
import { MeshData } from '../../runtime/mesh-data.js';
import { rasterArrays, tableBytes } from '../../runtime/tables.js';
import { remindCollector } from '../collector.js';
import { buffersOf, type TransferSteps } from '../protocol.js';

/** A result on its way through the workers, and how much of it is written. It is `null` once one has failed. */
type Relayed = { arrays: NumberArray[]; length: number } | null;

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

function append(job: Job, { arrays, length }: NonNullable<Relayed>, own: NumberArray[]): Relayed {
  if (job.output.kind === 'raster') {
    mergeInto(job, arrays, own);
    return { arrays, length };
  }
  for (const [i, array] of arrays.entries()) array.set(own[i], length);
  return { arrays, length: length + own[0].length };
}

export function transferSteps(previous?: MessagePort, next?: MessagePort): TransferSteps {
  const slices = new Map<number, MeshData>();
  const sliceOf = (id: number): MeshData => slices.get(id) as MeshData;

  // The result may arrive before this worker's own request does.
  let arrival: Promise<Relayed>;
  const expect = (): void => {
    arrival = new Promise((resolve) => {
      if (previous) previous.onmessage = ({ data }) => resolve(data);
    });
  };
  expect();

  const relay: TransferSteps['relay'] = async ({ id, job, nearest, arrays, last }) => {
    let result: Relayed = null;
    try {
      if (arrays) {
        result = { arrays, length: sliceOf(id).run(job, arrays, nearest)[0].length };
      } else {
        const own = sliceOf(id).run(job, undefined, nearest);
        const received = await arrival;
        result = received && append(job, received, own);
      }
    } finally {
      // Even a failure takes its turn, so that no worker is left waiting.
      if (!arrays) await arrival.then(expect);
      if (!last) next?.postMessage(result, buffersOf(result?.arrays));
    }
    const length = result?.length ?? 0;
    return last ? result?.arrays.map((array) => trim(array, length)) : undefined;
  };

  return {
    store({ id, type, base, positions }) {
      slices.set(id, new MeshData(localHeap(), positions ? packedVertices(positions, type.components) : type, base));
    },
    write({ id, first, positions }) {
      const slice = sliceOf(id);
      slice.write(packedVertices(positions, slice.layout.components), first);
    },
    drop(id) {
      const slice = slices.get(id);
      slices.delete(id);
      slice?.release();
      if (slice?.memory.used === 0) remindCollector(slice.memory.capacity);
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
      workspace.begin(job, job.record, 0, 0);
      workspace.sweep(job, vertices, first, end, { arrays, resident: false });
      return arrays;
    },
    relay,
    summarize: ({ id, job, nearest }) => sliceOf(id).run(job, undefined, nearest),
  };
}
