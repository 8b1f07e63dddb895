// `npm start [-- model [picture.png]]`: projects a model, times that beside pure JS, and draws it.

import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { encode } from 'fast-png';
import { createMesh } from 'nearplane';
import { projectLoop } from '../../bench/baselines/transforms.js';
import { makeBunny } from '../model/bunny.js';
import type { Model } from '../model/model.js';
import { readModel } from '../model/read.js';
import { coverSurface } from '../model/surface.js';
import { boundingSphere, START, viewOf } from '../picture/camera.js';
import { emptyMap, plainDepthMap } from '../picture/plain.js';
import { dotSize, shade } from '../picture/shade.js';

const SIDE = 840;
const BACKGROUND = [13, 17, 28];
const SYSTEM_ERRORS: Record<string, string> = {
  ENOENT: 'does not exist',
  EISDIR: 'is a folder',
  EACCES: 'may not be opened',
};

/** npm runs a script in the project's folder, but paths are meant from where the user stands. */
function userPath(path: string): string {
  return resolve(process.env.INIT_CWD ?? '.', path);
}

function fail(subject: string, error: unknown): never {
  const { code = '', message } = error as NodeJS.ErrnoException;
  console.error(`${subject} ${SYSTEM_ERRORS[code] ?? message}.`);
  process.exit(1);
}

function load(file: string): Model {
  try {
    return readModel(file, readFileSync(userPath(file)));
  } catch (error) {
    fail(file, error);
  }
}

/** Writes the pixels over the background, each `dot` wide. */
function save(file: string, rgba: Uint8ClampedArray, side: number, dot: number): void {
  const width = side * dot;
  const data = new Uint8Array(width * width * 3).map((_, i) => {
    const pixel = Math.floor(i / 3);
    const at = (Math.floor(pixel / width / dot) * side + Math.floor((pixel % width) / dot)) * 4;
    return rgba[at + 3] ? rgba[at + (i % 3)] : BACKGROUND[i % 3];
  });
  const draft = `${userPath(file)}.${process.pid}`;
  try {
    writeFileSync(draft, encode({ width, height: width, channels: 3, data }));
    renameSync(draft, userPath(file));
  } catch (error) {
    rmSync(draft, { force: true });
    fail(`The place for ${file}`, error);
  }
}

/** Prints the median time of each, after a warm-up. */
function race(job: string, simd: () => unknown, plain: () => unknown): void {
  const [fast, slow] = [simd, plain].map((run) => {
    const times = Array.from({ length: 25 }, () => {
      const start = performance.now();
      run();
      return performance.now() - start;
    });
    return times.slice(10).sort((a, b) => a - b)[7];
  });
  const ratio = (slow / fast).toFixed(1);
  console.log(`  ${job}  WASM SIMD ${fast.toPrecision(3)} ms, pure JS ${slow.toPrecision(3)} ms: ${ratio}× the speed`);
}

const [file, picture = 'nearplane.png'] = process.argv.slice(2);
if (!/\.png$/i.test(picture)) fail(picture, new Error('is the picture to write, so its name must end in .png'));
const model = file === undefined ? makeBunny() : load(file);
const points = coverSurface(model);
const mesh = createMesh(points);

const vertices = model.positions.length / 3;
const added = mesh.count > vertices ? `, and ${(mesh.count - vertices).toLocaleString('en')} points on its faces` : '';
console.log(`${file ?? 'The Stanford bunny'}: ${vertices.toLocaleString('en')} vertices${added}`);

const dot = dotSize(mesh.count, SIDE, SIDE);
const side = Math.floor(SIDE / dot);
const viewport = { width: side, height: side };
const view = viewOf(START, boundingSphere(model.positions), model.up, side, side);
const { matrix } = view;

const plainProject = projectLoop(points, 3, new Float32Array(points.length));
const plainMap = emptyMap(side, side);
race(
  'project ',
  () => mesh.project(matrix),
  () => plainProject(matrix),
);
race(
  'depthMap',
  () => mesh.depthMap(matrix, { viewport }),
  () => plainDepthMap(points, matrix, side, side, plainMap),
);

const rgba = new Uint8ClampedArray(side * side * 4);
shade(mesh.depthMap(matrix, { viewport }), side, view, rgba);
save(picture, rgba, side, dot);
console.log(`Wrote ${picture}`);
