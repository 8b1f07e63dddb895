// How the objects of a scene hide each other, and hide points.

import type { Positions } from '../arguments/positions.js';
import type { ShapeOptions } from '../jobs/shapes.js';
import { identity, invert } from '../matrices/algebra.js';
import { createMesh } from '../mesh.js';
import { unproject } from '../one-shot.js';
import { createSurface } from '../surface/surface.js';
import type { WorldCamera } from './camera.js';
import type { Placement } from './placements.js';

/** For a surface with fewer triangles, finding its box on screen is quicker than testing every point. */
const FEW_TRIANGLES = 2000;
const ANY_VIEWPORT = { width: 1000, height: 1000 };

/** Some positions in float64. `unproject` is the one transform that gives that. */
export function moved(positions: Positions, matrix: Float64Array): Float64Array {
  return unproject(positions, invert(matrix));
}

function gathered(points: Float64Array, indices: Uint32Array): Float64Array {
  const some = new Float64Array(indices.length * 3);
  for (let i = 0; i < some.length; i++) some[i] = points[indices[Math.floor(i / 3)] * 3 + (i % 3)];
  return some;
}

/** The world points in the frustum that no placement's surface hides. */
export function visiblePoints(given: Positions, world: WorldCamera, placements: Placement[]): Uint32Array {
  const points = moved(given, identity());
  const mesh = createMesh(points);
  try {
    const hidden = new Uint8Array(mesh.count);
    for (const { copy, matrix, camera, faces } of placements) {
      const { surface } = copy;
      if (!surface) continue;
      let rect = { x: 0, y: 0, ...ANY_VIEWPORT };
      if (surface.count < FEW_TRIANGLES) {
        const box = surface.screenBounds(camera, {
          viewport: { ...ANY_VIEWPORT, origin: camera.convention?.flipY ? 'bottom-left' : 'top-left' },
        });
        if (!box) continue;
        rect = { x: box.minX - 1, y: box.minY - 1, width: box.maxX - box.minX + 2, height: box.maxY - box.minY + 2 };
      }
      const near = mesh.select(world, { viewport: ANY_VIEWPORT, rect });
      if (near.length === 0) continue;
      for (const index of near) hidden[index] = 1;
      for (const place of surface.visible(unproject(gathered(points, near), matrix), camera, { faces }))
        hidden[near[place]] = 0;
      mesh.hide(hidden);
    }
    return mesh.cull(world).slice();
  } finally {
    mesh.dispose();
  }
}

/**
 * Of the triangles of each placement that touch a shape, those that are seen. Nothing else can hide
 * any of them there, so they alone are put together in one surface, in world space.
 */
export function seenTriangles(
  placements: Placement[],
  world: WorldCamera,
  shape: ShapeOptions,
): Map<Placement, Uint32Array> {
  const parts = placements.flatMap((placement) => {
    const { copy, camera, faces, matrix } = placement;
    const triangles = copy.surface?.select(camera, { ...shape, faces });
    return triangles?.length ? { placement, triangles, positions: moved(copy.positions, matrix) } : [];
  });
  const positions = new Float64Array(parts.reduce((sum, part) => sum + part.positions.length, 0));
  const indices = new Uint32Array(parts.reduce((sum, part) => sum + part.triangles.length * 3, 0));
  let [firstVertex, corner] = [0, 0];
  for (const part of parts) {
    const own = part.placement.copy.indices;
    for (let i = 0; i < part.triangles.length * 3; i++)
      indices[corner++] = firstVertex + own[part.triangles[Math.floor(i / 3)] * 3 + (i % 3)];
    positions.set(part.positions, firstVertex * 3);
    firstVertex += part.positions.length / 3;
  }

  const surface = createSurface(positions, indices);
  const seen = new Uint8Array(surface.count);
  try {
    for (const triangle of surface.select(world, { ...shape, visibleOnly: true })) seen[triangle] = 1;
  } finally {
    surface.dispose();
  }
  let next = 0;
  return new Map(parts.map(({ placement, triangles }) => [placement, triangles.filter(() => seen[next++])]));
}

/** Those of some vertices of a `Points` that no mesh hides. */
export function seenVertices(
  { copy, matrix }: Placement,
  indices: Uint32Array,
  world: WorldCamera,
  placements: Placement[],
): Uint32Array {
  if (indices.length === 0 || !placements.some((each) => each.copy.surface)) return indices;
  return visiblePoints(gathered(moved(copy.positions, matrix), indices), world, placements).map(
    (place) => indices[place],
  );
}
