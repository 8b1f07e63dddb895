// `nearplane/three`: cameras and scenes of three.js. It imports nothing from three.js.

export { fromThree, type ThreeOptions } from './camera.js';
export { createSelector } from './selector.js';
export type { Selection, Selector, SelectorHit, SelectorPickOptions, SelectorSelectOptions } from './selector-types.js';
export type { ThreeCamera, ThreeObject } from './types.js';
