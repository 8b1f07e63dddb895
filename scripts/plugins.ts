// What esbuild does to the wasm binaries and to the loader as it bundles them.

import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Plugin } from 'esbuild';

/** A byte in the form that bindings/runtime/kernel.ts decodes. */
function spell(byte: number): string {
  const value = (byte + 10) % 256;
  return ['', '|', '}'][Math.floor(value / 92)] + String.fromCharCode(32 + (value % 92));
}

/** Moves the byte after each local.get, local.set and local.tee to a second part. The loops' instructions then gzip as one. */
function encode(binary: Uint8Array): string {
  const parts = ['', ''];
  for (let i = 0; i < binary.length; i++) {
    parts[0] += spell(binary[i]);
    if (binary[i] >= 0x20 && binary[i] <= 0x22 && i + 1 < binary.length) parts[1] += spell(binary[++i]);
  }
  return parts.join('~');
}

/** Embeds the binaries that are in `folder`. */
export function embedWasm(folder: string): Plugin {
  return {
    name: 'embed-wasm',
    setup: ({ onLoad }) =>
      onLoad({ filter: /\.wasm$/ }, ({ path }) => ({
        contents: encode(readFileSync(join(folder, basename(path)))),
        loader: 'text',
      })),
  };
}

/**
 * As it loads, the loader builds a TextDecoder, which jsdom lacks, and assigns to Object, which may
 * be frozen. Both serve its wrappers for managed objects, of which the kernel has none.
 */
const LOADER_EDITS: [RegExp, string][] = [
  [/^const utf16 = .*/m, ''],
  [/^Object\.hasOwn = [^}]*\};/m, ''],
  [/= postInstantiate\(extended, instance\)/g, '= instance.exports'],
];

export const tameLoader: Plugin = {
  name: 'tame-loader',
  setup: ({ onLoad }) =>
    onLoad({ filter: /@assemblyscript.loader.index\.js$/ }, ({ path }) => {
      let contents = readFileSync(path, 'utf8');
      for (const [pattern, replacement] of LOADER_EDITS) {
        if (contents.search(pattern) < 0) throw new Error(`The loader has changed, and no longer has ${pattern}.`);
        contents = contents.replace(pattern, replacement);
      }
      return { contents };
    }),
};
