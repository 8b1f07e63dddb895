// What a record's declaration may use. scripts/kernel/ lays records out, and writes their accessors for both languages.

/**
 * Makes a class a record, which is like a struct in C. Its fields lie in order. A field is a number,
 * a `bool`, an enum, a `v128`, a `Region`, an `Inline` array, or another record, held in place.
 */
declare function record(target: unknown): void;

/** Makes a class a record whose fields all start at the same byte, like a union in C. It is the only way to overlap. */
declare function overlay(target: unknown): void;

/** The number of elements in an `Inline` array. */
declare function length(elements: u32): (target: unknown, field: string) => void;

/** An array that is held in place. The checked build tests every index that is written to. */
declare class Inline<T> {
  [index: number]: T;
  readonly length: u32;
  /** The address of the first element. */
  readonly start: usize;
  readonly region: import('./region').Region;
  /** The 16 bytes from an element on. */
  vector(index: u32): v128;
  setVector(index: u32, value: v128): void;
}
