// three-mesh-bvh, used as its own examples do for speed: first hits only, and nothing allocated that need not be.

import { BufferAttribute, BufferGeometry, Matrix4, Points, type Ray, Raycaster } from 'three';
import { PointsBVH } from 'three-mesh-bvh';
import { type Floats, VIEWPORT } from '../scenes/cloud.js';

/** A place on screen, and the depth of the model there. */
export interface Cursor {
  x: number;
  y: number;
  depth: number;
}

function geometryOf(positions: Floats): BufferGeometry {
  return new BufferGeometry().setAttribute('position', new BufferAttribute(positions, 3));
}

/** Points a ray from the near plane through a pixel. `inverse` is that of the camera's matrix. */
function aim(ray: Ray, inverse: Matrix4, { x, y }: Cursor): Ray {
  const [u, v] = [(2 * x) / VIEWPORT.width - 1, 1 - (2 * y) / VIEWPORT.height];
  ray.origin.set(u, v, -1).applyMatrix4(inverse);
  ray.direction.set(u, v, 0.5).applyMatrix4(inverse).sub(ray.origin).normalize();
  return ray;
}

export function pointsBvh(positions: Floats): PointsBVH {
  return new PointsBVH(geometryOf(positions));
}

/** Its threshold is a length, so it is told the depth at which that should span `radius` pixels. */
export function firstPoint(bvh: PointsBVH, matrix: Float64Array, radius: number): (cursor: Cursor) => number {
  const inverse = new Matrix4().fromArray(matrix).invert();
  const pixel = 2 / VIEWPORT.height / Math.hypot(matrix[1], matrix[5], matrix[9]);
  const points = new Points(bvh.geometry);
  const raycaster = Object.assign(new Raycaster(), { firstHitOnly: true });
  return (cursor) => {
    const hits: { index: number }[] = [];
    aim(raycaster.ray, inverse, cursor);
    raycaster.params.Points.threshold = radius * pixel * cursor.depth;
    bvh.raycastObject3D(points, raycaster, hits as never);
    return hits[0]?.index ?? -1;
  };
}
