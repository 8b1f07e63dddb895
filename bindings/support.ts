import { workspaceOf } from './runtime/local.js';

/**
 * Whether the operations can run here. It starts the kernel, so it is false wherever a call would fail
 * to: with no wasm SIMD, under a policy or a host that forbids wasm, or with no room for a memory. An
 * operation then throws an error that says which. The matrix builders work either way.
 */
export function isSupported(): boolean {
  try {
    workspaceOf();
    return true;
  } catch {
    return false;
  }
}
