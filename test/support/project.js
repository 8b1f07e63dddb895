// Empty projects outside the repository, to install the package in as a user would.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

const folders = [];
afterAll(() => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

export function writeFiles(folder, files) {
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);
}

/** A new folder that holds `files`, and is removed after this file's tests. */
export function scratchFolder(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'nearplane-')));
  folders.push(folder);
  writeFiles(folder, files);
  return folder;
}

/** Runs a command, and returns what it prints. An error holds that too. */
export function run(cwd, command, ...args) {
  // npm tells its scripts which project they are in, and a nested npm would believe it.
  const env = {
    ...process.env,
    npm_config_local_prefix: undefined,
    NODE_ENV: undefined,
    DENO_NO_UPDATE_CHECK: '1',
    DO_NOT_TRACK: '1',
  };
  try {
    return execFileSync(command, args, {
      cwd,
      env,
      encoding: 'utf8',
      timeout: 500_000,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

export function packTarball() {
  const folder = scratchFolder();
  return join(folder, JSON.parse(run('.', 'npm', 'pack', '--json', '--pack-destination', folder))[0].filename);
}

export function projectWith(dependency) {
  const folder = scratchFolder({ 'package.json': '{ "private": true, "type": "module" }' });
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', dependency);
  return folder;
}
