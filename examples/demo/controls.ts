// The page's form, which holds all of the camera's state, and its notice.

import { type Orbit, START } from '../picture/camera.js';

export function byId<T extends Element = HTMLElement>(id: string): T {
  return document.querySelector(`#${id}`) as T;
}

export const form = byId<HTMLFormElement>('controls');
const SLIDERS = ['yaw', 'pitch', 'distance', 'fov', 'near'] as const;
/** An error is shown for so many milliseconds. */
const ERROR_TIME = 6000;

export function field(name: string): HTMLInputElement {
  return form.elements.namedItem(name) as HTMLInputElement;
}

export function setOrbit(orbit: Partial<Orbit>): void {
  for (const [name, value] of Object.entries(orbit)) field(name).value = String(value);
}

export function readOrbit(): Orbit {
  const orbit = { ...START, lens: field('lens').value as Orbit['lens'] };
  for (const name of SLIDERS) {
    orbit[name] = field(name).valueAsNumber;
    (field(name).nextElementSibling as Element).textContent =
      Number(field(name).max) > 10 ? `${Math.round(orbit[name])}°` : orbit[name].toFixed(2);
  }
  return orbit;
}

let expiry: ReturnType<typeof setTimeout> | undefined;

/** Shows a message over the picture, with a bar if `progress` is given (NaN if unknown), or hides it. */
export function notify(message?: string, progress?: number): void {
  const bar = byId<HTMLProgressElement>('progress');
  clearTimeout(expiry);
  byId('notice').hidden = message === undefined;
  byId('message').textContent = message ?? '';
  bar.hidden = progress === undefined;
  if (Number.isFinite(progress)) bar.value = progress as number;
  else bar.removeAttribute('value');
}

export function complain({ message }: Error): void {
  notify(message);
  expiry = setTimeout(() => notify(), ERROR_TIME);
}
