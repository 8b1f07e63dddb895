// Scenes whose answers follow from geometry.

import { identity, lookAt, perspective, product, scaling, translation } from 'nearplane';
import { createScene } from 'nearplane/scene';
import { createSurface } from 'nearplane/surface';
import { Matrix4, Plane, PlaneGeometry, SphereGeometry, Vector3 } from 'three';
import { describe, expect, test, vi } from 'vitest';
import { expectClose, expectSame } from '../support/assertions.js';
import { CAMERA, LENS, randomOf, VIEWPORT } from '../support/scenes.js';

const camera = { viewProjection: CAMERA, viewport: VIEWPORT };
const MIDDLE = { x: 501, y: 503 };
const SCREEN = { rect: { x: 0, y: 0, ...VIEWPORT } };
const SQUARE = [[-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0], { indices: [0, 1, 2, 0, 2, 3] }];
const at = (x, y, z, size = 1) => product(translation([x, y, z]), scaling([size, size, size]));

/** Instance 0 is 4 × 4 at z = -4, and instance 1 is 16 × 16 at z = -10. */
function twoWalls(options) {
  const scene = createScene();
  const square = scene.addGeometry(...SQUARE);
  const near = scene.addInstances(square, at(0, 0, -4, 2), options);
  scene.addInstances(square, at(0, 0, -10, 8));
  return { scene, square, near };
}

const LABEL = [0, 0, -7];
const answers = (scene, options) => [
  scene.pick(camera, { ...MIDDLE, ...options })?.instance,
  [...scene.visible(LABEL, camera, options)],
  [...scene.select(camera, { circle: { ...MIDDLE, radius: 20 }, visibleOnly: true, ...options })],
  scene.depthMap(camera, options).instance[503_501],
];

describe('options', () => {
  const [right, up] = [
    [1, 0, 0, -1],
    [0, 1, 0, -1],
  ];
  test.each([
    [{}, [0, [], [0], 0]],
    [{ pickable: false }, [undefined, [], [], 0]],
    [{ occludes: false }, [0, [0], [0, 1], 1]],
    [{ pickable: false, occludes: false }, [1, [0], [1], 1]],
    [{ clippingPlanes: [right] }, [1, [0], [1], 1]],
    [{ clippingPlanes: [new Plane(new Vector3(0, 0, -1), -5)] }, [1, [0], [1], 1]],
    [{ clippingPlanes: [right, up], clipIntersection: true }, [1, [0], [1], 1]],
    [{ clippingPlanes: [right, [0, 1, 0, 1]], clipIntersection: true }, [0, [], [0], 0]],
    [{ clippingPlanes: [[0, 0, -3, -12]] }, [0, [], [0], 0]],
  ])('%j', (options, expected) => {
    expect(answers(twoWalls(options).scene)).toEqual(expected);
    const { scene, near } = twoWalls({ pickable: false, clippingPlanes: [up] });
    scene.prepare();
    near.set({ pickable: true, clippingPlanes: null });
    near.set(options);
    expect(answers(scene)).toEqual(expected);
  });

  test("a query's planes apply to every instance, and to that query alone", () => {
    const { scene } = twoWalls();
    expect(answers(scene, { clippingPlanes: [[0, 0, -1, -5]] })).toEqual([1, [0], [1], 1]);
    expect(answers(scene)).toEqual([0, [], [0], 0]);
  });

  test('under a mirror, the outside stays the front', () => {
    const { scene, near } = twoWalls({ faces: 'front' });
    const picked = [
      [-2, 2, 2],
      [2, 2, -2],
      [-2, 2, -2],
      [2, 2, 0],
    ].map((scale) => {
      near.update(product(translation([0, 0, -4]), scaling(scale)));
      return scene.pick(camera, MIDDLE).instance;
    });
    expect(picked).toEqual([0, 1, 1, 0]);
  });

  test('an owner does not hide its point', () => {
    const { scene } = twoWalls();
    expect([...scene.visible([...LABEL, ...LABEL, ...LABEL, 0, 0, -20], camera, { owners: [-1, 0, 1, 0] })]).toEqual([
      1,
    ]);
  });
});

