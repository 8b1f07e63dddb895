// The caller's `out`: checked before anything is written, and safe to write.

import { object, wrongNumber, wrongType } from '../arguments.js';
import { type ArrayType, checkAttached, mayOverlap, type NumberArray, typeName } from './arrays.js';
import { type ArrayJob, type Kind, RESULT_TYPES, type Results } from './job.js';
import type { Source } from './positions.js';
import type { DepthMap } from './queries.js';

function check(name: string, out: NumberArray, type: ArrayType, length: number): void {
  if (!(out instanceof type) && typeName(out) !== type.name) {
    throw wrongType(name, out, `a${type.name[0] === 'I' ? 'n' : ''} ${type.name}`);
  }
  checkAttached(name, out);
  if (out.length < length) throw wrongNumber(`${name}.length`, out.length, `at least ${length}`);
}

export function checkOut<K extends Kind>(out: Results[K] | undefined, job: ArrayJob<K>, count: number): void {
  if (out !== undefined) check('out', out, RESULT_TYPES[job.kind], count * job.width);
}

export function checkDepthMapOut(out: DepthMap | undefined, cells: number): void {
  if (out === undefined) return;
  const { depth, index } = object('out', out, '{ depth, index }');
  check('out.depth', depth, Float32Array, cells);
  check('out.index', index, Int32Array, cells);
  if (depth.buffer === index.buffer && mayOverlap(trim(depth, cells), trim(index, cells))) {
    throw new RangeError('out.depth and out.index overlap. Give each its own bytes.');
  }
}

/** The start of an array, or the array itself if that is all of it. */
export function trim<T extends NumberArray>(array: T, length: number): T {
  return array.length === length ? array : (array.subarray(0, length) as T);
}

export function copyInto<T extends NumberArray>(out: T, result: T): T {
  out.set(result);
  return trim(out, result.length);
}

export function copyDepthMapInto(out: DepthMap, { depth, index }: DepthMap): DepthMap {
  const copy = { depth: copyInto(out.depth, depth), index: copyInto(out.index, index) };
  return copy.depth === out.depth && copy.index === out.index ? out : copy;
}

/**
 * The source, or a copy if writing `width` elements a vertex to `out` could overtake reading it.
 * Vertices go in order, so writing that starts no later and moves no faster never does.
 */
export function safeFrom(source: Source, out: NumberArray, width: number): Source {
  const { arrays, offset, stride, count } = source;
  for (const array of arrays) {
    const size = array.BYTES_PER_ELEMENT;
    const trails = out.byteOffset <= array.byteOffset + offset * size && width * out.BYTES_PER_ELEMENT <= stride * size;
    if (!trails && mayOverlap(array, out)) {
      // Not the array's own `slice`: that of a Node Buffer makes no copy.
      const copy = (each: NumberArray): NumberArray =>
        Uint8Array.prototype.slice.call(each, offset, offset + count * stride);
      return { ...source, offset: 0, arrays: arrays.map(copy) };
    }
  }
  return source;
}
