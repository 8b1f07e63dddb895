// Reduces every accepted layout of positions to one description.

import { Element } from '../../assembly/record.js';
import { flag, wholeNumber, wrongNumber, wrongType } from '../arguments.js';
import { checkAttached, type FloatArray, type NumberArray, typeName } from './arrays.js';

/** Vertices at a fixed step in one typed array. Sizes count elements, not bytes. */
export interface StridedPositions {
  array: NumberArray;
  /** From one vertex to the next. 3 unless given, or 4 if `homogeneous`. */
  stride?: number;
  /** Where the first vertex starts. */
  offset?: number;
  /** How many vertices to read. All that the array holds unless given. */
  count?: number;
  /** Integers stand for -1..1 (signed) or 0..1 (unsigned), as in glTF. */
  normalized?: boolean;
  /** A fourth component is w. */
  homogeneous?: boolean;
}

/** A float array for each axis, all of one length. */
export interface SeparatePositions {
  x: FloatArray;
  y: FloatArray;
  z: FloatArray;
}

/**
 * Vertices: packed x y z, a strided layout, three separate arrays, or a plain array of numbers or
 * of `[x, y, z]`. A three.js `BufferAttribute` or `InterleavedBufferAttribute` works as it is.
 */
export type Positions =
  FloatArray | StridedPositions | SeparatePositions | readonly number[] | readonly ArrayLike<number>[];

/** The fields that tell a three.js attribute from a strided layout. */
interface Attribute extends StridedPositions {
  itemSize?: number;
  data?: { stride: number };
  gpuType?: number;
  isFloat16BufferAttribute?: boolean;
}

/** What vertices are once they are packed, and so all that a job needs to know of them. */
export interface Packing {
  readonly count: number;
  /** 3, or 4 with w. */
  readonly components: number;
  /** Whether they are float64. */
  readonly double: boolean;
}

/** Checked positions. */
export interface Source extends Packing {
  /** One array, or one for each axis. */
  readonly arrays: readonly NumberArray[];
  readonly element: Element;
  readonly offset: number;
  readonly stride: number;
  readonly normalized: boolean;
}

const ELEMENTS: Record<string, Element | undefined> = {
  Float32Array: Element.Float32,
  Float64Array: Element.Float64,
  Int8Array: Element.Int8,
  Uint8Array: Element.Uint8,
  Uint8ClampedArray: Element.Uint8,
  Int16Array: Element.Int16,
  Uint16Array: Element.Uint16,
  Int32Array: Element.Int32,
  Uint32Array: Element.Uint32,
};

/** three.js's `HalfFloatType`. */
const HALF_FLOAT = 1016;

function isFloatArray(value: unknown): value is FloatArray {
  const name = typeName(value);
  return name === 'Float32Array' || name === 'Float64Array';
}

/** Whether the kernel can read the source as it is. */
export function isPacked(source: Source): boolean {
  return source.element <= Element.Float64 && source.stride === source.components;
}

export function packedSource(array: FloatArray, components: number): Source {
  const double = array.BYTES_PER_ELEMENT === 8;
  const element = double ? Element.Float64 : Element.Float32;
  const count = array.length / components;
  return { count, components, double, arrays: [array], element, offset: 0, stride: components, normalized: false };
}

function readPacked(array: FloatArray): Source {
  checkAttached('positions', array);
  if (array.length % 3 !== 0) {
    throw wrongNumber('positions.length', array.length, 'a multiple of 3. For another layout, pass { array, stride }');
  }
  return packedSource(array, 3);
}

function fromPlain(list: readonly unknown[]): Float64Array {
  const nested = typeof list[0] === 'object';
  const array = new Float64Array(nested ? list.length * 3 : list.length);
  for (let i = 0; i < array.length; i++) {
    const index = nested ? Math.floor(i / 3) : i;
    const item = list[index] as ArrayLike<unknown> | undefined;
    const value = nested ? item?.length === 3 && item[i % 3] : item;
    if (typeof value !== 'number')
      throw wrongType(`positions[${index}]`, item, nested ? 'three numbers, [x, y, z]' : 'a number');
    array[i] = value;
  }
  return array;
}

function readSeparate(positions: SeparatePositions): Source {
  const arrays = (['x', 'y', 'z'] as const).map((axis) => {
    const array = positions[axis];
    const name = `positions.${axis}`;
    if (!isFloatArray(array)) throw wrongType(name, array, 'a Float32Array or a Float64Array');
    checkAttached(name, array);
    if (array.length !== positions.x.length) {
      throw wrongNumber(`${name}.length`, array.length, `${positions.x.length}, like that of positions.x`);
    }
    return array;
  });
  const double = arrays.some((array) => array.BYTES_PER_ELEMENT === 8);
  const element = double ? Element.Float64 : Element.Float32;
  return { count: positions.x.length, components: 3, double, arrays, element, offset: 0, stride: 1, normalized: false };
}

function readCount(
  given: number | undefined,
  length: number,
  offset: number,
  stride: number,
  components: number,
): number {
  // The last record may stop after its position.
  const room = Math.max(0, Math.floor((length - offset - components) / stride) + 1);
  const layout = `stride ${stride} and offset ${offset}`;
  if (given === undefined) {
    if (length - offset <= room * stride && offset <= Math.max(length, stride)) return room;
    throw wrongNumber(
      'positions.array.length',
      length,
      `a whole number of vertices at ${layout}. To read a part, pass count`,
    );
  }
  if (wholeNumber('positions.count', given, 0) <= room) return given;
  throw wrongNumber('positions.count', given, `at most ${room}, all that ${length} elements hold at ${layout}`);
}

function readStrided(positions: Attribute): Source {
  const { array, itemSize } = positions;
  const element = ELEMENTS[typeName(array) ?? ''];
  if (element === undefined) {
    throw wrongType(
      'positions.array',
      array,
      'a typed array of 32- or 64-bit floats, or of 8-, 16- or 32-bit integers',
    );
  }
  if (positions.isFloat16BufferAttribute || positions.gpuType === HALF_FLOAT) {
    throw new TypeError('positions holds half floats, which are not supported. Convert them to a Float32Array.');
  }
  checkAttached('positions.array', array);

  const components = flag('positions.homogeneous', positions.homogeneous) ? 4 : 3;
  if (itemSize !== undefined) wholeNumber('positions.itemSize', itemSize, components);
  const step = positions.stride ?? positions.data?.stride ?? itemSize ?? components;
  const stride = wholeNumber('positions.stride', step, components);
  const offset = wholeNumber('positions.offset', positions.offset ?? 0, 0);
  // three.js divides length by stride, which leaves a fraction if the last record is short.
  const given = itemSize === undefined || Number.isInteger(positions.count) ? positions.count : undefined;
  return {
    count: readCount(given, array.length, offset, stride, components),
    components,
    double: element === Element.Float64 || element >= Element.Int32,
    arrays: [array],
    element,
    offset,
    stride,
    normalized: flag('positions.normalized', positions.normalized),
  };
}

export function readPositions(positions: Positions): Source {
  if (isFloatArray(positions)) return readPacked(positions);
  if (Array.isArray(positions)) return readPacked(fromPlain(positions));
  if (typeof positions === 'object' && positions !== null) {
    if ('array' in positions) return readStrided(positions);
    if ('x' in positions) return readSeparate(positions);
  }
  throw wrongType(
    'positions',
    positions,
    'a Float32Array, a Float64Array, a plain array, { array, stride } or { x, y, z }',
  );
}
