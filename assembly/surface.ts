// The exports of the kernel for surfaces. Like the other, it allocates nothing and keeps no state.

export { indexPolygon } from './finish/polygon';
export { clearZ, gather, interleave } from './load/gather';
export { boundTriangles } from './triangles/bounds';
export { drawTriangles } from './triangles/draw';
export { countUp, findIndexPast } from './triangles/indices';
export { layOutSurface, padIndices } from './triangles/layout';
export { pickTriangle } from './triangles/ray';
export { layOutSegments, projectSegments } from './triangles/segments';
export { layOutSelection, selectTriangles } from './triangles/select';
export { prepareTree } from './triangles/tree';
export { layOutVisibility, listVisible } from './triangles/visible';
