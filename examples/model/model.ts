/** A mesh or a point cloud. */
export interface Model {
  /** Packed x y z. */
  positions: Float32Array | Float64Array;
  /** Three vertex indices a triangle. Empty for a point cloud. */
  triangles: Uint32Array;
  /** The axis that points up: 1 for y, or 2 for z. */
  up: number;
}
