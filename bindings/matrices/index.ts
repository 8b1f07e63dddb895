// `nearplane/matrices`: the builders alone, with no wasm.

export { fromRows, identity, invert, multiply, product, rotation, scaling, translation } from './algebra.js';
export { type Convention, type ConventionOptions, DIRECT3D, VULKAN, WEBGL, WEBGPU } from './convention.js';
export { type LookAtOptions, lookAt } from './look-at.js';
export type { MatrixLike, MatrixOut } from './matrix.js';
export { type PinholeOptions, pinhole } from './pinhole.js';
export {
  type OrthographicOptions,
  orthographic,
  type PerspectiveOptions,
  type PlanesOptions,
  perspective,
  perspectiveFromPlanes,
} from './projection.js';
export type { VectorLike } from './vector.js';
