// What a worker does in shared mode.

import { Field, Opcode } from '../../../assembly/record.js';
import binary from '../../../build/kernel-shared.wasm';
import { copyInto } from '../../arguments/output.js';
import { lazyModule } from '../../runtime/kernel.js';
import { resultAt, verticesAt } from '../../runtime/mesh-data.js';
import { RANGE, Workspace } from '../../runtime/workspace.js';
import { remindCollector } from '../collector.js';
import { Control, type SharedSteps } from '../protocol.js';

export function sharedSteps(index: number, control: Int32Array): SharedSteps {
  const module = lazyModule(binary)();
  const workspaces = new Map<number, Workspace>();
  const workspaceOf = (id: number): Workspace => workspaces.get(id) as Workspace;

  /** Each range wrote its indices at its own start. Moves them together, and returns how many. */
  function closeGaps({ kernel }: Workspace, address: number, count: number): number {
    let length = 0;
    for (let range = 0; range * RANGE < count; range++) {
      const found = Atomics.load(control, Control.Lengths + range);
      kernel.move(address + length * 4, address + range * RANGE * 4, found * 4);
      length += found;
    }
    return length;
  }

  const sweep: SharedSteps['sweep'] = ({ job, memory, tables, home, mesh, workers, result }) => {
    const workspace = workspaceOf(memory);
    const { buffer } = workspaceOf(home);
    const { count } = mesh;
    const { kind, width } = job.output;
    const vertices = verticesAt(mesh, buffer);
    const target =
      result === undefined ? undefined : { arrays: resultAt(job.output, count, buffer, result), resident: true };

    workspace.begin(job, job.record, tables, job.record[Field.Opcode] === Opcode.Draw ? index : 0);
    // Every worker comes to the same answer here.
    if (workspace.searchPays(vertices, workers)) {
      return { length: index === 0 ? workspace.search(target) : 0, summary: workspace.summary() };
    }
    for (;;) {
      const range = Atomics.add(control, Control.Next, 1);
      const first = range * RANGE;
      if (first >= count) break;
      const end = workspace.sweep(job, vertices, first, Math.min(count, first + RANGE), target, first * width);
      Atomics.store(control, Control.Lengths + range, end - first * width);
    }

    const last = Atomics.sub(control, Control.Working, 1) === 1;
    if (result === undefined) return { length: 0, summary: workspace.summary() };
    if (!last) return { length: 0 };
    return { length: kind === 'indices' ? closeGaps(workspaceOf(home), result, count) : count * width };
  };

  return {
    attach: ({ id, memory }) => void workspaces.set(id, new Workspace(module, memory, index)),
    detach(id) {
      const bytes = workspaceOf(id).buffer.byteLength;
      workspaces.delete(id);
      remindCollector(bytes);
    },
    indexPolygon: ({ job, memory, tables }) => workspaceOf(memory).indexPolygon(job, tables),
    buildTree: ({ home, tree }) => workspaceOf(home).kernel.buildTree(workspaceOf(home).address, tree),
    refitTree: ({ home, tree, first, count }) => workspaceOf(home).kernel.refitTree(tree, first, count),
    sweep,
    merge({ job, memory, tables, layers }) {
      const border = (i: number): number => Math.floor((job.cells * i) / layers);
      for (let layer = 1; layer < layers; layer++) {
        workspaceOf(memory).mergeLayer(job, tables, layer, border(index), border(index + 1));
      }
    },
    copy: ({ arrays, into }) => (into ? copyInto(into, arrays) : arrays.map((array) => array.slice())),
  };
}
