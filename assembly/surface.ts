// The exports of the surfaces' kernel. Like the other, it allocates nothing and keeps no state.

export { indexPolygon } from './finish/polygon';
export { clearRaster } from './finish/raster';
export { clearZ, gather, interleave } from './load/gather';
export { boundTriangles } from './triangles/bounds';
export { projectCorners } from './triangles/corners';
export { drawTriangles } from './triangles/draw';
export { countUp, findIndexPast } from './triangles/indices';
export { dropHiddenByGrid } from './triangles/point-grid';
export { pickTriangle } from './triangles/ray';
export { projectSegments } from './triangles/segments';
export { selectTriangles } from './triangles/select';
export { buildTriangleTree, fitTriangleTree } from './triangles/triangle-tree';
export { dropHiddenByRays, selectPoints } from './triangles/visible';
export { findCentroids, keepMarked, markWinners } from './triangles/visible-only';
