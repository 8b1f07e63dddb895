// `nearplane/surface`: triangles that hide things, and segments, clipped to the frustum.

export type {
  FaceOptions,
  Indices,
  SurfaceDepthMapOptions,
  SurfaceHit,
  SurfacePickOptions,
  SurfaceSelectOptions,
} from './options.js';
export { projectSegments, type SegmentOptions } from './segments.js';
export { createSurface, type Surface } from './surface.js';
