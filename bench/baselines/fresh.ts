// The baselines are the fastest pure JS that we can write for each job: the matrix in locals, one
// reciprocal, no allocation, and arrays that the engine can treat as constants. Each function stands
// alone, since `fresh` recompiles it and since sharing code between the loops would slow them.

let copies = 0;

/**
 * A copy of a function with type feedback of its own, so that no case slows down another. Each of
 * `constants` is written into its source, as if the loop had been made for that case alone.
 */
export function fresh<F>(baseline: F, constants: Record<string, string | number | boolean> = {}): F {
  const source = String(baseline).replace(/\b[A-Z]+\b/g, (name) => JSON.stringify(constants[name]) ?? name);
  // tsx passes each inner function through `__name`.
  return new Function('__name', `return ${source} // ${copies++}`)((inner: unknown) => inner);
}
