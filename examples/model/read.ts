// Reads a user's file with three.js's loaders.

import { Mesh, type Object3D, Points } from 'three';
import { OBJLoader } from 'three/addons/loaders/OBJLoader.js';
import { PCDLoader } from 'three/addons/loaders/PCDLoader.js';
import { PLYLoader } from 'three/addons/loaders/PLYLoader.js';
import { STLLoader } from 'three/addons/loaders/STLLoader.js';
import { cutOff, inspectObj, inspectPcd, inspectPly, inspectStl } from './inspect.js';
import type { Model } from './model.js';

interface Format {
  inspect(bytes: Uint8Array): Uint8Array;
  load(data: ArrayBuffer): Object3D[];
  up: number;
  /** Whether NaN is the format's way to mark a point that the scanner missed. */
  hasGaps?: boolean;
}

function loadPly(data: ArrayBuffer): Object3D[] {
  const loader = new PLYLoader();
  // If it saw colours or texture coordinates on the faces, it would repeat each vertex for every face.
  loader.setPropertyNameMapping({ red: '', r: '', diffuse_red: '', diffuse_r: '', texcoord: '' });
  const geometry = loader.parse(data);
  return [geometry.index ? new Mesh(geometry) : new Points(geometry)];
}

const FORMATS = new Map<string, Format>([
  ['ply', { inspect: inspectPly, load: loadPly, up: 1, hasGaps: true }],
  [
    'obj',
    { inspect: inspectObj, load: (data) => new OBJLoader().parse(new TextDecoder().decode(data)).children, up: 1 },
  ],
  ['stl', { inspect: inspectStl, load: (data) => [new Mesh(new STLLoader().parse(data))], up: 2 }],
  ['pcd', { inspect: inspectPcd, load: (data) => [new PCDLoader().parse(data)], up: 2, hasGaps: true }],
]);

/** The loaders log what they dislike, and report a binary file's early end as a `RangeError`. */
function loadQuietly(format: Format, bytes: Uint8Array): Object3D[] {
  const { log, warn, error } = console;
  console.log = console.warn = console.error = () => {};
  try {
    return format.load(new Uint8Array(bytes).buffer);
  } catch (cause) {
    if (cause instanceof RangeError) throw cutOff('it holds less data than its header promises');
    throw new Error(`is damaged (${(cause as Error).message})`);
  } finally {
    Object.assign(console, { log, warn, error });
  }
}

function join(objects: Object3D[], up: number): Model {
  const parts = (objects as (Mesh | Points)[]).filter(({ geometry }) => geometry.hasAttribute('position'));
  const arrays = parts.map(({ geometry }) => geometry.getAttribute('position').array);
  const length = arrays.reduce((sum, array) => sum + array.length, 0);
  const positions = arrays[0] instanceof Float64Array ? new Float64Array(length) : new Float32Array(length);
  const triangles: number[] = [];
  let first = 0;
  for (const [i, part] of parts.entries()) {
    positions.set(arrays[i], first * 3);
    const count = arrays[i].length / 3;
    const { index } = part.geometry;
    const corners = part instanceof Mesh ? (index?.count ?? count - (count % 3)) : 0;
    for (let corner = 0; corner < corners; corner++) triangles.push(first + (index?.getX(corner) ?? corner));
    first += count;
  }
  return { positions, triangles: new Uint32Array(triangles), up };
}

/** Throws an error whose message finishes the sentence "The file …". */
export function readModel(name: string, bytes: Uint8Array): Model {
  const format = FORMATS.get(name.slice(name.lastIndexOf('.') + 1).toLowerCase());
  if (!format) throw new Error('is not named as a PLY, OBJ, STL or PCD file');
  if (bytes.length === 0) throw new Error('is empty');
  const model = join(loadQuietly(format, format.inspect(bytes)), format.up);
  const { positions } = model;
  const isWhole = (_: number, i: number): boolean =>
    i % 3 === 0 && Number.isFinite(positions[i] + positions[i + 1] + positions[i + 2]);
  if (!positions.some(isWhole)) throw new Error('has no vertices');
  if (!format.hasGaps && positions.some(Number.isNaN)) {
    throw new Error('is cut off or damaged: a vertex is missing, or is not three numbers');
  }
  return model;
}
