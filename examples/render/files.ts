// Reading the model and writing the results, with one line for whatever goes wrong.

import { closeSync, openSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, resolve } from 'node:path';
import type { Model } from '../model/model.js';
import { readModel } from '../model/read.js';

const SYSTEM_ERRORS: Record<string, string> = {
  ENOENT: 'does not exist',
  EISDIR: 'is a folder',
  EACCES: 'may not be opened',
  ERR_FS_FILE_TOO_LARGE: 'is larger than the limit of 2 GiB',
};
/** A read that has taken so many milliseconds shows its progress. */
const PATIENCE = 300;

/** npm runs a script in the project's folder, but paths are meant from where the user stands. */
export function userPath(path: string): string {
  return resolve(process.env.INIT_CWD ?? '.', path);
}

function causeOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return SYSTEM_ERRORS[code] ?? message;
}

function readSibling(file: string, path: string): Uint8Array {
  try {
    const full = resolve(dirname(userPath(file)), path);
    if (isAbsolute(path) || /^\w+:/.test(path) || !statSync(full).isFile()) throw new Error('is not a file beside it');
    return readFileSync(full);
  } catch (error) {
    throw new Error(`keeps its data in ${JSON.stringify(path)}, which ${causeOf(error)}`);
  }
}

export async function load(file: string): Promise<Model> {
  const start = performance.now();
  let shown = false;
  const progress = (part: number): void => {
    shown = process.stderr.isTTY && performance.now() - start > PATIENCE;
    if (shown) process.stderr.write(`\rReading: ${Math.floor(100 * part)}%\x1b[K`);
  };
  try {
    return await readModel(file, readFileSync(userPath(file)), {
      progress,
      sibling: async (path) => readSibling(file, path),
    });
  } catch (error) {
    throw new Error(`${file} ${causeOf(error)}`);
  } finally {
    if (shown) process.stderr.write('\r\x1b[K');
  }
}

/** Writes a file whole, or not at all. */
export function save(file: string, pieces: Iterable<string | Uint8Array>): void {
  const draft = `${userPath(file)}.${process.pid}`;
  try {
    const descriptor = openSync(draft, 'w');
    for (const piece of pieces) writeFileSync(descriptor, piece);
    closeSync(descriptor);
    renameSync(draft, userPath(file));
  } catch (error) {
    rmSync(draft, { force: true });
    throw new Error(`The place for ${file} ${causeOf(error)}`);
  }
}
