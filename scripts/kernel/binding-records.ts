// Writes the TypeScript classes through which the bindings fill and read the records of assembly/records/.

import { bytesOf, type Field, type Layout, type Layouts } from './layout.js';

const NUMBERS = ['f32', 'f64', 'u32', 'usize'];

/** A record has one of these over itself for each kind of field in it. A `DataView` would make a small call a tenth slower. */
const VIEWS = { u8: Uint8Array, u32: Uint32Array, f32: Float32Array, f64: Float64Array };

function viewOf(type: string): keyof typeof VIEWS {
  return type === 'f32' || type === 'f64' ? type : type === 'bool' ? 'u8' : 'u32';
}

const PREAMBLE = `// Generated from assembly/ by scripts/kernel/binding-records.ts.

import type * as enums from '../assembly/enums.js';

/** Some bytes of a wasm memory. */
export interface Region {
  readonly address: number;
  readonly bytes: number;
}
`;

/** A field's type in TypeScript, the expression that reads it, and the statement that writes `value` to it. */
function accessOf({ type, offset }: Field, value: string): [type: string, read: string, write: string] {
  const view = viewOf(type);
  const [first, second] = [0, 1].map((i) => `this.${view}[${offset / VIEWS[view].BYTES_PER_ELEMENT + i}]`);
  if (type === 'bool') return ['boolean', `${first} !== 0`, `${first} = ${value} ? 1 : 0;`];
  if (type === 'Region') {
    return [
      'Region',
      `{ address: ${first}, bytes: ${second} }`,
      `${first} = ${value}.address; ${second} = ${value}.bytes;`,
    ];
  }
  return [NUMBERS.includes(type) ? 'number' : `enums.${type}`, first, `${first} = ${value};`];
}

/** A field that is an object of its own: its type, and the expression that makes it. */
function partOf({ type, offset, length }: Field, layouts: Layouts): [type: string, make: string] {
  const at = `at + ${offset}`;
  if (!layouts.has(type)) {
    const array = VIEWS[viewOf(type)].name;
    return [array, `new ${array}(buffer, ${at}, ${length})`];
  }
  if (length === undefined) return [`${type}Record`, `new ${type}Record(buffer, ${at})`];
  const element = `new ${type}Record(buffer, ${at} + i * ${bytesOf(type, layouts)})`;
  return [`readonly ${type}Record[]`, `Array.from({ length: ${length} }, (_, i) => ${element})`];
}

function isShared(layout: Layout | undefined): boolean {
  return layout?.file.startsWith('assembly/records/') ?? false;
}

// These records have a method for all their fields at once. A bundler cannot drop one that is not used, so the others have none.
const READ_WHOLE = ['Picked', 'Snapped', 'Bounds'];
// biome-ignore format: the names fit on two lines
const WRITTEN_WHOLE = [
  'Band', 'LensMap', 'Polygon', 'Raster', 'RayRow', 'RayTable', 'Selection', 'Shear', 'Snapping', 'Source', 'Window',
];

function classOf(layout: Layout, layouts: Layouts): string {
  const { name, parent, bytes } = layout;
  // Of a workspace, the bindings see the shared records, and none of the scratch space.
  const fields = layout.fields.filter(({ type }) => isShared(layout) || isShared(layouts.get(type)));
  const parts = fields.filter(({ type, length }) => layouts.has(type) || length !== undefined);
  const scalars = fields.filter((field) => !parts.includes(field));
  const each = (some: Field[], line: (field: Field) => string): string => some.map(line).join('\n    ');
  const accessors = each(scalars, (field) => {
    const [type, read, write] = accessOf(field, 'value');
    return `get ${field.name}(): ${type} { return ${read}; } set ${field.name}(value: ${type}) { ${write} }`;
  });
  const read = `read(): ${name}Values { return { ${scalars.map((field) => `${field.name}: this.${field.name}`).join(', ')} }; }`;
  const write = `write(values: ${name}Values): void { ${each(scalars, (field) => `this.${field.name} = values.${field.name};`)} }`;
  const views = Object.entries(VIEWS).filter(([view]) => scalars.some(({ type }) => viewOf(type) === view));
  const isFlat = parts.length === 0 && scalars.length > 0;
  return `
  export const ${name.replace(/\B[A-Z]/g, '_$&').toUpperCase()}_BYTES = ${bytes};
  ${isFlat ? `export interface ${name}Values { ${each(scalars, (it) => `${it.name}: ${accessOf(it, '')[0]};`)} }` : ''}
  export class ${name}Record${parent ? ` extends ${parent}Record` : ''} {
    ${parent ? '' : 'declare readonly at: number;'}
    ${views.map(([view, array]) => `declare private readonly ${view}: ${array.name};`).join(' ')}
    ${each(parts, (field) => `declare readonly ${field.name}: ${partOf(field, layouts)[0]};`)}
    constructor(buffer: ArrayBufferLike, at: number) {
      ${parent ? 'super(buffer, at);' : 'this.at = at;'}
      ${views.map(([view, array]) => `this.${view} = new ${array.name}(buffer, at, ${bytes / array.BYTES_PER_ELEMENT});`).join(' ')}
      ${each(parts, (field) => `this.${field.name} = ${partOf(field, layouts)[1]};`)}
    }
    ${accessors}
    ${READ_WHOLE.includes(name) ? read : ''}${WRITTEN_WHOLE.includes(name) ? write : ''}
  }`;
}

/** Each class has an accessor for each field. */
export function bindingRecords(layouts: Layouts): string {
  const wanted = [...layouts.values()].filter((layout) => isShared(layout) || layout.name.endsWith('Workspace'));
  return `${PREAMBLE}${wanted.map((layout) => classOf(layout, layouts)).join('\n')}\n`;
}
