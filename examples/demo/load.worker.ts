// Reads a file, or makes the bunny, off the main thread.

import { makeBunny } from '../model/bunny.js';
import type { Model } from '../model/model.js';
import { readModel } from '../model/read.js';
import { coverSurface } from '../model/surface.js';
import { boundingSphere, type Sphere } from '../picture/camera.js';

export interface Loaded {
  /** The model's own vertices come first, and then any points added on its faces. */
  points: Float32Array | Float64Array;
  vertices: number;
  sphere: Sphere;
  up: number;
}

export type Report = { step: string; progress: number } | { error: string } | Loaded;

function report(message: Report): void {
  postMessage(message, { transfer: 'points' in message ? [message.points.buffer] : [] });
}

async function read(file: File): Promise<Model> {
  const reader = new FileReader();
  reader.onprogress = ({ loaded, total }) => report({ step: 'Reading', progress: loaded / total });
  await new Promise((resolve, reject) => {
    reader.onload = resolve;
    reader.onerror = () => reject(new Error('could not be read'));
    reader.readAsArrayBuffer(file);
  });
  report({ step: 'Parsing', progress: Number.NaN });
  return readModel(file.name, new Uint8Array(reader.result as ArrayBuffer));
}

self.onmessage = async ({ data: file }: MessageEvent<File | undefined>) => {
  try {
    const model = file ? await read(file) : makeBunny();
    const { positions, up } = model;
    report({ points: coverSurface(model), vertices: positions.length / 3, sphere: boundingSphere(positions), up });
  } catch (error) {
    report({ error: (error as Error).message });
  }
};