test('a point, or else a segment, wins a pick if nothing hides it', () => {
  const { scene, near } = twoWalls();
  const line = scene.addInstances(scene.addGeometry([-9, 0, -6, 3, 0, -2], { kind: 'segments' }));
  const points = scene.addInstances(scene.addGeometry([0, -0.024, -8, 0, 0, -4], { kind: 'points' }));
  expect(scene.pick(camera, MIDDLE)).toEqual({ instance: points.first, index: 1, depth: 4, point: [0, 0, -4] });
  expect(scene.pick(camera, { ...MIDDLE, radius: 2 }).instance).toBe(0);
  near.hide([1]);
  expect(scene.pick(camera, MIDDLE).index).toBe(0);
  points.remove();
  const hit = scene.pick(camera, { x: 500, y: 503 });
  expect(hit.instance).toBe(line.first);
  expectClose([...hit.point, hit.depth], [0, 0, -3, 3]);
});

test('a visible-only selection keeps the segments with a part that is seen', () => {
  const { scene } = twoWalls();
  // Behind the near wall, partly behind it, lying on it, and behind both.
  const lines = [
    [-1, 0, -7, 1, 0, -7],
    [0, 0, -7, 3.6, 0, -7],
    [-1, 1, -4, 1, 1, -4],
    [0, 0, -20, 15, 0, -20],
  ];
  scene.addInstances(scene.addGeometry(lines.flat(), { kind: 'segments' }));
  expect([...scene.selectPrimitives(camera, { ...SCREEN, visibleOnly: true })[2].indices]).toEqual([1, 2]);
});

test('snap gives the closest vertex that is not hidden', () => {
  const { scene, square } = twoWalls();
  scene.addInstances(square, at(2, 2, -8, 1.95));
  const found = scene.snap(camera, { x: 746, y: 254, radius: 10 });
  expect([found.instance, found.index]).toEqual([0, 2]);
  expectClose([found.x, found.y, found.depth, ...found.point], [750, 250, 4, 2, 2, -4]);
});

test('a millimetre part at UTM coordinates is exact', () => {
  const [x, y, z] = [665_187.522, 5_648_349.895, 241.768];
  const scene = createScene();
  scene.addInstances(
    scene.addGeometry(Float32Array.from(SQUARE[0]), SQUARE[1]),
    [-1, 0, 1].map((i) => at(x + 0.002 * i, y, z, 0.0005)),
  );
  const near = {
    viewport: VIEWPORT,
    viewProjection: product(
      perspective({ ...LENS, near: 0.001 }),
      lookAt({ eye: [x, y, z + 0.01], target: [x, y, z] }),
    ),
  };
  expect([574.9, 575.1, 624.9, 625.1].map((pixel) => scene.pick(near, { x: pixel, y: 500 })?.instance)).toEqual([
    undefined,
    2,
    2,
    undefined,
  ]);
  const row = scene.depthMap(near).instance.subarray(500_000, 501_000);
  expect([row.indexOf(2), row.lastIndexOf(2)]).toEqual([575, 624]);
});

test('a tie goes to the lower instance, in whatever order they were placed', () => {
  const scene = createScene();
  const square = scene.addGeometry(...SQUARE);
  const first = scene.addInstances(square, at(0, 0, -50));
  scene.addInstances(square, Array(99).fill(at(0, 0, -4)));
  scene.prepare();
  first.update(at(0, 0, -4));
  expect(scene.pick(camera, MIDDLE).instance).toBe(0);
  for (const width of [1000, 16]) {
    expect(new Set(scene.depthMap(CAMERA, { viewport: { width, height: width } }).instance)).toEqual(new Set([-1, 0]));
  }
});

