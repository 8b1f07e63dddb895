// The messages between a pool and its workers. A worker answers each request once, in order.

import type { SharedSteps } from './worker/shared-steps.js';
import type { TransferSteps } from './worker/transfer-steps.js';

export interface Setup {
  /** This worker's place in the pool. */
  index: number;
  /** In shared mode: the counters by which the workers divide a sweep. */
  control?: Int32Array;
}

/** All that a worker can be asked to do. */
type Steps = { start(setup: Setup): void } & SharedSteps & TransferSteps;

export type StepName = keyof Steps;
export type StepInput<S extends StepName> = Parameters<Steps[S]>[0];
export type StepOutput<S extends StepName> = ReturnType<Steps[S]>;

export interface Request {
  /** The step. The key sets these messages apart from any others that a worker sees. */
  nearplane: StepName;
  input: unknown;
}

export type Reply =
  { nearplane: 'done'; output: unknown } | { nearplane: 'failed'; error: unknown } | { nearplane: 'closed' };

/** Slots of the control array. */
export enum Control {
  /** The next range that nobody has taken. */
  Next,
  /** Workers that have not finished. */
  Working,
  /** From here on, the length of each range's list of indices. */
  Lengths,
}

/** Slots enough for the largest mesh that a memory holds. */
export const CONTROL_SLOTS = 8192;
