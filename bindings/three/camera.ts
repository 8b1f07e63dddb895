import type { Camera } from '../arguments/camera.js';
import { type CheckedViewport, readViewport, type Viewport, type ViewportLike } from '../arguments/viewport.js';
import { checkKeys, type Keys } from '../checks/slips.js';
import { object, positive, wrongType } from '../checks/values.js';
import { product } from '../matrices/algebra.js';
import { type Convention, WEBGL, WEBGPU } from '../matrices/convention.js';
import type { ThreeCamera, ThreeObject } from './types.js';
import { updateCamera, updateObject } from './world-matrices.js';

/** Where the picture is. Give either or both. */
export interface PlaceOptions {
  /** The renderer's canvas. Pixels are then its CSS pixels, as in a pointer event's `offsetX` and `offsetY`. */
  element?: { readonly clientWidth: number; readonly clientHeight: number };
  /** For a part of the canvas, or where there is no element, as in a worker. A `Vector4` counts from the bottom, as in three.js. */
  viewport?: ViewportLike;
}

/** Options of `fromThree`. */
export interface ThreeOptions extends PlaceOptions {
  /** The object whose own space the positions are in. Without it they are in world space. */
  object?: ThreeObject;
}

/** three.js's `WebGPUCoordinateSystem`. */
const WEBGPU_SYSTEM = 2001;
const KEYS: Keys = {
  reads: ['element', 'viewport', 'object'],
  synonyms: { canva: 'element', domelement: 'element', mesh: 'object' },
};

/** A canvas draws inside its padding, but `offsetX` counts from outside it. */
function viewportOf(element: NonNullable<PlaceOptions['element']>): Viewport {
  const width = positive('element.clientWidth', object('element', element, 'renderer.domElement').clientWidth);
  const height = positive('element.clientHeight', element.clientHeight);
  const style = (element as Partial<HTMLElement>).ownerDocument?.defaultView?.getComputedStyle(element as HTMLElement);
  const [x, y, right, bottom] = [style?.paddingLeft, style?.paddingTop, style?.paddingRight, style?.paddingBottom].map(
    (padding) => Number.parseFloat(padding ?? '') || 0,
  );
  return { x, y, width: width - x - right, height: height - y - bottom };
}

/** Pixels count from the top, as a pointer's do, so a box that counts from the bottom needs the canvas's height. */
function fromBottom({ x, y, width, height }: CheckedViewport, element: PlaceOptions['element']): Viewport {
  if (element !== undefined) {
    const { x: left = 0, y: top = 0, height: whole } = viewportOf(element);
    return { x: left + x, y: top + whole - y - height, width, height };
  }
  if (y === 0) return { x, y, width, height };
  throw new TypeError(
    `viewport is a Vector4 that starts ${y} pixels from the bottom of the canvas. Pass the canvas too, as element, or pass { x, y, width, height } counted from the top.`,
  );
}

export type WorldCamera = Camera & { viewProjection: Float64Array; convention: Convention };

export function cameraOf(camera: ThreeCamera, { element, viewport }: PlaceOptions): WorldCamera {
  if (!camera?.projectionMatrix || !camera.matrixWorldInverse) throw wrongType('camera', camera, 'a three.js camera');
  updateCamera(camera);
  // three.js reverses depth over 0..1 whichever API it draws with.
  const convention = camera.reversedDepth
    ? { ...WEBGPU, reversedZ: true }
    : camera.coordinateSystem === WEBGPU_SYSTEM
      ? WEBGPU
      : WEBGL;
  const result = { viewProjection: product(camera.projectionMatrix, camera.matrixWorldInverse), convention };
  if (viewport === undefined) return element === undefined ? result : { ...result, viewport: viewportOf(element) };
  if ((viewport as { isVector4?: boolean } | null)?.isVector4) {
    return { ...result, viewport: fromBottom(readViewport(viewport), element) };
  }
  const { up, ...box } = readViewport(viewport);
  return { ...result, viewport: { ...box, origin: up < 0 ? 'top-left' : 'bottom-left' } };
}

/** A three.js camera as it is now, with its convention. It updates the world matrices that it reads as a render would. */
export function fromThree(camera: ThreeCamera, options: ThreeOptions = {}): Camera & { viewProjection: Float64Array } {
  checkKeys('options', object('options', options, '{ element, object }'), KEYS);
  if ('clientWidth' in options) throw new TypeError('options is an element. Pass it as { element }.');
  const world = cameraOf(camera, options);
  if (options.object === undefined) return world;
  if (!options.object?.matrixWorld) throw wrongType('object', options.object, 'a three.js Object3D');
  updateObject(options.object);
  return { ...world, viewProjection: product(world.viewProjection, options.object.matrixWorld) };
}