test('the answers are those of one surface, at a size that takes several batches', () => {
  const random = randomOf(5);
  const { attributes, index } = new SphereGeometry(1, 40, 21);
  const [vertices, triangles] = [attributes.position.count, index.count / 3];
  const matrices = Array.from({ length: 800 }, () =>
    new Matrix4().makeRotationX(random(0, 3)).setPosition(random(-20, 20), random(-20, 20), random(-40, -15)),
  );
  const positions = new Float64Array(3 * vertices * matrices.length);
  const indices = new Uint32Array(3 * triangles * matrices.length);
  for (const [i, matrix] of matrices.entries()) {
    for (let v = 0; v < vertices; v++)
      new Vector3()
        .fromBufferAttribute(attributes.position, v)
        .applyMatrix4(matrix)
        .toArray(positions, 3 * (i * vertices + v));
    indices.set(
      Uint32Array.from(index.array, (each) => each + i * vertices),
      3 * i * triangles,
    );
  }
  const surface = createSurface(positions, indices);
  const scene = createScene();
  scene.addInstances(scene.addGeometry(attributes.position, { indices: index }), matrices);
  const numbered = (found) =>
    Uint32Array.from(
      found.flatMap(({ instance, indices: own }) => Array.from(own, (each) => instance * triangles + each)),
    );
  const differences = (a, b) => {
    const set = new Set(a);
    return a.length + b.length - 2 * b.filter((each) => set.has(each)).length;
  };

  const small = { viewProjection: CAMERA, viewport: { width: 250, height: 250 } };
  const circle = { x: 125, y: 125, radius: 160 };
  expectSame(numbered(scene.selectPrimitives(small, { circle })), surface.select(small, { circle }));
  for (const each of [small, camera]) {
    const seen = surface.select(each, { ...SCREEN, visibleOnly: true });
    expect(differences(numbered(scene.selectPrimitives(each, { ...SCREEN, visibleOnly: true })), seen)).toBeLessThan(
      seen.length / 2000,
    );
    expect([...scene.cull(each, { visibleOnly: true })]).toEqual([
      ...new Set(seen.map((triangle) => triangle / triangles)),
    ]);
  }
  expectSame(scene.visible(positions, camera), surface.visible(positions, camera));
  const [ours, merged] = [scene.depthMap(camera), surface.depthMap(camera)];
  expect(
    merged.index.filter((triangle, i) => triangle !== Math.max(-1, ours.instance[i] * triangles + ours.index[i]))
      .length,
  ).toBeLessThan(20);
});

/** A grid of 50 × 50 cells that fills the screen, with room for a square in each. */
function gridOf(scene, random) {
  const free = Array.from({ length: 2500 }, (_, cell) => cell);
  return {
    free,
    takeCell: () => free.splice(Math.floor(random(0, free.length)), 1)[0],
    matrixOf: (cell) => at((cell % 50) - 24.5, 24.5 - Math.floor(cell / 50), -25, 0.4),
    pickedIn: (cell) => scene.pick(camera, { x: 20 * (cell % 50) + 11, y: 20 * Math.floor(cell / 50) + 9 })?.instance,
  };
}

test('instances that keep moving, coming and going are still found', () => {
  const random = randomOf(3);
  const scene = createScene();
  const square = scene.addGeometry(...SQUARE);
  const { free, takeCell, matrixOf, pickedIn } = gridOf(scene, random);
  const add = (cell = takeCell()) => ({ cell, handle: scene.addInstances(square, matrixOf(cell)) });
  const live = Array.from({ length: 1000 }, () => add());
  for (let round = 0; round < 3000; round++) {
    const [part] = live.splice(Math.floor(random(0, live.length)), 1);
    const old = part.cell;
    part.cell = takeCell();
    if (round % 3 === 0) part.handle.remove();
    else part.handle.update(matrixOf(part.cell));
    live.push(round % 3 === 0 ? add(part.cell) : part, ...(round % 5 === 0 ? [add()] : []));
    free.push(old);
    expect([old, live.at(-1).cell, live[0].cell].map(pickedIn)).toEqual([
      undefined,
      live.at(-1).handle.first,
      live[0].handle.first,
    ]);
  }
  expect([scene.count, scene.cull(camera).length]).toEqual([live.length, live.length]);
});

