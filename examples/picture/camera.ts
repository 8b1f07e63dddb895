// A camera that orbits a model.

import { lookAt, multiply, orthographic, perspective } from 'nearplane';

/** The middle of a model's bounding box, and the distance from there to its farthest vertex. */
export interface Sphere {
  centre: number[];
  radius: number;
}

/** Angles are in degrees, and lengths in radii of the model. */
export interface Orbit {
  yaw: number;
  pitch: number;
  distance: number;
  fov: number;
  near: number;
  far: number;
  flat: boolean;
}

/** The whole model is in view from here. */
export const START: Orbit = { yaw: 25, pitch: 20, distance: 3.4, fov: 35, near: 0.1, far: 10, flat: false };

export function boundingSphere(positions: Float32Array | Float64Array): Sphere {
  const centre = [0, 1, 2].map((axis) => {
    let [low, high] = [Infinity, -Infinity];
    for (let i = axis; i < positions.length; i += 3) {
      if (!Number.isFinite(positions[i])) continue;
      low = Math.min(low, positions[i]);
      high = Math.max(high, positions[i]);
    }
    return (low + high) / 2;
  });
  let most = 0;
  for (let i = 0; i < positions.length; i += 3) {
    const square =
      (positions[i] - centre[0]) ** 2 + (positions[i + 1] - centre[1]) ** 2 + (positions[i + 2] - centre[2]) ** 2;
    if (square > most && square < Infinity) most = square;
  }
  return { centre, radius: Math.sqrt(most) || 1 };
}

export interface View {
  matrix: Float64Array;
  /** A pixel's width at the model's centre, and that centre's depth, in the units of `depthMap`. */
  pixel: number;
  middle: number;
  /** The model's radius, in those units too. */
  radius: number;
}

/** `up` is the axis that points up. The field of view spans the viewport's shorter side. */
export function viewOf(orbit: Orbit, { centre, radius }: Sphere, up: number, width: number, height: number): View {
  const [yaw, pitch, fov] = [orbit.yaw, orbit.pitch, orbit.fov].map((degrees) => (degrees * Math.PI) / 180);
  const [distance, near, far] = [orbit.distance, orbit.near, orbit.far].map((radii) => radii * radius);
  const [right, above, ahead] = [Math.sin(yaw) * Math.cos(pitch), Math.sin(pitch), Math.cos(yaw) * Math.cos(pitch)];
  const step = up === 1 ? [right, above, ahead] : [right, -ahead, above];
  const eye = centre.map((value, axis) => value + distance * step[axis]);
  const look = lookAt({ eye, target: centre, up: [0, 1, 2].map((axis) => Number(axis === up)) });

  const pixel = (2 * distance * Math.tan(fov / 2)) / Math.min(width, height);
  const size = orbit.flat ? pixel : (pixel * near) / distance;
  const lens = (orbit.flat ? orthographic : perspective)({ width: width * size, height: height * size, near, far });
  const matrix = multiply(lens, look);
  if (!orbit.flat) return { matrix, pixel, middle: distance, radius };
  const range = far - near;
  return { matrix, pixel: pixel / range, middle: (distance - near) / range, radius: radius / range };
}
