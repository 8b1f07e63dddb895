// A camera's lens.

import { choice, finite, object, wrongNumber, wrongType } from '../checks/values.js';

/**
 * What `calibratedCamera` adds to a matrix: how the real image differs from that matrix's. Treat it
 * as opaque. Its intrinsics take the distorted image to NDC.
 */
export interface Lens {
  model: 'radial-tangential' | 'fisheye' | 'equirectangular';
  /** In OpenCV's order. */
  distortion: number[];
  fx: number;
  fy: number;
  cx: number;
  cy: number;
  skew: number;
}

/** By `LensModel`, from 1. */
export const MODELS: readonly Lens['model'][] = ['radial-tangential', 'fisheye', 'equirectangular'];
const COUNTS = [[4, 5, 8, 12], [4], [0]];

/** The coefficients, or none if all are 0. */
export function readDistortion(model: Lens['model'], distortion: ArrayLike<number>): number[] {
  const counts = COUNTS[choice('model', model, MODELS)];
  if (typeof distortion?.length !== 'number') throw wrongType('distortion', distortion, 'an array of numbers');
  const numbers = Array.from(distortion, (value, i) => finite(`distortion[${i}]`, value));
  if (numbers.every((value) => value === 0)) return [];
  if (counts.includes(numbers.length)) return numbers;
  throw wrongNumber('distortion.length', numbers.length, `${counts.join(' or ')} for the model '${model}'`);
}

export function readLens(lens: Lens): Lens {
  const { model, distortion } = object('camera.lens', lens, 'the one that calibratedCamera gives');
  for (const name of ['fx', 'fy', 'cx', 'cy', 'skew'] as const) finite(`camera.lens.${name}`, lens[name]);
  return { ...lens, distortion: readDistortion(model, distortion) };
}
