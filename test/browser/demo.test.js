// The demo, used as a visitor would, against three.js's camera and a plain float64 test.

import { Box3, OrthographicCamera, PerspectiveCamera, Spherical, Vector3 } from 'three';
import * as vite from 'vite';
import { describe, expect, test } from 'vitest';
import { makeBunny } from '../../examples/model/bunny.js';
import { BROWSERS } from '../../scripts/browsers.js';
import { hostedByVite, useBrowsers } from '../support/browsers.js';
import { inPolygon } from '../support/reference.js';

const open = useBrowsers();
const { positions } = makeBunny();
const RADIANS = Math.PI / 180;
const LASSO = [250, 150, 520, 130, 400, 290, 560, 430, 230, 400];
const TRIANGLE = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n';

async function openDemo(browser, mode, viewport = { width: 1100, height: 640 }) {
  const url = await hostedByVite(vite, { root: 'examples/demo', mode });
  const page = await open(browser, url, (tab) => tab.setViewport(viewport));
  await page.waitForSelector('#notice[hidden]');
  return page;
}

const choose = (page, value) => page.click(`label:has([value=${value}])`);

async function waitForText(page, id, pattern) {
  const find = (id, source) => new RegExp(source).exec(document.getElementById(id).textContent)?.at(-1);
  return (await page.waitForFunction(find, {}, id, pattern.source)).jsonValue();
}

async function drag(page, path) {
  for (let i = 0; i < path.length; i += 2) {
    await page.mouse.move(path[i], path[i + 1]);
    if (i === 0) await page.mouse.down();
  }
  await page.mouse.up();
}

/** What the controls show, and a function from a vertex's index to its pixel, or null if unseen. */
async function cameraOf(page) {
  const settings = await page.evaluate(() => Object.fromEntries(new FormData(document.forms[0])));
  const { width, height } = await (await page.$('#stage')).boundingBox();
  const point = new Vector3();
  const centre = new Box3().setFromArray(positions).getCenter(new Vector3());
  let radius = 0;
  for (let i = 0; i < positions.length; i += 3) {
    radius = Math.max(radius, point.fromArray(positions, i).distanceTo(centre));
  }
  const [distance, near, far] = [settings.distance, settings.near, settings.far].map((radii) => radii * radius);
  const top = distance * Math.tan((settings.fov * RADIANS) / 2);
  const right = (top * width) / height;
  const camera =
    settings.lens === 'perspective'
      ? new PerspectiveCamera(Number(settings.fov), width / height, near, far)
      : new OrthographicCamera(-right, right, top, -top, near, far);
  const place = new Spherical(distance, (90 - settings.pitch) * RADIANS, settings.yaw * RADIANS);
  camera.position.setFromSpherical(place).add(centre);
  camera.lookAt(centre);
  camera.updateMatrixWorld();
  const pixelOf = (index) => {
    const { x, y, z } = point.fromArray(positions, index * 3).project(camera);
    return Math.abs(z) > 1 ? null : [((x + 1) * width) / 2, ((1 - y) * height) / 2];
  };
  return { settings, pixelOf };
}

function drop(page, name, text) {
  return page.evaluate(
    (name, text) => {
      const event = new Event('drop', { bubbles: true, cancelable: true });
      document.body.dispatchEvent(Object.assign(event, { dataTransfer: { files: [new File([text], name)] } }));
      return document.getElementById('progress').checkVisibility();
    },
    name,
    text,
  );
}

describe.each(BROWSERS)('in %s', (browser) => {
  test.each([
    ['shared', 'development', 'perspective'],
    ['transfer', 'plain', 'orthographic'],
  ])('orbit, zoom, pick and lasso, in %s mode (%s, %s)', async (poolMode, mode, lens) => {
    const page = await openDemo(browser, mode);
    expect(await waitForText(page, 'timing', /(\w+) mode/)).toBe(poolMode);
    await choose(page, lens);
    await page.$eval('[name=far]', (far) => Object.assign(far, { value: '3.3' }));
    await drag(page, [300, 300, 350, 310, 400, 325]);
    await page.mouse.wheel({ deltaY: -200 });
    await page.waitForFunction(() => document.forms[0].distance.value < 3.3);
    const { settings, pixelOf } = await cameraOf(page);
    expect([settings.yaw, settings.pitch].map(Math.round)).toEqual([25 - 40, 20 + 10]);

    await page.mouse.move(385, 380);
    const [x, y] = pixelOf(Number(await waitForText(page, 'marker', /#(\d+)/)));
    expect(Math.hypot(x - 385, y - 380)).toBeLessThan(4.01);

    await choose(page, 'lasso');
    await drag(page, LASSO);
    const selected = Number((await waitForText(page, 'selection', /([\d,]+) points/)).replaceAll(',', ''));
    let expected = 0;
    for (let index = 0; index < positions.length / 3; index++) {
      const pixel = pixelOf(index);
      if (pixel && inPolygon(LASSO, ...pixel)) expected++;
    }
    expect(expected).toBeGreaterThan(100_000);
    // Vertices within float32's rounding of the lasso or the far plane may fall either way.
    expect(Math.abs(selected - expected)).toBeLessThanOrEqual(10);
  });

  test('each engine draws the same picture, and shows its time', async () => {
    const page = await openDemo(browser, 'development');
    const drawn = [];
    for (const engine of ['threads', 'js', 'simd']) {
      await choose(page, engine);
      expect(Number(await waitForText(page, engine, /([\d.]+) ms/))).toBeGreaterThan(0);
      drawn.push(
        await page.$eval('#picture', (canvas) => {
          const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
          return data.reduce((sum, value) => sum + value, 0);
        }),
      );
    }
    expect(drawn[0]).toBeGreaterThan(5e7);
    expect(Math.abs(drawn[1] / drawn[0] - 1)).toBeLessThan(1e-4);
    expect(drawn[2]).toBe(drawn[0]);
  });

  test('on a phone, a bad file gets a message and leaves the model, and a good one replaces it', async () => {
    const page = await openDemo(browser, 'plain', { width: 390, height: 800 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
    await drop(page, 'cut.obj', TRIANGLE.slice(0, -3));
    expect(await waitForText(page, 'message', /^cut.obj .*/)).toBe('cut.obj is cut off: its last line is incomplete.');
    expect(await waitForText(page, 'model', /.+/)).toMatch(/bunny/);
    const showsProgress = await drop(page, 'triangle.obj', TRIANGLE);
    expect(showsProgress).toBe(true);
    expect(await waitForText(page, 'model', /triangle.obj: (\d+) vertices/)).toBe('3');
  });
});
