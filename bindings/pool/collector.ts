/**
 * Brings this thread's next garbage collection nearer, by as much as so many bytes of its own would. A wasm
 * memory is freed only when every thread that saw it has collected, but engines do not count a shared one,
 * or a worker's, toward a collection, and an idle worker makes no other garbage. They do count an
 * ArrayBuffer, which costs no pages while it is unwritten.
 */
export function remindCollector(bytes: number): void {
  try {
    new ArrayBuffer(Math.min(bytes, 2 ** 28));
  } catch {
    // An engine collects before it refuses.
  }
}
