import { kernelModule } from './runtime/point-kernel.js';

/**
 * Whether the operations can run here. It is false where wasm SIMD is missing or a Content Security
 * Policy blocks it; an operation then throws an error that says which. The matrix builders work
 * either way.
 */
export function isSupported(): boolean {
  try {
    kernelModule();
    return true;
  } catch {
    return false;
  }
}
