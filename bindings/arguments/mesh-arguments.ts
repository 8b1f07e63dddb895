// The arguments that make and change a mesh.

import { wholeNumber } from './checks.js';
import { type Positions, readPositions, type VertexType, type Vertices } from './positions.js';

/** What a mesh starts as: positions, or so many float32 zeros. */
export function readContents(positions: Positions | number): Vertices | VertexType {
  if (typeof positions !== 'number') return readPositions(positions);
  return { count: wholeNumber('count', positions, 0), components: 3, double: false };
}

export function readUpdate(mesh: VertexType, positions: Positions, first: number): Vertices {
  const vertices = readPositions(positions);
  if (vertices.components !== mesh.components) {
    throw new TypeError(
      `positions has ${vertices.components} components a vertex, but the mesh has ${mesh.components}. Pass the same homogeneous option as at its creation.`,
    );
  }
  if (wholeNumber('first', first, 0) + vertices.count > mesh.count) {
    throw new RangeError(
      `first is ${first} and positions has ${vertices.count} vertices, but the mesh has only ${mesh.count}. Create a larger mesh.`,
    );
  }
  return vertices;
}
