// What is near the camera gives the same answers, however much else lies far away.

import fc from 'fast-check';
import { translation } from 'nearplane';
import { createScene } from 'nearplane/scene';
import { createSurface } from 'nearplane/surface';
import { expect, test } from 'vitest';
import { forAll } from '../support/assertions.js';
import { anyConvention, anySeed, randomCamera, randomOf } from '../support/scenes.js';

const viewport = { width: 64, height: 64 };
const NEAR_TRIANGLES = 24;

const ARBITRARIES = {
  seed: anySeed,
  convention: anyConvention,
  lens: fc.constantFrom({ fovY: 1, aspect: 1 }, { width: 8, height: 8 }),
  distance: fc.constantFrom(1e9, 1e12, 1e15, 1e20, 1e29),
  Type: fc.constantFrom(Float32Array, Float64Array),
};

/** Triangles in view, and more than as many that are far behind the camera and to one side. */
function modelOf({ seed, convention, lens, distance, Type }) {
  const random = randomOf(seed);
  const { matrix, at } = randomCamera(random, [3, -2, 5], { ...lens, near: 1, far: 100, convention });
  const inView = () => at(random(-0.9, 0.9), random(-0.9, 0.9), random(5, 10));
  const side = at(1, 1, -5).map((value, axis) => value - [3, -2, 5][axis]);
  const farAway = () => side.map((step) => distance * step * random(0.099, 0.1));
  return {
    random,
    camera: { viewProjection: matrix, convention, viewport },
    near: Type.from(Array.from({ length: 3 * NEAR_TRIANGLES }, inView).flat()),
    far: Type.from(Array.from({ length: 9 * NEAR_TRIANGLES }, farAway).flat()),
    points: Array.from({ length: 300 }, inView),
  };
}

function answersOf(model, camera, points) {
  const circle = { x: 30, y: 34, radius: 14 };
  const select = (options) =>
    model.selectPrimitives
      ? model.selectPrimitives(camera, options).map(({ indices }) => [...indices])
      : [...model.select(camera, options)];
  const hits = Array.from({ length: 30 }, (_, i) => model.pick(camera, { x: 5.1 + 1.8 * i, y: 20.3 + 0.7 * i }));
  return {
    hits: hits.map((hit) => hit && [hit.triangle ?? hit.index, hit.depth.toPrecision(6)]),
    visible: [...model.visible(points, camera)],
    few: [...model.visible(points.slice(0, 5), camera)],
    touching: select({ circle }),
    seen: select({ circle, visibleOnly: true }),
    snapped: model.snap?.(camera, circle)?.index,
    drawn: [...model.depthMap(camera).index],
  };
}

function sceneOf(...parts) {
  const scene = createScene();
  for (const [positions, matrices] of parts) scene.addInstances(scene.addGeometry(positions), matrices);
  return scene;
}

const joined = (near, far) => near.constructor.from([...near, ...far]);

test.each([
  ['a surface', ({ near, far }) => [createSurface(near), createSurface(joined(near, far))]],
  ['a geometry', ({ near, far }) => [sceneOf([near]), sceneOf([joined(near, far)])]],
  [
    'a scene',
    ({ near, far }) => {
      const places = [0, 3, 6, 9].map((first) => translation(far.slice(first, first + 3)));
      return [sceneOf([near]), sceneOf([near], [near, places])];
    },
  ],
])('distant triangles change no answer about the near ones of %s', (_, build) => {
  forAll(
    ARBITRARIES,
    (values) => {
      const model = modelOf(values);
      const models = build(model);
      const [alone, together] = models.map((each) => answersOf(each, model.camera, model.points));
      expect(alone.hits.some(Boolean)).toBe(true);
      expect(together).toEqual(alone);
      for (const each of models) each.dispose();
    },
    40,
  );
});

test.each([1e6, 1e12, 1e20, 1e29])('a small near triangle hides a point %d behind it', (distance) => {
  const random = randomOf(5);
  const { matrix, at } = randomCamera(random, [3, -2, 5], { fovY: 1, aspect: 1, near: 1, far: Infinity });
  const corners = [at(-0.1, -0.1, 2), at(0.1, -0.1, 2), at(0, 0.1, 2)];
  // Every other point is behind it. Few points are traced, and many are put in a grid.
  for (const length of [2, 2000]) {
    const points = Array.from({ length }, (_, i) =>
      at(random(-0.02, 0.02) + (i % 2) / 2, random(-0.02, 0.02), distance),
    );
    const beside = points.map((_, i) => i).filter((i) => i % 2);
    for (const model of [createSurface(corners), sceneOf([corners])]) {
      expect([...model.visible(points, matrix)]).toEqual(beside);
    }
  }
});
