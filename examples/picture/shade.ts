// Turns a depth map into a picture: depth gives the colour, and a triangle's normal or a point's neighbours the light.

import type { DepthMap } from 'nearplane';
import type { Model } from '../model/model.js';
import type { Shot } from './camera.js';

/** Red, green and blue: at the front of the model, at its back, on the inside of a face, and where it is selected. */
const FRONT = [150, 245, 235];
const BACK = [95, 90, 255];
const INSIDE = [235, 110, 160];
const SELECTED = [255, 176, 64];
/** In camera space: from above and to the left of the eye. */
const LAMP = [-0.38, 0.51, 0.77];

/** Each triangle's normal, of length 1, and then how far along it the triangle is from `centre`. */
export function planesOf({ positions: p, triangles }: Model, centre: number[]): Float32Array {
  const planes = new Float32Array((triangles.length / 3) * 4);
  for (let i = 0, to = 0; i < triangles.length; i += 3, to += 4) {
    const [a, b, c] = [triangles[i] * 3, triangles[i + 1] * 3, triangles[i + 2] * 3];
    const [ux, uy, uz] = [p[b] - p[a], p[b + 1] - p[a + 1], p[b + 2] - p[a + 2]];
    const [vx, vy, vz] = [p[c] - p[a], p[c + 1] - p[a + 1], p[c + 2] - p[a + 2]];
    const [x, y, z] = [uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx];
    const length = Math.sqrt(x * x + y * y + z * z);
    planes[to] = x / length;
    planes[to + 1] = y / length;
    planes[to + 2] = z / length;
    planes[to + 3] = (x * (p[a] - centre[0]) + y * (p[a + 1] - centre[1]) + z * (p[a + 2] - centre[2])) / length;
  }
  return planes;
}

/** The light on a pixel, which is negative on the inside of a face. */
export type Lighting = (pixel: number) => number;

export function byNormals({ index }: DepthMap, { view, eye }: Shot, planes: Float32Array, centre: number[]): Lighting {
  const [lampX, lampY, lampZ] = [0, 4, 8].map(
    (at) => LAMP[0] * view[at] + LAMP[1] * view[at + 1] + LAMP[2] * view[at + 2],
  );
  const [eyeX, eyeY, eyeZ] = [0, 1, 2].map((axis) => (eye ? eye[axis] - centre[axis] : view[4 * axis + 2]));
  const eyeW = eye ? 1 : 0;
  return (pixel) => {
    const at = index[pixel] * 4;
    const side = planes[at] * eyeX + planes[at + 1] * eyeY + planes[at + 2] * eyeZ >= planes[at + 3] * eyeW ? 1 : -1;
    return (
      side * (0.3 + 0.75 * Math.max(0, side * (planes[at] * lampX + planes[at + 1] * lampY + planes[at + 2] * lampZ)))
    );
  };
}

/** Points have no normals, so each is darkened by how far its neighbours are in front of it ("eye-dome lighting"). */
export function byNeighbours(
  { depth }: DepthMap,
  { camera, pixel: [constant, spread] }: Shot,
  pointSize: number,
): Lighting {
  const steps = [1, -1, camera.viewport.width, -camera.viewport.width].map((step) => step * pointSize);
  return (pixel) => {
    let behind = 0;
    for (let i = 0; i < 4; i++) behind += Math.max(0, depth[pixel] - depth[pixel + steps[i]] || 0);
    return 0.25 + 0.8 / (1 + (0.12 * behind) / (pointSize * (constant + spread * depth[pixel])));
  };
}

/** Writes RGBA, clear where the map is empty. `selected` holds a 1 for each triangle or vertex to highlight. */
export function shade(
  { depth, index }: DepthMap,
  { depths: [front, back] }: Shot,
  lighting: Lighting,
  rgba: Uint8ClampedArray,
  selected?: Uint8Array,
): void {
  rgba.fill(0);
  for (let pixel = 0; pixel < depth.length; pixel++) {
    if (index[pixel] < 0) continue;
    const light = lighting(pixel);
    const far = Math.min(1, Math.max(0, (depth[pixel] - front) / (back - front)));
    const plain = selected?.[index[pixel]] ? SELECTED : light < 0 ? INSIDE : undefined;
    for (let channel = 0; channel < 3; channel++) {
      rgba[pixel * 4 + channel] =
        Math.abs(light) * (plain ? plain[channel] : FRONT[channel] + (BACK[channel] - FRONT[channel]) * far);
    }
    rgba[pixel * 4 + 3] = 255;
  }
}

/** How many pixels wide to draw a point, so that a sparse cloud is still seen. */
export function pointSizeFor(points: number, width: number, height: number): number {
  return Math.min(6, Math.max(2, Math.round(Math.min(width, height) / Math.sqrt(points) / 5)));
}
