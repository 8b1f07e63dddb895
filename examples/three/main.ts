// `npm run demo:three`: hover, lasso and labels over a three.js scene.

import { project } from 'nearplane';
import { createSelector, fromThree } from 'nearplane/three';
import { PerspectiveCamera, WebGLRenderer } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { anchors, highlight, scene } from './scene.js';

const find = <T extends Element>(selector: string): T => document.querySelector(selector) as T;
const element = find<HTMLCanvasElement>('canvas');
const renderer = new WebGLRenderer({ canvas: element, alpha: true, antialias: true });
const camera = new PerspectiveCamera(45, 1, 0.1, 100);
camera.position.set(2, 2.5, 9);
const controls = new OrbitControls(camera, element);
const labels = anchors.map((_, i) =>
  find('#labels').appendChild(Object.assign(document.createElement('span'), { textContent: `Box ${3 * i}` })),
);

const selector = createSelector(scene);

function hover({ offsetX: x, offsetY: y }: PointerEvent): void {
  const hit = selector.pick(camera, { element, x, y });
  find('#hover').textContent = hit ? `Under the pointer: ${hit.object.name} ${hit.index}` : '';
}

function lasso(polygon: number[]): void {
  const selections = selector.select(camera, { element, polygon, visibleOnly: true });
  find('#selection').textContent =
    `Selected: ${selections.map(({ object, indices }) => `${indices.length} of ${object.name}`).join(', ') || 'nothing'}`;
  highlight(selections);
}

function placeLabels(): void {
  const shown = selector.visible(anchors, camera);
  const pixels = project(anchors, fromThree(camera, { element }), { format: 'xy' });
  for (const [i, label] of labels.entries()) {
    label.hidden = !shown.includes(i);
    label.style.translate = `${pixels[2 * i]}px ${pixels[2 * i + 1]}px`;
  }
}

function render(): void {
  renderer.render(scene, camera);
  placeLabels();
}

let polygon: number[] | undefined;
// Before the controls hear of it, so that a lasso does not move the camera.
addEventListener(
  'pointerdown',
  ({ shiftKey, offsetX, offsetY }) => {
    polygon = shiftKey ? [offsetX, offsetY] : undefined;
    controls.enabled = !polygon;
  },
  { capture: true },
);
element.onpointermove = (event) => {
  polygon?.push(event.offsetX, event.offsetY);
  find('polygon').setAttribute('points', polygon?.join(' ') ?? '');
  hover(event);
};
window.onpointerup = () => {
  if (polygon) lasso(polygon);
  polygon = undefined;
  controls.enabled = true;
  render();
};
controls.addEventListener('change', render);
highlight([]);
new ResizeObserver(() => {
  renderer.setPixelRatio(devicePixelRatio);
  renderer.setSize(element.clientWidth, element.clientHeight, false);
  camera.aspect = element.clientWidth / element.clientHeight;
  camera.updateProjectionMatrix();
  render();
}).observe(element);
