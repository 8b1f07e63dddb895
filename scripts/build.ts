// Builds dist/: the kernel, then the bundles that embed it, then the types.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type BuildOptions, build, type Plugin } from 'esbuild';

const STAMP = 'build/stamp';
const TRANSFORM = './scripts/keep-blocks-apart.js';
const INPUTS = ['asconfig.json', 'package.json', 'tsconfig.json', 'tsconfig.build.json'];

/** Changes whenever an input does. */
function fingerprint(): string {
  const sources = ['assembly', 'bindings', 'scripts'].flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((file) => join(folder, file)),
  );
  return [...INPUTS, ...sources].map((file) => `${file} ${statSync(file).mtimeMs}`).join('\n');
}

/** Runs a tool in a plain Node. Imported here, the compiler's 14 MB would pass through tsx. */
async function runTool(script: string, ...args: string[]): Promise<void> {
  const [code] = await once(
    spawn(process.execPath, [`node_modules/${script}`, ...args], { stdio: ['ignore', 2, 2] }),
    'exit',
  );
  if (code !== 0) throw new Error(`${script} failed.`);
}

/** A byte in the form that bindings/runtime/kernel.ts decodes. */
function spell(byte: number): string {
  const value = (byte + 10) % 256;
  return ['', '|', '}'][Math.floor(value / 92)] + String.fromCharCode(32 + (value % 92));
}

const embedWasm: Plugin = {
  name: 'embed-wasm',
  setup: ({ onLoad }) =>
    onLoad({ filter: /\.wasm$/ }, ({ path }) => ({
      contents: Array.from(readFileSync(path), spell).join(''),
      loader: 'text',
    })),
};

/** The chunks have no side effects, and users' bundlers warn of an import that names nothing. */
function dropBareImports(): void {
  for (const file of readdirSync('dist').map((name) => join('dist', name))) {
    writeFileSync(file, readFileSync(file, 'utf8').replace(/^import "\.\/chunk-\w+\.js";\n/gm, ''));
  }
}

async function bundle(): Promise<void> {
  const common: BuildOptions = {
    bundle: true,
    format: 'esm',
    target: 'es2022',
    outdir: 'dist',
    plugins: [embedWasm],
    logLevel: 'warning',
  };
  await build({
    ...common,
    entryPoints: {
      index: 'bindings/index.ts',
      matrices: 'bindings/matrices/index.ts',
      pool: 'bindings/pool/web.ts',
      'pool.node': 'bindings/pool/node.ts',
      'worker.node': 'bindings/pool/worker/node.ts',
    },
    splitting: true,
    external: ['@assemblyscript/loader', 'node:*'],
  });
  dropBareImports();
  // These two hold the loader, since no import map reaches into a worker.
  await build({
    ...common,
    entryPoints: { worker: 'bindings/pool/worker/web.ts', standalone: 'bindings/standalone.ts' },
    minify: true,
    banner: { js: '/*! nearplane (MIT), with @assemblyscript/loader (Apache-2.0): see LOADER-LICENSE */' },
  });
  writeFileSync('dist/LOADER-LICENSE', readFileSync('node_modules/assemblyscript/LICENSE'));
}

const inputs = fingerprint();
if (!existsSync('dist') || !existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== inputs) {
  rmSync(STAMP, { force: true });
  rmSync('dist', { recursive: true, force: true });
  await Promise.all(
    ['release', 'shared'].map((target) =>
      runTool('assemblyscript/bin/asc.js', '--target', target, '--transform', TRANSFORM),
    ),
  );
  await bundle();
  await runTool('typescript/lib/tsc.js', '-p', 'tsconfig.build.json');
  writeFileSync(STAMP, inputs);
}
