// The exports of the kernel for surfaces. Like the other, it allocates nothing and keeps no state.

export { indexPolygon } from './finish/polygon';
export { clearZ, gather, interleave } from './load/gather';
export { boundTriangles } from './triangles/bounds';
export { drawTriangles, layOutDrawing } from './triangles/draw';
export { countUp, findIndexPast } from './triangles/indices';
export { layOutSurface, padIndices, startSurface } from './triangles/layout';
export { pickTriangle } from './triangles/ray';
export { layOutSegments, projectSegments } from './triangles/segments';
export { layOutSelection, selectTriangles } from './triangles/select';
export { prepareTree, updateTree } from './triangles/tree';
export { layOutVisibility, listVisible } from './triangles/visible';
export { layOutVisibleOnly, selectVisible } from './triangles/visible-only';
