// The rules that the source keeps to, and the tools that hold it to them.

import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Reserved } from '../assembly/enums.ts';
import { layOutRecords } from '../scripts/kernel/layout.ts';
import { rewriteStores } from '../scripts/kernel/stores.ts';

test('no two folders of the bindings import each other, even by way of others', () => {
  const imports = new Map();
  const folderOf = (file) => (file.includes('/') ? file.split('/')[0] : file.replace(/\.[jt]s$/, ''));
  for (const file of readdirSync('bindings', { recursive: true }).filter((name) => name.endsWith('.ts'))) {
    const targets = Array.from(readFileSync(`bindings/${file}`, 'utf8').matchAll(/from '(\.[^']+)'/g), ([, path]) =>
      folderOf(posix.join(posix.dirname(file), path)),
    );
    const own = folderOf(file);
    imports.set(own, [...(imports.get(own) ?? []), ...targets.filter((each) => each !== own && each !== '..')]);
  }
  expect(imports.get('jobs')).toContain('arguments');
  // Whatever imports nothing that is left can go, and with no circle all of them do.
  for (const _ of [...imports.keys()]) {
    for (const [folder, targets] of imports) if (!targets.some((each) => imports.has(each))) imports.delete(folder);
  }
  expect([...imports.keys()]).toEqual([]);
});

describe('records', () => {
  const layOut = (source) => layOutRecords(new Map([['file.ts', source]]));
  const FIELDS = '  flag: bool;\n  wide: f64;\n  @length(2 * COUNT + 1) list: Inline<u32>;\n  last: u32;\n}';
  const offsetsIn = (kind) => {
    const { fields, bytes } = layOut(`export const COUNT: u32 = 3;\n@${kind}\nexport class A {\n${FIELDS}`).get('A');
    return [...fields.map(({ offset }) => offset), bytes];
  };

  test('fields lie as in a C struct, and overlap only in an overlay', () => {
    expect(offsetsIn('record')).toEqual([0, 8, 16, 44, 48]);
    expect(offsetsIn('overlay')).toEqual([0, 0, 0, 0, 32]);
  });

  test.each(['  a: string;', '  a: f32 = 1;', '  a: Inline<f32>;'])('the field%s stops the build', (line) => {
    expect(() => layOut(`@record\nexport class A {\n${line}\n}`)).toThrow(/file.ts: a record cannot hold/);
  });
});

test.each(['kernel', 'surface', 'scene'])('the constant tables of %s.wasm end before the workspaces', (name) => {
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 1 });
  const bytes = new Uint8Array(memory.buffer).fill(0xaa);
  new WebAssembly.Instance(new WebAssembly.Module(readFileSync(`build/${name}.wasm`)), { env: { memory } });
  const last = bytes.findLastIndex((byte) => byte !== 0xaa);
  expect(last).toBeGreaterThan(0);
  expect(last).toBeLessThan(Reserved.StaticBytes);
});

describe('stores', () => {
  test.each(['store<u32>(at, 1)', 'v128.store(at, lanes)', 'v128.store32_lane(at, lanes, 0)', 'memory.fill(at, 0, 4)'])(
    '%s stops the build, since it names no region',
    (store) => expect(() => rewriteStores('file.ts', `\n  ${store};`, false)).toThrow(/file.ts:2: a store must name/),
  );

  test('one that leaves its region by a byte traps in the checked kernel', () => {
    const memory = new WebAssembly.Memory({ initial: 1, maximum: 1 });
    const module = new WebAssembly.Module(readFileSync('build/checked/kernel.wasm'));
    const { clearZ, packFlags } = new WebAssembly.Instance(module, { env: { memory } }).exports;
    const floats = new Float32Array(memory.buffer, 8192, 6).fill(7);
    expect(() => clearZ(false, 8192, 23, 2)).toThrow(WebAssembly.RuntimeError);
    expect([...floats]).toEqual([7, 7, 0, 7, 7, 7]);
    clearZ(false, 8192, 24, 2);
    expect([...floats]).toEqual([7, 7, 0, 7, 7, 0]);
    expect(() => packFlags(8192, 9000, 3, 32)).toThrow(WebAssembly.RuntimeError);
  });
});
