// Reads the records that assembly/ declares, and gives each field its place. assembly/memory/records.d.ts has the rules.

export interface Field {
  name: string;
  /** For an array, the type of its elements. */
  type: string;
  length?: number;
  /** Bytes from the start of its record. */
  offset: number;
  /** The declaration, as it stands in the source. */
  line: string;
}

export interface Layout {
  name: string;
  file: string;
  /** The record whose fields come before its own. */
  parent?: string;
  fields: Field[];
  bytes: number;
  alignment: number;
  /** Where it starts in a workspace, if it has exactly one place there. */
  place?: number;
  /** The whole declaration. */
  text: string;
}

export type Layouts = Map<string, Layout>;

/** Any other type that is not a record is an enum. */
const SCALAR_BYTES: Record<string, number> = {
  bool: 1,
  u8: 1,
  u16: 2,
  u32: 4,
  usize: 4,
  f32: 4,
  u64: 8,
  f64: 8,
  v128: 16,
};
const ENUM_BYTES = 4;
/** A region is stored as an address and a size. */
const REGION_BYTES = 8;
const CACHE_LINE = 64;

const RECORD = /^@(record|overlay)\nexport class (\w+)(?: extends (\w+))? \{\n([\s\S]*?)^\}/gm;
const FIELD = /^ {2}(?:@length\((.+)\) (\w+): Inline<(\w+)>|(\w+): (\w+));$/;
const CONSTANT = /^export const (\w+): u32 = ([\w +*]+);/gm;

function roundUp(bytes: number, unit: number): number {
  return Math.ceil(bytes / unit) * unit;
}

/** The value of a sum of products of numbers and constants. */
function evaluate(expression: string, constants: Map<string, string>): number {
  const factorOf = (word: string): number => {
    const definition = constants.get(word);
    if (definition === undefined && !/^\d+$/.test(word)) throw new Error(`${word} is not an exported u32 constant.`);
    return definition === undefined ? Number(word) : evaluate(definition, constants);
  };
  const productOf = (term: string): number => term.split(' * ').reduce((all, word) => all * factorOf(word), 1);
  return expression.split(' + ').reduce((sum, term) => sum + productOf(term), 0);
}

/** An entry for each match of a pattern in the sources. */
function gather<T>(
  sources: Map<string, string>,
  pattern: RegExp,
  entry: (match: RegExpMatchArray, file: string) => [string, T],
): Map<string, T> {
  return new Map(
    [...sources].flatMap(([file, text]) => Array.from(text.matchAll(pattern), (match) => entry(match, file))),
  );
}

function constantsOf(sources: Map<string, string>): Map<string, string> {
  return gather(sources, CONSTANT, ([, name, value]) => [name, value]);
}

/** The kernel's limits, whose names start with MAX_, and their values. */
export function limitsOf(sources: Map<string, string>): [name: string, value: number][] {
  const constants = constantsOf(sources);
  return [...constants.keys()].flatMap((name) => (name.startsWith('MAX_') ? [[name, evaluate(name, constants)]] : []));
}

/** The bytes of one value of a type. */
export function bytesOf(type: string, layouts: Layouts): number {
  return layouts.get(type)?.bytes ?? SCALAR_BYTES[type] ?? (type === 'Region' ? REGION_BYTES : ENUM_BYTES);
}

/** Gives a `place` to each record that the workspaces hold exactly once, and not in an array. */
function findPlaces(layouts: Layouts): void {
  const places = new Map<Layout, (number | undefined)[]>();
  const visit = ({ fields }: Layout, start: number | undefined): void => {
    for (const { type, length, offset } of fields) {
      const inner = layouts.get(type);
      if (!inner) continue;
      const place = start === undefined || length !== undefined ? undefined : start + offset;
      places.set(inner, [...(places.get(inner) ?? []), place]);
      visit(inner, place);
    }
  };
  for (const layout of layouts.values()) if (layout.name.endsWith('Workspace')) visit(layout, 0);
  for (const [layout, all] of places) layout.place = all.length === 1 ? all[0] : undefined;
}

/** `sources` has each file's text by its path. A record comes after those that it holds. */
export function layOutRecords(sources: Map<string, string>): Layouts {
  const constants = constantsOf(sources);
  const enums = gather(sources, /^export enum (\w+)/gm, ([, name]) => [name, true]);
  const declared = gather(sources, RECORD, (match, file) => [match[2], { match, file }]);
  const layouts: Layouts = new Map();

  function layOut(record: string): Layout | undefined {
    const declaration = declared.get(record);
    if (!declaration || layouts.has(record)) return layouts.get(record);
    const [text, kind, , parent, body] = declaration.match;
    let { bytes, alignment } = (parent && layOut(parent)) || { bytes: 0, alignment: 1 };
    const fields: Field[] = [];
    // Every line at a field's depth that ends in a semicolon must be a field.
    for (const line of body.match(/^ {2}[@\w].*;$/gm) ?? []) {
      const [, elements, arrayName, elementType, name = arrayName, type = elementType] = FIELD.exec(line) ?? [];
      const inner = layOut(type);
      if (!inner && !(type in SCALAR_BYTES) && type !== 'Region' && !enums.has(type)) {
        throw new Error(`${declaration.file}: a record cannot hold "${line.trim()}".`);
      }
      const length = elements === undefined ? undefined : evaluate(elements, constants);
      const size = bytesOf(type, layouts) * (length ?? 1);
      const unit = length !== undefined && size >= 1024 ? CACHE_LINE : (inner?.alignment ?? bytesOf(type, layouts));
      const offset = kind === 'overlay' ? 0 : roundUp(bytes, unit);
      fields.push({ name, type, length, offset, line });
      bytes = Math.max(bytes, offset + size);
      alignment = Math.max(alignment, unit);
    }
    const { file } = declaration;
    layouts.set(record, { name: record, file, parent, fields, bytes: roundUp(bytes, alignment), alignment, text });
    return layouts.get(record);
  }

  for (const record of declared.keys()) layOut(record);
  findPlaces(layouts);
  return layouts;
}
