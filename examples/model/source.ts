// A file being read, and what the readers share in reading it. An error's message finishes the sentence "The file …".

export interface Source {
  readonly bytes: Uint8Array;
  /** Hears how much has been read, from 0 to 1. */
  progress(part: number): void;
  /** Reads a file that this one names. */
  sibling(path: string): Promise<Uint8Array>;
}

export function cutOff(detail: string): Error {
  return new Error(`is cut off: ${detail}`);
}

/** Refuses a header that promises more than there is. */
export function need(bytes: Uint8Array, promised: number): void {
  if (promised > bytes.length) throw cutOff(`its header promises ${promised} bytes, and it has ${bytes.length}`);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Calls `read` with each number below `count`, and reports progress now and then. */
export function eachRecord(source: Source, count: number, read: (index: number) => void): void {
  for (let index = 0; index < count; index++) {
    if (index % 65_536 === 0) source.progress(index / count);
    read(index);
  }
}

/** A kind of binary number. */
export interface Scalar {
  readonly size: number;
  read(view: DataView, at: number, littleEndian: boolean): number;
}

/** By a letter for float, signed or unsigned, and the size in bytes. */
export const SCALARS = new Map<string, Scalar>([
  ['I1', { size: 1, read: (view, at) => view.getInt8(at) }],
  ['U1', { size: 1, read: (view, at) => view.getUint8(at) }],
  ['I2', { size: 2, read: (view, at, little) => view.getInt16(at, little) }],
  ['U2', { size: 2, read: (view, at, little) => view.getUint16(at, little) }],
  ['I4', { size: 4, read: (view, at, little) => view.getInt32(at, little) }],
  ['U4', { size: 4, read: (view, at, little) => view.getUint32(at, little) }],
  ['F4', { size: 4, read: (view, at, little) => view.getFloat32(at, little) }],
  ['F8', { size: 8, read: (view, at, little) => view.getFloat64(at, little) }],
]);
