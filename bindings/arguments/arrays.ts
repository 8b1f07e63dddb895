// Recognising typed arrays, from any realm.

export type FloatArray = Float32Array | Float64Array;

/** The typed arrays that positions may come in. */
export type NumberArray =
  FloatArray | Int8Array | Uint8Array | Uint8ClampedArray | Int16Array | Uint16Array | Int32Array | Uint32Array;

export interface ArrayType<T extends NumberArray = NumberArray> {
  new (length: number): T;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
  readonly name: string;
}

/** By `Element`. */
export const ARRAY_TYPES: readonly ArrayType[] = [
  Float32Array,
  Float64Array,
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
];

/** The start of an array, or the array itself if that is all of it. */
export function trim<T extends NumberArray>(array: T, length: number): T {
  return array.length === length ? array : (array.subarray(0, length) as T);
}

/** Some elements of an array, or the array itself if that is all of it. */
export function part(array: NumberArray, start: number, length: number): NumberArray {
  return length === array.length ? array : array.subarray(start, start + length);
}

export function floatType(double: boolean): ArrayType<FloatArray> {
  return double ? Float64Array : Float32Array;
}

/** Such as 'Float32Array'. `instanceof` would miss the arrays of an iframe or a test sandbox. */
export function typeName(value: unknown): string | undefined {
  return ArrayBuffer.isView(value) ? (value as NumberArray)[Symbol.toStringTag] : undefined;
}

/** A detached array has length 0, and would pass for an empty one. */
export function checkAttached(name: string, array: NumberArray): void {
  if (array.length > 0) return;
  try {
    array.at(0);
  } catch {
    throw new TypeError(`${name} is detached: its buffer was transferred or resized. Pass a live array.`);
  }
}

/** Whether writing to one array might change the other. */
export function mayOverlap(a: NumberArray, b: NumberArray): boolean {
  if (a.byteOffset >= b.byteOffset + b.byteLength || b.byteOffset >= a.byteOffset + a.byteLength) return false;
  // Posting a SharedArrayBuffer makes a second object for the same bytes.
  return a.buffer === b.buffer || (isShared(a) && isShared(b));
}

function isShared({ buffer }: NumberArray): boolean {
  return buffer[Symbol.toStringTag] === 'SharedArrayBuffer';
}
