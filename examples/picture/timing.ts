/** The median milliseconds of a call, after a warm-up. It takes about `budget` milliseconds, or five calls. */
export function timeOf(run: () => unknown, budget = 200): number {
  const times: number[] = [];
  // Calls go in batches, since a browser's clock is too coarse for a quick one.
  for (let batch = 1, end = performance.now() + budget; times.length < 5 || performance.now() < end; ) {
    const start = performance.now();
    for (let call = 0; call < batch; call++) run();
    const time = performance.now() - start;
    if (time < 3) batch *= 2;
    else times.push(time / batch);
  }
  const warm = times.slice(times.length >> 1).sort((a, b) => a - b);
  return warm[warm.length >> 1];
}
