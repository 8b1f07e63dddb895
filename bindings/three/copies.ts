// Copies of geometries in wasm memory, kept as the geometries are.

import type { Positions } from '../arguments/positions.js';
import { createMesh, type Mesh } from '../mesh.js';
import { createSurface, type Surface } from '../surface/surface.js';
import type { Attribute, Drawable, Geometry, Range } from './types.js';

function versionOf(attribute: Attribute | null): number | undefined {
  return attribute?.data?.version ?? attribute?.version;
}

export function isPosed(object: Drawable): boolean {
  return Boolean(object.isSkinnedMesh || object.morphTargetInfluences?.some(Boolean));
}

/** The runs of the index, or of the vertices, that three.js draws. */
export function drawnRanges({ geometry, material, isPoints }: Drawable): Range[] {
  const { drawRange, groups, index, attributes } = geometry;
  const total = (index ?? attributes.position)?.count ?? 0;
  const shown = Array.isArray(material)
    ? groups.filter((group) => material[group.materialIndex ?? 0]?.visible)
    : [drawRange];
  return shown.flatMap((range) => {
    const start = Math.max(0, range.start, drawRange.start);
    const length = Math.min(total, range.start + range.count, drawRange.start + drawRange.count) - start;
    return length > 0 ? { start, count: isPoints ? length : length - (length % 3) } : [];
  });
}

/** The vertex indices in some ranges, one after another. */
function indicesIn({ index }: Geometry, ranges: Range[]): Uint32Array {
  const indices = new Uint32Array(ranges.reduce((sum, { count }) => sum + count, 0));
  let at = 0;
  for (const { start, count } of ranges) {
    if (index) indices.set(index.array.subarray(start, start + count), at);
    else for (let i = 0; i < count; i++) indices[at + i] = start + i;
    at += count;
  }
  return indices;
}

/** The vertices after morphing and skinning, by three.js's own arithmetic. */
function posed(object: Drawable, count: number): Float64Array {
  const positions = new Float64Array(count * 3);
  const vertex = object.position.clone();
  for (let i = 0; i < count; i++) object.getVertexPosition(i, vertex).toArray(positions, i * 3);
  return positions;
}

/** A geometry's vertices as a static mesh, or its drawn triangles as a surface. */
export class Copy {
  mesh: Mesh<undefined> | undefined;
  surface: Surface | undefined;
  positions: Positions = [];
  /** The vertices of the surface's triangles. */
  indices: Uint32Array = new Uint32Array(0);
  #ranges: Range[] = [];
  /** What it was made from, and what it was last brought up to date with. */
  #source: unknown[] = [];
  #drawn = '';
  #version: number | undefined;

  refresh(object: Drawable, ranges: Range[]): void {
    const { geometry, isPoints } = object;
    const position = geometry.attributes.position as Attribute;
    const { index } = geometry;
    const source = [position, position.array, position.count, index];
    const drawn = JSON.stringify([versionOf(index), ranges]);
    const isNew = source.some((part, i) => part !== this.#source[i]) || (!isPoints && drawn !== this.#drawn);
    this.positions = isPosed(object) ? posed(object, position.count) : position;
    if (isNew) {
      this.dispose();
      if (isPoints) {
        this.mesh = createMesh(this.positions, { static: true });
      } else {
        this.indices = indicesIn(geometry, ranges);
        this.surface = createSurface(this.positions, this.indices);
      }
    } else if (isPosed(object) || versionOf(position) !== this.#version) {
      (this.mesh ?? this.surface)?.update(this.positions);
    }
    if (isNew || drawn !== this.#drawn) this.#hideUndrawn(geometry, ranges);
    [this.#source, this.#drawn, this.#version, this.#ranges] = [source, drawn, versionOf(position), ranges];
  }

  /** three.js's number for one of the surface's triangles. */
  faceIndexOf(triangle: number): number {
    let corner = triangle * 3;
    for (const { start, count } of this.#ranges) {
      if (corner < count) return Math.floor((start + corner) / 3);
      corner -= count;
    }
    return -1;
  }

  /** The same for a list, which stays ascending and has each once even if groups are out of order or overlap. */
  faceIndicesOf(triangles: Uint32Array): Uint32Array {
    const faces =
      this.#ranges[0].start === 0 && this.#ranges.length === 1
        ? triangles
        : triangles.map((each) => this.faceIndexOf(each));
    return this.#ranges.length === 1 ? faces : faces.sort().filter((face, i) => face !== faces[i - 1]);
  }

  dispose(): void {
    (this.mesh ?? this.surface)?.dispose();
    this.mesh = this.surface = undefined;
    this.#source = [];
  }

  #hideUndrawn(geometry: Geometry, ranges: Range[]): void {
    const { mesh } = this;
    if (!mesh || (!geometry.index && ranges[0].count === mesh.count)) {
      mesh?.hide(null);
      return;
    }
    const flags = new Uint8Array(mesh.count).fill(1);
    for (const vertex of indicesIn(geometry, ranges)) flags[vertex] = 0;
    mesh.hide(flags);
  }
}
