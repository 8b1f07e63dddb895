// Reads a user's file, by its name. An error's message finishes the sentence "The file …".

import { readGltf } from './formats/gltf.js';
import { readKitti } from './formats/kitti.js';
import { readLas } from './formats/las.js';
import { readObj } from './formats/obj.js';
import { readPcd } from './formats/pcd.js';
import { readPly } from './formats/ply.js';
import { readStl } from './formats/stl.js';
import { readTable } from './formats/table.js';
import type { Model } from './model.js';
import type { Source } from './source.js';

const READERS: [RegExp, (source: Source) => Model | Promise<Model>][] = [
  [/\.ply$/, readPly],
  [/\.obj$/, readObj],
  [/\.stl$/, readStl],
  [/\.pcd$/, readPcd],
  [/\.(glb|gltf)$/, readGltf],
  [/\.la[sz]$/, readLas],
  [/\.(xyz|csv|tsv|txt|pts|asc)$/, readTable],
  [/\.bin$/, readKitti],
];

export const FORMATS = 'PLY, OBJ, STL, PCD, GLB, glTF, LAS, LAZ, XYZ, CSV or KITTI .bin';

/** The most that a gzipped file may unzip to. */
export const MAX_UNZIPPED = 2 ** 30;

export interface ReadOptions extends Partial<Omit<Source, 'bytes'>> {
  maxUnzipped?: number;
}

async function gunzip(bytes: Uint8Array, limit: number): Promise<Uint8Array> {
  const reader = new Blob([bytes as Uint8Array<ArrayBuffer>])
    .stream()
    .pipeThrough(new DecompressionStream('gzip'))
    .getReader();
  const next = (): ReturnType<typeof reader.read> =>
    reader.read().catch(() => {
      throw new Error('is cut off or damaged: it cannot be unzipped');
    });
  const tooLarge = new Error(`unzips to more than the limit of ${Math.round(limit / 2 ** 20)} MiB. Unzip it first`);
  const pieces: Uint8Array[] = [];
  let length = 0;
  for (let piece = await next(); !piece.done; piece = await next()) {
    length += piece.value.length;
    if (length > limit) {
      await reader.cancel();
      throw tooLarge;
    }
    pieces.push(piece.value);
  }
  const whole = new Uint8Array(length);
  for (const piece of pieces.reverse()) {
    length -= piece.length;
    whole.set(piece, length);
  }
  return whole;
}

async function noSibling(path: string): Promise<never> {
  throw new Error(`keeps its data in ${JSON.stringify(path)}, which cannot be read from here. Save it as a GLB file`);
}

export async function readModel(name: string, given: Uint8Array, options: ReadOptions = {}): Promise<Model> {
  const { progress = () => {}, sibling = noSibling, maxUnzipped = MAX_UNZIPPED } = options;
  const plainName = name.toLowerCase().replace(/\.gz$/, '');
  const read = READERS.find(([pattern]) => pattern.test(plainName))?.[1];
  if (!read) throw new Error(`is not named as a ${FORMATS} file`);
  // A browser may have unzipped it and kept the name.
  const bytes = given[0] === 0x1f && given[1] === 0x8b && given[2] === 8 ? await gunzip(given, maxUnzipped) : given;
  if (bytes.length === 0) throw new Error('is empty');
  return read({ bytes, progress, sibling });
}
