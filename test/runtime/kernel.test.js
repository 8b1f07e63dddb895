import { isSupported } from 'nearplane';
import { expect, test } from 'vitest';
import { inFreshNode } from '../support/assertions.js';

const probe = (setUp) => `
  ${setUp};
  const { isSupported, identity, project, createMesh } = await import('nearplane');
  const messages = [() => project([], identity()), () => createMesh(1)].map((call) => {
    try { call(); } catch (error) { return error.message; }
  });
  console.log(JSON.stringify({ supported: isSupported(), messages, one: identity()[0] }));`;

test('the kernel is supported here', () => {
  expect(isSupported()).toBe(true);
});

test.each([
  ['with no WebAssembly', 'delete globalThis.WebAssembly', /needs WebAssembly SIMD/],
  [
    'with no SIMD',
    "WebAssembly.validate = () => false; WebAssembly.Module = function () { throw new WebAssembly.CompileError('v128'); }",
    /needs WebAssembly SIMD/,
  ],
  [
    'where compiling is forbidden',
    "WebAssembly.Module = function () { throw new WebAssembly.CompileError('no'); }",
    /'wasm-unsafe-eval'/,
  ],
])('%s, calls say so and the matrix builders still work', (_name, setUp, message) => {
  const said = expect.stringMatching(message);
  expect(inFreshNode(probe(setUp))).toEqual({ supported: false, messages: [said, said], one: 1 });
});
