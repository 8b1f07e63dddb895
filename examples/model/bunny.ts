// The default model: the bunny of the Stanford 3D Scanning Repository, subdivided to 1.9M vertices.

import coarse from 'bunny';
import type { Model } from './model.js';

/** Numbers the edges. `ofCorner[c]` is the edge from corner c to the next corner of its triangle. */
function findEdges(triangles: Uint32Array, vertices: number): { ofCorner: Uint32Array; edges: number } {
  // Each vertex keeps a linked list of its edges to higher vertices.
  const head = new Int32Array(vertices).fill(-1);
  const next = new Int32Array(triangles.length);
  const other = new Uint32Array(triangles.length);
  let edges = 0;
  const ofCorner = triangles.map((from, corner) => {
    const to = triangles[following(corner)];
    const low = Math.min(from, to);
    const high = Math.max(from, to);
    for (let edge = head[low]; edge >= 0; edge = next[edge]) if (other[edge] === high) return edge;
    other[edges] = high;
    next[edges] = head[low];
    head[low] = edges;
    return edges++;
  });
  return { ofCorner, edges };
}

function following(corner: number): number {
  return corner % 3 === 2 ? corner - 2 : corner + 1;
}

/** One round of Loop subdivision of a closed mesh: each triangle becomes four, and the surface smoother. */
function subdivide({ positions, triangles, up }: Model): Model {
  const vertices = positions.length / 3;
  const { ofCorner, edges } = findEdges(triangles, vertices);
  const sums = new Float32Array((vertices + edges) * 3);
  const weights = new Float32Array(vertices + edges);
  const pull = (vertex: number, toward: number, weight: number): void => {
    for (let axis = 0; axis < 3; axis++) sums[vertex * 3 + axis] += weight * positions[toward * 3 + axis];
    weights[vertex] += weight;
  };

  const finer = new Uint32Array(triangles.length * 4);
  for (let corner = 0; corner < triangles.length; corner++) {
    const last = following(following(corner));
    const here = triangles[corner];
    const middle = vertices + ofCorner[corner];
    pull(here, here, 5);
    pull(here, triangles[following(corner)], 3);
    pull(middle, here, 3);
    pull(middle, triangles[last], 1);
    // The triangle at this corner, and this corner's part of the one in the middle.
    const at = (corner + Math.floor(corner / 3)) * 3;
    finer[at] = here;
    finer[at + 1] = middle;
    finer[at + 2] = vertices + ofCorner[last];
    finer[Math.floor(corner / 3) * 12 + 9 + (corner % 3)] = middle;
  }
  return { positions: sums.map((sum, i) => sum / weights[Math.floor(i / 3)]), triangles: finer, up };
}

/** Each round makes four times the triangles: five give 3.8 million. */
export function makeBunny(rounds = 5): Model {
  let model: Model = {
    positions: new Float32Array(coarse.positions.flat()),
    triangles: new Uint32Array(coarse.cells.flat()),
    up: 1,
  };
  for (let round = 0; round < rounds; round++) model = subdivide(model);
  return model;
}
