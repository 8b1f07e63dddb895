// The page's form holds all of the camera's state, and the pointer only moves its sliders.

import { type Orbit, START } from '../picture/camera.js';

export function byId<T extends Element = HTMLElement>(id: string): T {
  return document.querySelector(`#${id}`) as T;
}

const form = byId<HTMLFormElement>('controls');
const stage = byId('stage');
const SLIDERS = ['yaw', 'pitch', 'distance', 'fov', 'near', 'far'] as const;

function field(name: string): HTMLInputElement {
  return form.elements.namedItem(name) as HTMLInputElement;
}

export function chosenEngine(): string {
  return field('engine').value;
}

export function resetOrbit(): void {
  for (const name of SLIDERS) field(name).valueAsNumber = START[name];
}

export function readOrbit(): Orbit {
  // The far plane is pushed along by the near one.
  field('far').valueAsNumber = Math.max(field('far').valueAsNumber, field('near').valueAsNumber + 0.1);
  const orbit = { ...START, flat: field('lens').value === 'orthographic' };
  for (const name of SLIDERS) {
    orbit[name] = field(name).valueAsNumber;
    (field(name).nextElementSibling as Element).textContent = orbit[name].toFixed(Number(field(name).max) > 10 ? 0 : 2);
  }
  return orbit;
}

/** Shows a message over the picture, with a bar if `progress` is given (NaN if unknown), or hides it. */
export function notify(message?: string, progress?: number): void {
  const bar = byId<HTMLProgressElement>('progress');
  byId('notice').hidden = message === undefined;
  byId('message').textContent = message ?? '';
  bar.hidden = progress === undefined;
  if (Number.isFinite(progress)) bar.value = progress as number;
  else bar.removeAttribute('value');
}

interface Listeners {
  change(): void;
  hover(x: number, y: number): void;
  lasso(polygon: number[]): void;
  open(file: File): void;
}

export function listen({ change, hover, lasso, open }: Listeners): void {
  let polygon: number[] | undefined;
  let last: PointerEvent | undefined;
  const outline = (corners: number[]): void => byId('outline').setAttribute('points', corners.join(' '));
  const moved = (): void => {
    outline([]);
    byId('marker').hidden = true;
    change();
  };
  const zoom = (factor: number): void => {
    field('distance').valueAsNumber *= factor;
    moved();
  };

  stage.onpointerdown = (event) => {
    if (!event.isPrimary) return;
    stage.setPointerCapture(event.pointerId);
    last = event;
    polygon = event.shiftKey || field('tool').value === 'lasso' ? [event.offsetX, event.offsetY] : undefined;
  };
  stage.onpointermove = (event) => {
    if (!event.isPrimary) return;
    if (!last) return hover(event.offsetX, event.offsetY);
    if (polygon) {
      polygon.push(event.offsetX, event.offsetY);
      return outline(polygon);
    }
    field('yaw').valueAsNumber = ((field('yaw').valueAsNumber - (event.x - last.x) * 0.4 + 900) % 360) - 180;
    field('pitch').valueAsNumber += (event.y - last.y) * 0.4;
    last = event;
    moved();
  };
  stage.onlostpointercapture = () => {
    if (polygon) lasso(polygon);
    last = polygon = undefined;
  };
  stage.onwheel = (event) => {
    event.preventDefault();
    zoom(1.1 ** Math.max(-1, Math.min(1, event.deltaY / 100)));
  };
  form.oninput = moved;
  new ResizeObserver(moved).observe(stage);

  const chooser = byId<HTMLInputElement>('file');
  chooser.onchange = () => {
    if (chooser.files?.[0]) open(chooser.files[0]);
    chooser.value = '';
  };
  document.ondragover = (event) => event.preventDefault();
  document.ondrop = (event) => {
    event.preventDefault();
    if (event.dataTransfer?.files[0]) open(event.dataTransfer.files[0]);
  };
}