test.each([3, 100, 400])('instances that jump %i at a time are each found once, at their new places', (batch) => {
  const random = randomOf(5);
  const scene = createScene();
  const { free, takeCell, matrixOf, pickedIn } = gridOf(scene, random);
  const cells = Array.from({ length: 1000 }, takeCell);
  const squares = scene.addInstances(scene.addGeometry(...SQUARE), cells.map(matrixOf));
  for (let round = 0; round < 200; round++) {
    // A large batch comes after small ones, which have left their marks on the tree.
    for (let left = round % 4 === 3 ? batch : Math.min(batch, 100); left > 0; left--) {
      const moved = Math.floor(random(0, cells.length));
      free.push(cells[moved]);
      cells[moved] = takeCell();
      squares.update(matrixOf(cells[moved]), moved);
    }
    expect(pickedIn(cells[round])).toBe(round);
    if (round % 7 !== 6) continue;
    const found = scene.selectPrimitives(camera, { rect: { x: 0, y: 0, width: 1000, height: 100 } });
    expect(found.map(({ instance }) => instance)).toEqual(cells.flatMap((each, i) => (each < 250 ? i : [])));
  }
});

test('a geometry is right through any order of small and large updates, queries and `prepare`', () => {
  const random = randomOf(4);
  const { attributes, index } = new PlaneGeometry(8, 8, 30, 30).translate(0, 0, -5);
  const positions = attributes.position.array;
  const scene = createScene();
  const grid = scene.addGeometry(positions, { indices: index });
  scene.addInstances(grid);
  for (let round = 0; round < 60; round++) {
    if (round === 0 || random() < 0.2) scene.prepare();
    const vertex = Math.floor(random(0, 861));
    for (let left = Math.floor(random(0, 3)); left > 0; left--)
      grid.update(positions.subarray(3 * vertex, 3 * vertex + (random() < 0.5 ? 3 : 300)), vertex);
    for (let left = Math.floor(random(0, 7)); left > 0; left--) scene.pick(camera, MIDDLE);
    // One vertex goes far out to the side, and comes back.
    grid.update([4.9, 0, -5], vertex);
    const users = Array.from(index.array).flatMap((each, corner) => (each === vertex ? Math.floor(corner / 3) : []));
    expect([...scene.selectPrimitives(camera, { circle: { x: 990, y: 500, radius: 2 } })[0].indices]).toEqual(users);
    grid.update(positions.subarray(3 * vertex, 3 * vertex + 3), vertex);
  }
});

test('a face that lies in a clipping plane through the origin is kept', () => {
  const random = randomOf(6);
  const view = { viewport: VIEWPORT, viewProjection: product(CAMERA, translation([0, 0, -5])) };
  for (let round = 0; round < 50; round++) {
    const turn = new Matrix4().makeRotationAxis(
      new Vector3(random(-1, 1), random(-1, 1), 0.3).normalize(),
      random(0, 1),
    );
    const scene = createScene();
    scene.addInstances(scene.addGeometry(...SQUARE), turn, { clippingPlanes: [[...turn.elements.slice(8, 11), 0]] });
    expect([scene.pick(view, { x: 500.01, y: 500.02 })?.instance, scene.visible([1e-4, 0, -3], view).length]).toEqual([
      0, 0,
    ]);
    scene.dispose();
  }
});

