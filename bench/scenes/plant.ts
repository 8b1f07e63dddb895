// Models unlike a scan: a building full of long pipes, and a model with more of itself behind a wall.

import { lookAt, perspective, product } from 'nearplane';
import { Vector3 } from 'three';
import type { Model } from '../../examples/model/model.js';
import { boundingSphere } from '../../examples/picture/bounds.js';
import { seeded, VIEWPORT } from './cloud.js';

/** In metres. */
const SIZE = new Vector3(60, 20, 40);
const STOREY = 5;
const BAY = 10;

export const PLANT_EYE = new Vector3(50, 24, 75);
export const OVER_PLANT = product(
  perspective({ fovY: 0.75, aspect: VIEWPORT.width / VIEWPORT.height, near: 1, far: 500 }),
  lookAt({ eye: PLANT_EYE.toArray(), target: [30, 8, 20] }),
);

export interface Plant extends Model {
  /** The end of `positions`. */
  pipeVertices: Float32Array;
}

/** Floors and walls of two triangles each, and diagonal pipes of about 25 m, each with so many sides and lengths. */
export function plant(pipes: number, sides = 12, lengths = 1): Plant {
  const random = seeded();
  const positions: number[] = [];
  const triangles: number[] = [];
  const addQuad = (a: number, b: number, c: number, d: number): number => triangles.push(a, b, c, a, c, d);
  function addPanel(...corners: number[]): void {
    const first = positions.length / 3;
    positions.push(...corners);
    addQuad(first, first + 1, first + 2, first + 3);
  }
  const { x: width, y: height, z: depth } = SIZE;
  for (let y = 0; y < height; y += STOREY) addPanel(0, y, 0, 0, y, depth, width, y, depth, width, y, 0);
  for (let x = 0; x <= width; x += BAY) addPanel(x, 0, 0, x, height, 0, x, height, depth / 2, x, 0, depth / 2);
  addPanel(0, 0, 0, width, 0, 0, width, height, 0, 0, height, 0);

  const building = positions.length;
  const anywhere = (): Vector3 => new Vector3(random(), random(), random()).multiply(SIZE);
  for (let pipe = 0; pipe < pipes; pipe++) {
    const [start, end, first] = [anywhere(), anywhere(), positions.length / 3];
    const along = end.clone().sub(start).normalize();
    const spoke = new Vector3(0, 1, 0).cross(along).setLength(0.02 + 0.06 * random());
    for (let i = 0; i < (lengths + 1) * sides; i++) {
      const centre = start.clone().lerp(end, Math.floor(i / sides) / lengths);
      positions.push(...centre.add(spoke.applyAxisAngle(along, (2 * Math.PI) / sides)).toArray());
      const next = first + i + 1 - ((i + 1) % sides === 0 ? sides : 0);
      if (i < lengths * sides) addQuad(first + i, next, next + sides, first + i + sides);
    }
  }
  const packed = Float32Array.from(positions);
  return { positions: packed, triangles: Uint32Array.from(triangles), up: 1, pipeVertices: packed.subarray(building) };
}

/** A model, with copies of it moved by so many of its radii, and then a wall behind it if that is asked for. */
export function withCopies({ positions, triangles, up }: Model, offsets: number[][], wall: boolean): Model {
  const { centre, radius } = boundingSphere(positions);
  const all = [[0, 0, 0], ...offsets];
  const corners = wall ? [-9, -9, -1.05, 9, -9, -1.05, 9, 9, -1.05, -9, 9, -1.05] : [];
  const joined = new Float32Array(all.length * positions.length + corners.length);
  const indices = new Uint32Array(all.length * triangles.length + corners.length / 2);
  for (const [copy, offset] of all.entries()) {
    const moved = positions.map((value, i) => value + offset[i % 3] * radius);
    const shifted = triangles.map((index) => index + (copy * positions.length) / 3);
    joined.set(moved, copy * positions.length);
    indices.set(shifted, copy * triangles.length);
  }
  if (wall) {
    const placed = corners.map((value, i) => centre[i % 3] + value * radius);
    const quad = [0, 1, 2, 0, 2, 3].map((corner) => joined.length / 3 - 4 + corner);
    joined.set(placed, joined.length - 12);
    indices.set(quad, indices.length - 6);
  }
  return { positions: joined, triangles: indices, up };
}
