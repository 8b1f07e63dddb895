// What a worker does in shared mode.

import binary from '../../../build/kernel-shared.wasm';
import type { Region } from '../../../build/records.js';
import type { Summary } from '../../jobs/job.js';
import { copyInto } from '../../jobs/results.js';
import { lazyModule } from '../../runtime/kernel.js';
import { resultIn, verticesAt } from '../../runtime/mesh-data.js';
import { PointWorkspace, RANGE } from '../../runtime/point-workspace.js';
import { remindCollector } from '../collector.js';
import { Control, type SharedSteps } from '../protocol.js';

export function sharedSteps(index: number, control: Int32Array): SharedSteps {
  const module = lazyModule(binary)();
  const workspaces = new Map<number, PointWorkspace>();
  const workspaceOf = (id: number): PointWorkspace => workspaces.get(id) as PointWorkspace;

  /** Each range wrote its indices at its own start. Moves them together, and returns how many. */
  function closeGaps({ kernel }: PointWorkspace, { address, bytes }: Region, count: number): number {
    let length = 0;
    for (let range = 0; range * RANGE < count; range++) {
      const found = Atomics.load(control, Control.Lengths + range);
      kernel.move(address, bytes, address + length * 4, address + range * RANGE * 4, found * 4);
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
    const target = result && resultIn(result, job.output, count, buffer);
    const summary = (): Summary | undefined => (kind === 'summary' ? workspace.summary(job) : undefined);

    workspace.begin(job, tables, kind === 'raster' ? index : 0);
    // Every worker comes to the same answer here.
    if (workspace.searchPays(job, vertices, workers)) {
      return { length: index === 0 ? workspace.search(mesh, result) : 0, summary: summary() };
    }
    for (;;) {
      const range = Atomics.add(control, Control.Next, 1);
      const first = range * RANGE;
      if (first >= count) break;
      const end = workspace.sweep(job, vertices, first, Math.min(count, first + RANGE), target, first * width);
      Atomics.store(control, Control.Lengths + range, end - first * width);
    }

    const last = Atomics.sub(control, Control.Working, 1) === 1;
    if (result === undefined) return { length: 0, summary: summary() };
    if (!last) return { length: 0 };
    return { length: kind === 'indices' ? closeGaps(workspaceOf(home), result, count) : count * width };
  };

  return {
    attach: ({ id, memory }) => void workspaces.set(id, new PointWorkspace(module, memory, index)),
    detach(id) {
      const bytes = workspaceOf(id).buffer.byteLength;
      workspaces.delete(id);
      remindCollector(bytes);
    },
    indexPolygon: ({ job, memory, tables }) => workspaceOf(memory).indexPolygon(job, tables),
    buildTree: ({ home, mesh, room }) => workspaceOf(home).buildTree(mesh, room),
    refitTree: ({ home, tree, first, count }) => workspaceOf(home).refitTree(tree, first, count),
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