test('`out` is filled, and without it a depth map lasts until the next', () => {
  const { scene } = twoWalls();
  const list = new Uint32Array(2);
  expect(scene.cull(camera, { out: list })).toBe(list);
  expect([...list]).toEqual([0, 1]);
  const viewport = { width: 3, height: 1 };
  const out = { depth: new Float32Array(3), instance: new Int32Array(3), index: new Int32Array(3) };
  const own = scene.depthMap(CAMERA, { viewport });
  expect(scene.depthMap(CAMERA, { viewport, out })).toBe(out);
  scene.dispose();
  expect(own).toEqual(out);
  expectClose([...out.instance, ...out.depth], [1, 0, 1, 10, 4, 10], 1e-5);
});

describe('bad input', () => {
  const transposed = new Matrix4().makeTranslation(1, 2, 3).transpose();
  test.each([
    [({ scene }) => scene.addGeometry([0, 0, 0], { kind: 'lines' }), /kind is 'lines'/],
    [({ scene }) => scene.addGeometry([0, 0, 0], { kind: 'segments' }), /multiple of 2/],
    [({ scene }) => scene.addGeometry([0, 0, 0], { kind: 'points', indices: [0, 1] }), /indices\[1\] is 1/],
    [({ scene }) => scene.addGeometry(SQUARE[0], [0, 1, 2]), /options is an Array.*indices/],
    [({ scene }) => scene.addInstances({}), /geometry is an object/],
    [({ square }) => createScene().addInstances(square), /another scene/],
    [({ scene, square }) => scene.addInstances(square, new Float32Array(17)), /matrices.length is 17/],
    [({ scene, square }) => scene.addInstances(square, [identity(), transposed]), /Matrix 1 .* 1, 2, 3, 1.*transpose/],
    [({ scene, square }) => scene.addInstances(square, Array(16).fill('1')), /matrices\[0\] is '1'/],
    [({ scene, square }) => scene.addInstances(square, identity(), { faces: 'back' }), /faces is 'back'/],
    [({ scene, square }) => scene.addInstances(square, new Float32Array(16 * 10_000_000)), /limit is 10000000/],
    [({ near }) => near.update({ array: new Float32Array(48), itemSize: 3 }), /itemSize is 3/],
    [({ near }) => near.update(transposed), /must be affine/],
    [({ near }) => near.update(identity(), 1), /only 1 instances/],
    [({ near }) => near.hide([1, 1]), /flags.length is 2/],
    [({ near }) => near.set({ pickable: false, clippingPlanes: Array(9).fill([0, 0, 1, 0]) }), /at most 8/],
    [({ near }) => near.set({ clippingPlanes: [0, 0, 1, 0] }), /clippingPlanes\[0\] is 0/],
    [({ near }) => near.set({ clippingPlanes: [[0, 0, NaN, 0]] }), /clippingPlanes\[0\]\[2\] is NaN/],
    [({ square }) => square.remove(), /still has 2 instances/],
    [({ square }) => square.update([0, 0, 0], 4), /geometry has only 4/],
    [({ scene }) => scene.snap(camera, MIDDLE), /radius is undefined/],
    [({ scene }) => scene.cull(CAMERA, { visibleOnly: true }), /viewport is undefined/],
    [({ scene }) => scene.cull(camera, { out: new Uint32Array(1) }), /out.length is 1/],
    [({ scene }) => scene.visible(LABEL, camera, { owners: [0.5] }), /owners\[0\] is 0.5/],
  ])('%s is refused, and changes nothing', (call, message) => {
    const walls = twoWalls();
    expect(() => call(walls)).toThrow(message);
    expect([walls.scene.count, ...answers(walls.scene)]).toEqual([2, 0, [], [0], 0]);
  });

  test('what is removed or disposed says so', () => {
    const { scene, square, near } = twoWalls();
    near.remove();
    near.remove();
    expect(() => near.update(identity())).toThrow(/have been removed/);
    scene.dispose();
    square.remove();
    expect(() => square.update([])).toThrow(/scene is disposed/);
    expect(() => scene.addInstances(square)).toThrow(/scene is disposed/);
  });

  test('a misspelt option is warned of', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    twoWalls({ occlude: false });
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/occlude is ignored. Write occludes/)]]);
    warn.mockRestore();
  });
});
