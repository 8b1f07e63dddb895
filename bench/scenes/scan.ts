// The view of a scanned mesh.

import { lookAt, perspective, product } from 'nearplane';
import { boundingSphere } from '../../examples/picture/bounds.js';
import { type Floats, VIEWPORT } from './cloud.js';

/** The projection and view that fill the viewport's height with a model, from a little above and to one side. */
export function frame(positions: Floats): [projection: Float64Array, view: Float64Array] {
  const { centre, radius } = boundingSphere(positions);
  const eye = [0.5, 0.5, 2.1].map((step, axis) => centre[axis] + step * radius);
  const aspect = VIEWPORT.width / VIEWPORT.height;
  return [perspective({ fovY: 0.75, aspect, near: radius / 10, far: radius * 10 }), lookAt({ eye, target: centre })];
}

export function cameraFor(positions: Floats): Float64Array {
  return product(...frame(positions));
}
