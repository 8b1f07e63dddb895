import type { FloatArray, NumberArray } from '../arguments/arrays.js';
import type { VertexType, Vertices } from '../arguments/positions.js';
import type { Job, Summary } from '../jobs/job.js';

/** How one mode keeps a mesh and runs its jobs. A method is called only when the one before has settled. */
export interface Backend {
  readonly positions?: FloatArray;
  /** What its jobs are planned for. */
  readonly type: VertexType;
  /**
   * Gives the arrays of a job's result, or a summary for each worker. They last until the next job
   * of the same name, unless the workers are `given` arrays to fill and send back.
   */
  run(job: Job, given?: NumberArray[]): Promise<NumberArray[] | Summary[]>;
  /** A copy of a result that nothing will overwrite. */
  copy(arrays: readonly NumberArray[]): Promise<NumberArray[]>;
  /** Reads the vertices before it returns. */
  write(vertices: Vertices, first: number): Promise<void>;
  hide(bits: Uint8Array | undefined): Promise<unknown>;
  prepare(): Promise<unknown>;
  release(): Promise<void>;
}
