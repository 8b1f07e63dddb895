/**
 * Call after letting go of a wasm memory. It is freed only when every thread that saw it has
 * collected garbage, but engines do not count a shared one's size toward a collection, and an idle worker
 * makes no other garbage. They do count an ArrayBuffer, which costs no pages while it is unwritten.
 */
export function remindCollector(bytes: number): void {
  try {
    new ArrayBuffer(Math.min(bytes, 2 ** 28));
  } catch {
    // An engine collects before it refuses.
  }
}
