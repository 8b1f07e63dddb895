// PLY, as text or binary of either byte order, with properties of any type.

import { ModelBuilder } from '../builder.js';
import type { Model } from '../model.js';
import { cutOff, need, SCALARS, type Scalar, type Source, viewOf } from '../source.js';
import { afterLine, Lines, startOf } from '../text.js';

// biome-ignore format: a table
const TYPES = new Map(Object.entries({
  char: 'I1', uchar: 'U1', short: 'I2', ushort: 'U2', int: 'I4', uint: 'U4', float: 'F4', double: 'F8',
  int8: 'I1', uint8: 'U1', int16: 'I2', uint16: 'U2', int32: 'I4', uint32: 'U4', float32: 'F4', float64: 'F8',
}));

interface Property {
  name: string;
  type: Scalar;
  /** The type of a list's length. */
  length?: Scalar;
}

interface Element {
  name: string;
  count: number;
  properties: Property[];
}

/** The numbers after the header, row by row. */
interface Body {
  startRow(): void;
  next(type: Scalar): number;
  endRow(): void;
}

function readHeader(lines: Lines): { format: string; elements: Element[] } {
  const typeOf = (name: string): Scalar => {
    const type = SCALARS.get(TYPES.get(name) ?? '');
    if (!type) throw lines.fault('that is no type of PLY');
    return type;
  };
  const elements: Element[] = [];
  let format = '';
  for (let words = lines.words(); words?.[0] !== 'end_header'; words = lines.words()) {
    const [keyword, ...rest] = words ?? [];
    if (!keyword) throw cutOff('its header has no end');
    if (keyword === 'format') format = rest[0];
    if (keyword === 'element') {
      if (!/^\d+$/.test(rest[1])) throw lines.fault('an element needs a count');
      elements.push({ name: rest[0], count: Number(rest[1]), properties: [] });
    }
    if (keyword === 'property') {
      const isList = rest[0] === 'list';
      const property = isList
        ? { name: rest[3], type: typeOf(rest[2]), length: typeOf(rest[1]) }
        : { name: rest[1], type: typeOf(rest[0]) };
      elements.at(-1)?.properties.push(property);
    }
  }
  return { format, elements: elements.filter(({ properties }) => properties.length > 0) };
}

function textBody(lines: Lines, promised: number): Body {
  let [words, at, rows]: [string[], number, number] = [[], 0, 0];
  return {
    startRow() {
      [words, at] = [lines.words() ?? [], 0];
      if (words.length === 0) throw cutOff(`its header promises ${promised} rows, and it has ${rows}`);
      rows++;
    },
    next: () => lines.toNumber(words[at++]),
    endRow() {
      if (at < words.length) throw lines.fault(`its header gives that row ${at} numbers`);
    },
  };
}

function binaryBody(source: Source, elements: Element[], littleEndian: boolean): Body {
  const { bytes } = source;
  const view = viewOf(bytes);
  let at = afterLine(bytes, /^[ \t]*end_header/);
  const leastOf = ({ count, properties }: Element): number =>
    count * properties.reduce((sum, { type, length = type }) => sum + length.size, 0);
  need(bytes, at + elements.reduce((sum, element) => sum + leastOf(element), 0));
  let rows = 0;
  return {
    startRow() {
      if (rows++ % 65_536 === 0) source.progress(at / bytes.length);
    },
    next(type) {
      at += type.size;
      if (at > bytes.length) throw cutOff('it holds less data than its header promises');
      return type.read(view, at - type.size, littleEndian);
    },
    endRow() {},
  };
}

/** In a strip each vertex makes a triangle with the two before it, and -1 starts a new strip. */
function addStrips(model: ModelBuilder, list: number[]): void {
  for (let i = 0, length = 0; i < list.length; i++) {
    length = list[i] < 0 ? 0 : length + 1;
    if (length >= 3)
      model.addFace(length % 2 ? [list[i - 2], list[i - 1], list[i]] : [list[i - 1], list[i - 2], list[i]]);
  }
}

function readElement({ name, count, properties }: Element, body: Body, model: ModelBuilder): void {
  const [x, y, z] = [...'xyz'].map((axis) =>
    properties.findIndex((property) => property.name?.toLowerCase() === axis && !property.length),
  );
  if (name === 'vertex' && count > 0 && Math.min(x, y, z) < 0) throw new Error('has vertices with no x, y and z');
  const corners = properties.findIndex((property) => /^vertex_ind(ex|ices)$/.test(property.name));
  if (name === 'face' && count > 0 && corners < 0) throw new Error('has faces with no vertex_indices');
  const values: number[] = [];
  for (let row = 0; row < count; row++) {
    body.startRow();
    for (let i = 0; i < properties.length; i++) {
      const { type, length } = properties[i];
      values[i] = body.next(length ?? type);
      if (!length) continue;
      const list: number[] = [];
      while (list.length < values[i]) list.push(body.next(type));
      if (i === corners && name === 'face') model.addFace(list);
      if (i === corners && name === 'tristrips') addStrips(model, list);
    }
    body.endRow();
    if (name === 'vertex') model.addVertex(values[x], values[y], values[z]);
  }
}

export function readPly(source: Source): Model {
  const start = startOf(source.bytes);
  if (!/^ply/i.test(start)) throw new Error('does not start with "ply", as a PLY file does');
  if (!/^\s*end_header/m.test(start)) throw cutOff('its header has no end');
  const lines = new Lines(source);
  const { format, elements } = readHeader(lines);
  if (!/^(ascii|binary_(little|big)_endian)$/.test(format))
    throw new Error('has no format line that says ascii or binary');
  const rows = elements.reduce((sum, { count }) => sum + count, 0);
  const body = format === 'ascii' ? textBody(lines, rows) : binaryBody(source, elements, format.includes('little'));
  const model = new ModelBuilder();
  for (const element of elements) readElement(element, body, model);
  if (format === 'ascii' && lines.next() !== undefined) throw lines.fault(`its header promises only ${rows} rows`);
  return model.finish(1);
}
