// Builds dist/: the kernel, then the bundles that embed it, then the types.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type BuildOptions, build, type Plugin } from 'esbuild';

const STAMP = 'build/stamp';
const KERNEL_STAMP = 'build/kernel-stamp';
/** Each is an entry in assembly/, and takes what it needs of the same pieces. */
const KERNELS = ['kernel', 'surface'];
const INPUTS = ['asconfig.json', 'package.json', 'tsconfig.json', 'tsconfig.build.json'];

/** Changes whenever an input does. */
function fingerprint(files: string[], folders: string[]): string {
  const sources = folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((file) => join(folder, file)),
  );
  return [...files, ...sources].map((file) => `${file} ${statSync(file).mtimeMs}`).join('\n');
}

function isStamped(stamp: string, inputs: string): boolean {
  return existsSync(stamp) && readFileSync(stamp, 'utf8') === inputs;
}

/** Runs a script in a plain Node. */
async function runTool(script: string, ...args: string[]): Promise<void> {
  const [code] = await once(spawn(process.execPath, [script, ...args], { stdio: ['ignore', 2, 2] }), 'exit');
  if (code !== 0) throw new Error(`${script} failed.`);
}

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

const embedWasm: Plugin = {
  name: 'embed-wasm',
  setup: ({ onLoad }) =>
    onLoad({ filter: /\.wasm$/ }, ({ path }) => ({ contents: encode(readFileSync(path)), loader: 'text' })),
};

/**
 * As it loads, the loader builds a TextDecoder, which jsdom lacks, and assigns to Object, which may
 * be frozen. Both serve its wrappers for managed objects, of which the kernel has none.
 */
const LOADER_EDITS: [RegExp, string][] = [
  [/^const utf16 = .*/m, ''],
  [/^Object\.hasOwn = [^}]*\};/m, ''],
  [/= postInstantiate\(extended, instance\)/g, '= instance.exports'],
];

const tameLoader: Plugin = {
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

/** The chunks have no side effects, and users' bundlers warn of an import that names nothing. */
function dropBareImports(): void {
  for (const file of readdirSync('dist').map((name) => join('dist', name))) {
    writeFileSync(file, readFileSync(file, 'utf8').replace(/^import "\.\/chunk-\w+\.js";\n/gm, ''));
  }
}

const ENTRIES = {
  index: 'bindings/index.ts',
  matrices: 'bindings/matrices/index.ts',
  surface: 'bindings/surface/index.ts',
  three: 'bindings/three/index.ts',
  'pool.node': 'bindings/pool/node.ts',
  'worker.node': 'bindings/pool/worker/node.ts',
};

async function bundle(): Promise<void> {
  const common: BuildOptions = {
    bundle: true,
    format: 'esm',
    target: 'es2022',
    outdir: 'dist',
    plugins: [embedWasm, tameLoader],
    external: ['node:*'],
    logLevel: 'warning',
  };
  await build({ ...common, entryPoints: { ...ENTRIES, pool: 'bindings/pool/web.ts' }, splitting: true });
  dropBareImports();
  await build({
    ...common,
    entryPoints: ENTRIES,
    format: 'cjs',
    platform: 'node',
    outExtension: { '.js': '.cjs' },
    define: { 'import.meta.url': 'moduleUrl' },
    inject: ['scripts/module-url.js'],
  });
  // These two stand alone, since no import map reaches into a worker.
  await build({
    ...common,
    entryPoints: { worker: 'bindings/pool/worker/web.ts', standalone: 'bindings/standalone.ts' },
    minify: true,
    banner: { js: '/*! nearplane (MIT), with @assemblyscript/loader (Apache-2.0): see LOADER-LICENSE */' },
  });
  writeFileSync('dist/LOADER-LICENSE', readFileSync('node_modules/assemblyscript/LICENSE'));
}

async function emitTypes(): Promise<void> {
  await runTool('node_modules/typescript/lib/tsc.js', '-p', 'tsconfig.build.json');
  // The same files again, in a folder that tells TypeScript that they are CommonJS.
  cpSync('dist/types', 'dist/types-cjs', { recursive: true });
  writeFileSync('dist/types-cjs/package.json', '{ "type": "commonjs" }\n');
}

const inputs = fingerprint(INPUTS, ['assembly', 'bindings', 'scripts']);
if (!existsSync('dist') || !isStamped(STAMP, inputs)) {
  rmSync(STAMP, { force: true });
  rmSync('dist', { recursive: true, force: true });
  // The kernels take most of the time, and change least.
  const kernelInputs = fingerprint(['asconfig.json', 'package.json'], ['assembly', 'scripts']);
  if (!isStamped(KERNEL_STAMP, kernelInputs)) {
    rmSync(KERNEL_STAMP, { force: true });
    await Promise.all(KERNELS.map((name) => runTool('scripts/compile-kernel.js', name)));
    writeFileSync(KERNEL_STAMP, kernelInputs);
  }
  await bundle();
  await emitTypes();
  writeFileSync(STAMP, inputs);
}
