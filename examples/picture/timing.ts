/** The least milliseconds of a call, which a busy machine disturbs least. It takes about `budget` milliseconds, or two calls. */
export function timeOf(run: () => unknown, budget = 200): number {
  const times: number[] = [];
  // Calls go in batches, since a browser's clock is too coarse for a quick one.
  for (let batch = 1, end = performance.now() + budget; times.length < 2 || performance.now() < end; ) {
    const start = performance.now();
    for (let call = 0; call < batch; call++) run();
    const time = performance.now() - start;
    if (time < 3) batch *= 2;
    else times.push(time / batch);
  }
  return Math.min(...times);
}
