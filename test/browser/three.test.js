// The three.js example at a pixel ratio of 2, against three.js's own Raycaster.

import { PerspectiveCamera, Raycaster, Vector2, Vector3 } from 'three';
import * as vite from 'vite';
import { describe, expect, test } from 'vitest';
import { anchors, scene } from '../../examples/three/scene.js';
import { BROWSERS } from '../../scripts/browsers.js';
import { expectClose } from '../support/assertions.js';
import { drag, hostedByVite, useBrowsers, waitForText } from '../support/browsers.js';

const open = useBrowsers(true);
const [width, height] = [720, 480];
const camera = new PerspectiveCamera(45, width / height, 0.1, 100);
camera.position.set(2, 2.5, 9);
camera.lookAt(0, 0, 0);
camera.updateMatrixWorld();
scene.updateMatrixWorld();
const [knot, boxes, floor] = scene.children;

function pixelOf(point) {
  const { x, y } = point.clone().project(camera);
  return [((x + 1) * width) / 2, ((1 - y) * height) / 2];
}

function castAt(x, y) {
  const raycaster = new Raycaster();
  raycaster.setFromCamera(new Vector2((2 * x) / width - 1, 1 - (2 * y) / height), camera);
  return raycaster.intersectObjects([knot, boxes])[0];
}

const isSeen = (point) => !(castAt(...pixelOf(point))?.distance < 0.999 * point.distanceTo(camera.position));

async function openExample(browser) {
  const url = await hostedByVite(vite, { root: 'examples/three' });
  const page = await open(browser, url, (tab) => tab.setViewport({ width, height, deviceScaleFactor: 2 }));
  await page.waitForFunction((pixels) => document.querySelector('canvas').width === pixels, {}, 2 * width);
  return page;
}

describe.each(BROWSERS)('in %s', (browser) => {
  test('hovering names what a Raycaster hits', async () => {
    const page = await openExample(browser);
    const found = new Set();
    for (let x = 130; x < 620; x += 47) {
      for (let y = 140; y < 440; y += 49) {
        await page.mouse.move(x, y);
        const text = await page.$eval('#hover', (it) => new Promise(requestAnimationFrame).then(() => it.textContent));
        const [, name, index] = /: (\w+) (\d+)/.exec(text) ?? [];
        const hit = castAt(x, y);
        found.add(name);
        if (name === 'floor') {
          const vertex = new Vector3().fromBufferAttribute(floor.geometry.attributes.position, Number(index));
          expectClose(pixelOf(vertex), [x, y], 5);
          expect(isSeen(vertex)).toBe(true);
        } else {
          expect([name, index], `at ${x}, ${y}`).toEqual([
            hit?.object.name,
            hit && `${hit.instanceId ?? hit.faceIndex}`,
          ]);
        }
      }
    }
    expect(found).toEqual(new Set([undefined, 'knot', 'boxes', 'floor']));
  });

  test('labels stand on their points, and hide where a Raycaster is stopped', async () => {
    const page = await openExample(browser);
    const labels = await page.$$eval('#labels > *', (all) => all.map((it) => [!it.hidden, it.style.translate]));
    expect(labels.map(([shown]) => shown)).toEqual(anchors.map(isSeen));
    expect(anchors.map(isSeen)).toContain(false);
    expectClose(
      labels.flatMap(([, place]) => place.split(' ').map(Number.parseFloat)),
      anchors.flatMap(pixelOf),
      0.01,
    );
  });

  test('a lasso takes the points that a Raycaster can reach', async () => {
    const page = await openExample(browser);
    const [left, top, right, bottom] = [330, 320, 400, 345];
    await page.keyboard.down('Shift');
    await drag(page, [left, top, right, top, right, bottom, left, bottom]);
    const { position } = floor.geometry.attributes;
    const inside = Array.from({ length: position.count }, (_, i) =>
      new Vector3().fromBufferAttribute(position, i),
    ).filter((point) => {
      const [x, y] = pixelOf(point);
      return x >= left && x <= right && y >= top && y <= bottom;
    });
    const seen = inside.filter(isSeen).length;
    expect(seen).toBeLessThan(inside.length - 10);
    expectClose([Number(await waitForText(page, '#selection', /(\d+) of floor/))], [seen], 1);
  });
});
