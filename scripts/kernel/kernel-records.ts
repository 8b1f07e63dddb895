// Turns a record's fields into AssemblyScript accessors, each a load or a store at a constant offset.
//
// A record with one place in a workspace is known by the workspace's own address, and its place goes
// into those offsets. So `workspace.job.window.minX` is a single load, and needs no register of its own.

import { posix } from 'node:path';
import { bytesOf, type Field, type Layout, type Layouts } from './layout.js';

const THIS = 'changetype<usize>(this)';

/** The class of an `Inline` array. Each has its own, since the offset of a load must be a constant. */
function arrayClass(name: string, { type, length = 0 }: Field, offset: number, layouts: Layouts): string {
  const size = bytesOf(type, layouts);
  const element = `${THIS} + index * ${size}`;
  const target = `recordInto(this.region, ${element})`;
  const access = layouts.has(type)
    ? `@inline @operator('[]') get(index: u32): ${type} { return recordIn<${type}>(this.region, ${element} + ${offset}); }`
    : `@inline @operator('[]') get(index: u32): ${type} { return load<${type}>(${element}, ${offset}); }
       @inline @operator('[]=') set(index: u32, value: ${type}): void { store<${type}>(${target}, value, ${offset}); }
       @inline vector(index: u32): v128 { return v128.load(${element}, ${offset}); }
       @inline setVector(index: u32, value: v128): void { v128.store(${target}, value, ${offset}); }`;
  return `@unmanaged class ${name} {
    @inline get length(): u32 { return ${length}; }
    @inline get start(): usize { return ${THIS} + ${offset}; }
    @inline get region(): RecordRegion { return recordRegionOf(this.start, ${size * length}); }
    ${access}
  }`;
}

/** Gives a file's text with its records expanded. Every line keeps its number, so that errors point into the source. */
export function expandRecords(file: string, source: string, layouts: Layouts): string {
  const own = [...layouts.values()].filter((layout) => layout.file === file);
  if (own.length === 0) return source;
  const arrays: string[] = [];

  function accessorOf(layout: Layout, field: Field): string {
    const { name, type } = field;
    const offset = (layout.place ?? 0) + field.offset;
    const inner = layouts.get(type);
    if (field.length !== undefined) {
      const array = `${layout.name}_${name}`;
      arrays.push(arrayClass(array, field, offset, layouts));
      return `@inline get ${name}(): ${array} { return changetype<${array}>(this); }`;
    }
    if (inner) {
      const address = inner.place === undefined ? `${THIS} + ${offset}` : 'this';
      return `@inline get ${name}(): ${type} { return changetype<${type}>(${address}); }`;
    }
    return (
      `@inline get ${name}(): ${type} { return load<${type}>(${THIS}, ${offset}); } ` +
      `@inline set ${name}(value: ${type}) { store<${type}>(${THIS}, value, ${offset}); }`
    );
  }

  for (const layout of own) {
    let text = layout.text.replace(/^@\w+/, '@unmanaged');
    for (const field of layout.fields) text = text.replace(`\n${field.line}`, `\n  ${accessorOf(layout, field)}`);
    // Only a record that is known by its own address can be put at another, which is what its size is needed for.
    const size = `@inline get recordBytes(): usize { return ${layout.bytes}; } }`;
    const movable = layout.place === undefined && !layout.name.endsWith('Workspace');
    source = source.replace(layout.text, movable ? text.replace(/\}$/, size) : text);
  }
  const region = `./${posix.relative(posix.dirname(file), 'assembly/memory/region')}`;
  const names = 'into as recordInto, Region as RecordRegion, recordAt as recordIn, regionOf as recordRegionOf';
  return `${source}import { ${names} } from '${region}';\n${arrays.join('\n')}\n`;
}
