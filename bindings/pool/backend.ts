import type { FloatArray } from '../jobs/arrays.js';
import type { ArrayJob, Job, ResultArray, Results } from '../jobs/job.js';
import type { Source } from '../jobs/positions.js';
import type { DepthMap } from '../jobs/queries.js';
import type { MeshKind } from '../runtime/storage.js';

/**
 * How one mode keeps a mesh and runs its jobs. A method is called only when the one before has
 * settled, and its result lasts until its next call for the same kind of result.
 */
export interface Backend {
  readonly positions?: FloatArray;
  fill<K extends MeshKind>(job: ArrayJob<K>): Promise<Results[K]>;
  /** A summary for each worker. */
  summarize(job: Job): Promise<Float64Array[]>;
  draw(job: Job): Promise<DepthMap>;
  /** A copy of a result that nothing will overwrite. */
  copy<T extends ResultArray | Int32Array>(result: T): Promise<T>;
  /** Reads the source before it returns. */
  write(source: Source, first: number): Promise<void>;
  release(): Promise<void>;
}
