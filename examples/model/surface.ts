// nearplane draws points, not triangles, so a coarse mesh needs points on its faces to look solid.

import { Triangle } from 'three';
import type { Model } from './model.js';

const POINTS = 2e6;

/** The model's vertices, followed by points spread evenly over its triangles if it has under a million. */
export function coverSurface({ positions, triangles }: Model): Float32Array | Float64Array {
  if (positions.length >= 3e6) return positions;
  const triangle = new Triangle();
  const { a, b, c } = triangle;
  const areaAt = (corner: number): number => {
    a.fromArray(positions, triangles[corner] * 3);
    b.fromArray(positions, triangles[corner + 1] * 3);
    c.fromArray(positions, triangles[corner + 2] * 3);
    return triangle.getArea() || 0;
  };
  let total = 0;
  for (let corner = 0; corner < triangles.length; corner += 3) total += areaAt(corner);
  if (total === 0) return positions;

  const points = positions instanceof Float64Array ? new Float64Array(POINTS * 3) : new Float32Array(POINTS * 3);
  points.set(positions);
  let at = positions.length;
  for (let corner = 0, covered = 0; corner < triangles.length; corner += 3) {
    covered += areaAt(corner);
    const end = positions.length + Math.floor((covered / total) * (POINTS - positions.length / 3)) * 3;
    for (const start = at; at < end; at += 3) {
      // A golden-ratio lattice on the unit square, with one side drawn in to the corner a.
      const out = Math.sqrt((at - start + 1.5) / (end - start));
      const across = ((at / 3) * 0.6180339887498949) % 1;
      points[at] = a.x + out * (b.x - a.x + across * (c.x - b.x));
      points[at + 1] = a.y + out * (b.y - a.y + across * (c.y - b.y));
      points[at + 2] = a.z + out * (b.z - a.z + across * (c.z - b.z));
    }
  }
  return points;
}
