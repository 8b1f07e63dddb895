import binary from '../../build/kernel.wasm';
import { lazyModule } from './kernel.js';

/** The kernel of the operations on points, for unshared memory. */
export const kernelModule = /* @__PURE__ */ lazyModule(binary);
