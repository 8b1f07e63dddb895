// What a worker does in shared mode.

import { Field, Operation } from '../../../assembly/record.js';
import binary from '../../../build/kernel-shared.wasm';
import { floatType } from '../../jobs/arrays.js';
import { isList, type Job, type Kind, RESULT_TYPES, type ResultArray } from '../../jobs/job.js';
import { type Packing, packedSource } from '../../jobs/positions.js';
import { compile } from '../../runtime/kernel.js';
import { Lane, RANGE, type Target } from '../../runtime/lane.js';
import { mergeLayer } from '../../runtime/tables.js';
import { remindCollector } from '../collector.js';
import { Control } from '../protocol.js';

/** Where a job's data lies. Memories go by the numbers that they were attached under. */
export interface Place {
  /** The memory to run in, and the address of the job's tables there. */
  memory: number;
  tables: number;
  mesh: Packing & { memory: number; address: number };
}

export interface Sweep extends Place {
  job: Job;
  /** The result's place in the mesh's memory. */
  target?: { kind: Kind; width: number; address: number };
}

export interface Swept {
  /** Elements in the whole result, from the last worker to finish, and 0 from the others. */
  length: number;
  summary?: Float64Array;
}

export interface SharedSteps {
  attach(input: { id: number; memory: WebAssembly.Memory }): void;
  detach(id: number): void;
  indexPolygon(input: Place & { job: Job }): void;
  /** Takes ranges of the mesh until none is left. A job that draws uses this worker's layer. */
  sweep(input: Sweep): Swept;
  /** Merges this worker's stripe of every layer into the first. */
  merge(input: Place & { job: Job; layers: number }): void;
  copy(result: ResultArray | Int32Array): ResultArray | Int32Array;
}

export function sharedSteps(index: number, control: Int32Array): SharedSteps {
  const module = compile(binary);
  const lanes = new Map<number, Lane>();
  const laneOf = (id: number): Lane => lanes.get(id) as Lane;

  /** Each range wrote its indices at its own start. Moves them together, and returns how many. */
  function closeGaps(home: Lane, address: number, count: number): number {
    let length = 0;
    for (let range = 0; range * RANGE < count; range++) {
      const found = Atomics.load(control, Control.Lengths + range);
      home.kernel.move(address + length * 4, address + range * RANGE * 4, found * 4);
      length += found;
    }
    return length;
  }

  function sweep({ job, memory, tables, mesh, target }: Sweep): Swept {
    const lane = laneOf(memory);
    const home = laneOf(mesh.memory);
    const { count, components } = mesh;
    const source = packedSource(
      new (floatType(mesh.double))(home.buffer, mesh.address, count * components),
      components,
    );
    const width = target?.width ?? 0;
    const into: Target | undefined = target && {
      array: new RESULT_TYPES[target.kind](home.buffer, target.address, count * width),
      kind: target.kind,
      width,
      direct: lane === home,
    };

    const draws = job.record[Field.Operation] === Operation.Draw;
    lane.begin(job, job.record, tables, draws ? index : 0);
    for (;;) {
      const range = Atomics.add(control, Control.Next, 1);
      const first = range * RANGE;
      if (first >= count) break;
      const end = lane.sweep(source, first, Math.min(count, first + RANGE), 0, into, first * width);
      Atomics.store(control, Control.Lengths + range, end - first * width);
    }

    const last = Atomics.sub(control, Control.Working, 1) === 1;
    if (!target) return { length: 0, summary: lane.summary() };
    if (!last) return { length: 0 };
    return { length: isList(target.kind) ? closeGaps(home, target.address, count) : count * width };
  }

  return {
    attach: ({ id, memory }) => void lanes.set(id, new Lane(module, memory, index)),
    detach(id) {
      const bytes = laneOf(id).buffer.byteLength;
      lanes.delete(id);
      remindCollector(bytes);
    },
    indexPolygon: ({ job, memory, tables }) => laneOf(memory).indexPolygon(job, tables),
    sweep,
    merge({ job, memory, tables, layers }) {
      const border = (i: number): number => Math.floor((job.cells * i) / layers);
      for (let layer = 1; layer < layers; layer++) {
        mergeLayer(laneOf(memory).kernel, job, tables, layer, border(index), border(index + 1));
      }
    },
    copy: (result) => result.slice(),
  };
}
