// Mouse, pen and fingers. They only move the form's sliders, and report hovers and lassos.

import { byId, field } from './controls.js';

interface Listeners {
  moved(): void;
  /** A finger needs a wider `radius` than a mouse. */
  hover(x: number, y: number, radius: number): void;
  lasso(polygon: number[], visibleOnly: boolean): void;
}

/** A press that strays less than so many pixels is a tap. */
const TAP = 6;

export function outline(corners: number[]): void {
  byId('outline').setAttribute('points', corners.join(' '));
}

export function listenToPointer({ moved, hover, lasso }: Listeners): void {
  const stage = byId('stage');
  const pressed = new Map<number, PointerEvent>();
  let polygon: number[] | undefined;
  let tap: PointerEvent | undefined;

  const zoom = (factor: number): void => {
    // The offset lets a camera at the model's centre get away from it.
    field('distance').valueAsNumber = (field('distance').valueAsNumber + 0.05) * factor - 0.05;
    moved();
  };
  const spread = (): number => {
    const [a, b] = pressed.values();
    return Math.hypot(a.x - b.x, a.y - b.y) || 1;
  };

  stage.onpointerdown = (event) => {
    stage.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, event);
    tap = pressed.size === 1 ? event : undefined;
    polygon = tap && (event.shiftKey || field('tool').value !== 'orbit') ? [event.offsetX, event.offsetY] : undefined;
  };
  stage.onpointermove = (event) => {
    const last = pressed.get(event.pointerId);
    if (!last) return hover(event.offsetX, event.offsetY, 8);
    if (tap && Math.hypot(event.x - tap.x, event.y - tap.y) < TAP) return;
    tap = undefined;
    const before = pressed.size > 1 ? spread() : 0;
    pressed.set(event.pointerId, event);
    if (before) return zoom(before / spread());
    if (polygon) {
      polygon.push(event.offsetX, event.offsetY);
      return outline(polygon);
    }
    field('yaw').valueAsNumber = ((field('yaw').valueAsNumber - (event.x - last.x) * 0.4 + 900) % 360) - 180;
    field('pitch').valueAsNumber += (event.y - last.y) * 0.4;
    moved();
  };
  stage.onpointerup = stage.onpointercancel = (event) => {
    if (!pressed.delete(event.pointerId)) return;
    if (polygon) lasso(polygon, field('tool').value !== 'lasso');
    if (tap) hover(event.offsetX, event.offsetY, event.pointerType === 'touch' ? 20 : 8);
    tap = polygon = undefined;
  };
  stage.onwheel = (event) => {
    event.preventDefault();
    zoom(1.1 ** Math.max(-1, Math.min(1, event.deltaY / 100)));
  };
}
