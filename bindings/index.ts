// `nearplane`: matrices, one-shot operations and resident meshes.

export type { Positions, SeparatePositions, StridedPositions } from './jobs/positions.js';
export type {
  DepthMap,
  DepthMapOptions,
  Occlusion,
  PickOptions,
  ScreenBounds,
  ScreenOptions,
  SelectOptions,
} from './jobs/queries.js';
export type { Circle, Rect } from './jobs/shapes.js';
export {
  type ClassifyOptions,
  Clip,
  type CullOptions,
  type ProjectOptions,
  type UnprojectOptions,
} from './jobs/transforms.js';
export type { Viewport } from './jobs/viewport.js';
export * from './matrices/index.js';
export { createMesh, type Mesh } from './mesh.js';
export { classify, cull, depthMap, pick, project, screenBounds, select, unproject } from './one-shot.js';
export { isSupported } from './runtime/kernel.js';
