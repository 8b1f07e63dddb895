// The demo's use of nearplane: a depth map a frame, a pick under the pointer, and a lasso.

import { createMesh, type DepthMap, type Mesh } from 'nearplane';
import { createPool, type PoolMesh } from 'nearplane/pool';
import { type View, viewOf } from '../picture/camera.js';
import { emptyMap, plainDepthMap } from '../picture/plain.js';
import { dotSize, shade } from '../picture/shade.js';
import { byId, chosenEngine, listen, notify, readOrbit, resetOrbit } from './controls.js';
import { load } from './load.js';
import type { Loaded } from './load.worker.js';

interface Scene extends Loaded {
  /** The same points, on this thread and in the pool. */
  local: Mesh;
  pooled: PoolMesh;
  /** 1 for each point in the lasso. */
  selected: Uint8Array;
  /** Each engine's latest milliseconds a frame. */
  times: Record<string, number[]>;
}

const canvas = byId<HTMLCanvasElement>('picture');
const context = canvas.getContext('2d') as CanvasRenderingContext2D;
const pool = createPool();
let scene: Scene | undefined;
let image = new ImageData(1, 1);
let plainMap = emptyMap(1, 1);
/** Frames still to draw. A few follow each change, so that the time shown settles. */
let owed = 0;

const complain = (error: Error): void => notify(error.message);
const figure = (count: number): string => count.toLocaleString('en');

/** The camera, and the viewport in the pixels that the pointer moves in. */
function look({ sphere, up }: Scene, scale = 1): View & { viewport: { width: number; height: number } } {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.ceil(side / scale) || 1);
  return { ...viewOf(readOrbit(), sphere, up, width, height), viewport: { width, height } };
}

async function drawFrame(current: Scene): Promise<void> {
  const { points, local, pooled, selected, times } = current;
  const view = look(current, dotSize(local.count, canvas.clientWidth, canvas.clientHeight));
  const { matrix, viewport } = view;
  const { width, height } = viewport;
  if (image.width !== width || image.height !== height) {
    image = new ImageData(width, height);
    plainMap = emptyMap(width, height);
  }

  const engine = chosenEngine();
  const start = performance.now();
  let map: DepthMap;
  if (engine === 'js') map = plainDepthMap(points, matrix, width, height, plainMap);
  else if (engine === 'simd') map = local.depthMap(matrix, { viewport });
  else map = await pooled.depthMap(matrix, { viewport });
  times[engine] = [performance.now() - start, ...(times[engine] ?? []).slice(0, 8)];

  shade(map, width, view, image.data, selected);
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, viewport);
  context.putImageData(image, 0, 0);
  for (const name of ['js', 'simd', 'threads']) {
    const sorted = [...(times[name] ?? [])].sort((a, b) => a - b);
    byId(name).textContent = sorted.length > 0 ? `${sorted[sorted.length >> 1].toFixed(1)} ms` : '–';
  }
}

async function redraw(): Promise<void> {
  const idle = owed === 0;
  owed = 9;
  for (; idle && owed > 0; owed--) {
    await new Promise(requestAnimationFrame);
    if (scene) await drawFrame(scene).catch(complain);
  }
}

/** The pointer's latest place, while a pick is under way. */
let pointer: { x: number; y: number } | undefined;

async function hover(current: Scene, x: number, y: number): Promise<void> {
  const busy = pointer !== undefined;
  pointer = { x, y };
  if (busy) return;
  const { matrix, viewport } = look(current);
  const index = await current.pooled.pick(matrix, { viewport, x, y, radius: 4 });
  const latest = pointer;
  pointer = undefined;
  const position = Array.from(current.points.subarray(index * 3, index * 3 + 3), (value) => value.toFixed(2));
  const marker = byId('marker');
  marker.hidden = index < 0;
  marker.textContent = `#${index}   ${position.join(', ')}`;
  marker.style.translate = `${x}px ${y}px`;
  if (scene && (latest.x !== x || latest.y !== y)) await hover(scene, latest.x, latest.y);
}

async function lasso(current: Scene, polygon: number[]): Promise<void> {
  const { matrix, viewport } = look(current);
  const start = performance.now();
  const indices = polygon.length < 6 ? [] : await current.pooled.select(matrix, { viewport, polygon });
  const time = performance.now() - start;
  current.selected.fill(0);
  for (const index of indices) current.selected[index] = 1;
  byId('selection').textContent = `${figure(indices.length)} points selected in ${time.toFixed(1)} ms`;
  await redraw();
}

async function open(file?: File): Promise<void> {
  const name = file?.name ?? 'The Stanford bunny';
  const [loaded, workers] = await Promise.all([load(name, file), pool]);
  const { points, vertices } = loaded;
  const pooled = await workers.createMesh(points);
  const old = scene;
  scene = { ...loaded, local: createMesh(points), pooled, selected: new Uint8Array(pooled.count), times: {} };
  old?.local.dispose();
  void old?.pooled.dispose();

  const added = pooled.count > vertices ? ` and ${figure(pooled.count - vertices)} points on its faces` : '';
  byId('model').textContent = `${name}: ${figure(vertices)} vertices${added}`;
  byId('timing').textContent = `A frame's depth map. Threads: ${workers.threads}, in ${workers.mode} mode.`;
  byId('selection').textContent = 'Nothing selected';
  resetOrbit();
  notify();
  await redraw();
}

resetOrbit();
listen({
  change: redraw,
  hover: (x, y) => scene && hover(scene, x, y).catch(complain),
  lasso: (polygon) => scene && lasso(scene, polygon).catch(complain),
  open: (file) => open(file).catch(complain),
});
open().catch(complain);
