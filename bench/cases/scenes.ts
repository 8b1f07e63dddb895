// Scenes and the three.js selector, against three.js and three-mesh-bvh.

import { product } from 'nearplane';
import { createScene, type Scene } from 'nearplane/scene';
import { createSelector } from 'nearplane/three';
import * as three from 'three';
import { CENTER } from 'three-mesh-bvh';
import type { Cursor } from '../baselines/bvh.js';
import { hoverByBvh, hoverByRaycaster, lassoByBvh, objectBvh, visibleByBvh } from '../baselines/object-bvh.js';
import { agree } from '../harness/agreement.js';
import { type Case, type Keep, type Platform, sizeName } from '../harness/case.js';
import { type Contender, type Contest, measure } from '../harness/measure.js';
import { type Assembly, assemblyOf, boxes, knots, pointsOn, sceneOf, separateMeshes } from '../scenes/assemblies.js';
import { cloud, seeded, VIEWPORT as viewport } from '../scenes/cloud.js';
import { cursorsOn } from '../scenes/cursors.js';

const RING = Float64Array.from({ length: 2 * 64 }, (_, i) => {
  const angle = (2 * Math.PI * (i >> 1)) / 64;
  return i & 1 ? viewport.height / 2 + 300 * Math.sin(angle) : viewport.width / 2 + 300 * Math.cos(angle);
});

const matrixOf = ({ camera }: Assembly): Float64Array => product(camera.projectionMatrix, camera.matrixWorldInverse);
const samePoint = (a: number[], b: number[]): boolean => Math.hypot(...a.map((value, i) => value - b[i])) < 1e-4;

/** A contender that hovers over 256 places in turn. */
function hovering(name: string, assembly: Assembly, hover: (cursor: Cursor) => unknown, baseline = false): Contender {
  const next = cursorsOn(pointsOn(assembly, 600), matrixOf(assembly));
  return { name, baseline, run: () => hover(next()) };
}

function pickerOf(scene: Scene, assembly: Assembly): (cursor: Cursor) => unknown {
  const matrix = matrixOf(assembly);
  return ({ x, y }) => scene.pick(matrix, { viewport, x, y })?.point;
}

function selectorPick(name: string, assembly: Assembly, keep: Keep, autoUpdate: boolean): Contender {
  const selector = keep(createSelector(assembly.root, { autoUpdate }));
  return hovering(name, assembly, ({ x, y }) => selector.pick(assembly.camera, { viewport, x, y })?.point);
}

const CONTESTS: Record<string, (assembly: Assembly, keep: Keep) => Contest> = {
  hover: (assembly, keep) => ({
    contenders: [
      hovering('ObjectBVH', assembly, hoverByBvh(objectBvh(assembly), assembly), true),
      hovering('scene', assembly, pickerOf(keep(sceneOf(assembly)), assembly)),
      selectorPick('selector, autoUpdate off', assembly, keep, false),
    ],
    same: samePoint,
  }),
  'hover that sees every change': (assembly, keep) => ({
    contenders: [
      hovering('Raycaster', assembly, hoverByRaycaster(assembly), true),
      selectorPick('selector', assembly, keep, true),
    ],
    same: samePoint,
  }),
  '1,000 labels'(assembly, keep) {
    const [points, matrix, scene] = [pointsOn(assembly, 1000), matrixOf(assembly), keep(sceneOf(assembly))];
    const selector = keep(createSelector(assembly.root, { autoUpdate: false }));
    return {
      contenders: [
        { name: 'ObjectBVH', baseline: true, run: visibleByBvh(objectBvh(assembly), assembly, points) },
        { name: 'scene', run: () => scene.visible(points, matrix) },
        { name: 'selector, autoUpdate off', run: () => selector.visible(points, assembly.camera) },
      ],
      same: (a: Uint32Array, b: Uint32Array) => agree(a, b, 1e-2),
    };
  },
  lasso(assembly, keep) {
    const [matrix, scene, selector] = [
      matrixOf(assembly),
      keep(sceneOf(assembly)),
      keep(createSelector(assembly.root)),
    ];
    const twoSided = keep(sceneOf(assembly, 'both'));
    const [all, seen] = [false, true].map((visibleOnly) => ({ viewport, polygon: RING, visibleOnly }));
    return {
      contenders: [
        { name: 'ObjectBVH', baseline: true, run: lassoByBvh(objectBvh(assembly), assembly, matrix, RING) },
        { name: 'scene', run: () => twoSided.select(matrix, all) },
        { name: 'scene, front faces', apart: true, run: () => scene.select(matrix, all) },
        { name: 'scene, visibleOnly', apart: true, run: () => scene.select(matrix, seen) },
        { name: "selector's select", apart: true, run: () => selector.select(assembly.camera, all) },
        { name: "selector's select, visibleOnly", apart: true, run: () => selector.select(assembly.camera, seen) },
      ],
      same: (a: Uint32Array, b: Uint32Array) => agree(a, b, 2e-3),
    };
  },
};

/** Each gives a new model, since three-mesh-bvh changes the one that it is given. */
const MODELS: Record<string, (platform: Platform) => Promise<Assembly | undefined>> = {
  '20k meshes': async () => separateMeshes(20_000),
  '100k boxes': async () => boxes(100_000),
  '5k knots': async () => knots(5000),
  'a file': async (platform) => platform.assembly?.(),
};

/** Until an `InstancedMesh`'s matrices have been flagged once, a selector compares them all in every call. */
function neverFlagged(keep: Keep): Contest {
  const assembly = boxes(100_000);
  (assembly.meshes[0] as three.InstancedMesh).instanceMatrix.version = 0;
  return CONTESTS['hover that sees every change'](assembly, keep);
}

function firstHover(): Contest {
  const assembly = separateMeshes(20_000);
  // No contender leaves anything behind for the next one's garbage collections to go through.
  const byBvh = (cursor: Cursor): unknown => {
    const point = hoverByBvh(objectBvh(assembly, CENTER), assembly)(cursor);
    for (const { geometry } of assembly.meshes) geometry.boundsTree = undefined;
    return point;
  };
  const once = <T extends { dispose(): void }>(made: T, hover: (made: T) => unknown): unknown => {
    const point = hover(made);
    made.dispose();
    return point;
  };
  return {
    contenders: [
      hovering('ObjectBVH', assembly, byBvh, true),
      hovering('scene', assembly, (cursor) => once(sceneOf(assembly), (scene) => pickerOf(scene, assembly)(cursor))),
      hovering('selector', assembly, ({ x, y }) =>
        once(createSelector(assembly.root), (selector) => selector.pick(assembly.camera, { viewport, x, y })?.point),
      ),
    ],
    same: samePoint,
  };
}

/** A call is so many frames that it includes the new sorts of the tree, which a median of single frames would leave out. */
const FRAMES = 1000;

function moving(keep: Keep): Contest {
  const assembly = boxes(100_000);
  const size = new three.Box3().setFromObject(assembly.root).getSize(new three.Vector3()).toArray();
  const { geometry, instanceMatrix } = assembly.meshes[0] as three.InstancedMesh;
  // A number from `seeded` follows from the one before it, so with one source an instance would keep going to the same place.
  const [choose, random] = [seeded(), seeded()];
  function mover(name: string, move?: (matrix: Float32Array) => void): Contender {
    const [scene, matrices, matrix] = [keep(createScene()), instanceMatrix.array.slice(), new Float32Array(16)];
    const instances = scene.addInstances(
      scene.addGeometry(geometry.attributes.position, { indices: geometry.index }),
      matrices,
    );
    const pick = pickerOf(scene, assembly);
    const hover = (cursor: Cursor): unknown => {
      for (let left = move ? 100 : 0; left > 0; left--) {
        const instance = Math.floor(choose() * instances.count);
        for (let i = 0; i < 16; i++) matrix[i] = matrices[16 * instance + i];
        move?.(matrix);
        instances.update(matrix, instance);
      }
      return pick(cursor);
    };
    const frame = hovering(name, assembly, hover).run;
    const run = (): void => {
      for (let i = 0; i < FRAMES; i++) frame();
    };
    return { name, run, baseline: !move, unchecked: true };
  }
  return {
    contenders: [
      mover('scene pick'),
      mover('scene, 100 moved by their size', (matrix) => {
        for (let i = 12; i < 15; i++) matrix[i] += 2 * random() - 1;
      }),
      mover('scene, 100 moved anywhere', (matrix) => {
        for (let i = 12; i < 15; i++) matrix[i] = size[i - 12] * random();
      }),
    ],
  };
}

function growthOfPick(keep: Keep): Contest {
  const contenders = [1e5, 1e6].map((count): Contender => {
    const assembly = boxes(count);
    const pick = pickerOf(keep(sceneOf(assembly)), assembly);
    return { ...hovering(`scene, ${sizeName(count)}`, assembly, pick, count === 1e5), unchecked: true };
  });
  return { contenders };
}

/** One small scene after another would get the same memory again, which no first build does. */
function growthOfBuild(): Contest {
  const contenders = [10, 1].map((scenes): Contender => {
    const assembly = boxes(1e6 / scenes);
    const run = (): void => {
      const built = Array.from({ length: scenes }, () => sceneOf(assembly));
      for (const scene of built) scene.prepare();
      for (const scene of built) scene.dispose();
    };
    return {
      name: scenes === 1 ? 'one scene of 1M' : 'ten scenes of 100k',
      baseline: scenes === 10,
      unchecked: true,
      run,
    };
  });
  return { contenders };
}

/** These have no peer that gives the same answer. `cull` is set beside the nearest thing that three.js has. */
function otherCalls(keep: Keep): Contest {
  const assembly = boxes(100_000);
  const mesh = assembly.meshes[0] as three.InstancedMesh;
  const [matrix, scene] = [matrixOf(assembly), keep(sceneOf(assembly))];
  const frustum = new three.Frustum().setFromProjectionMatrix(new three.Matrix4().fromArray(matrix));
  const [sphere, out] = [new three.Sphere(undefined, Math.sqrt(0.75)), new Uint32Array(mesh.count)];
  const cullSpheres = (): number => {
    let found = 0;
    for (let i = 0; i < mesh.count; i++) {
      sphere.center.fromArray(mesh.instanceMatrix.array, 16 * i + 12);
      if (frustum.intersectsSphere(sphere)) out[found++] = i;
    }
    return found;
  };
  const contenders: Contender[] = [
    { name: 'three.js Frustum, by spheres', baseline: true, run: cullSpheres },
    { name: 'scene cull', run: () => scene.cull(matrix, { out }) },
    { name: 'scene cull, visibleOnly', run: () => scene.cull(matrix, { viewport, visibleOnly: true, out }) },
    { name: 'scene depthMap', run: () => scene.depthMap(matrix, { viewport }) },
    { name: 'scene selectPrimitives', run: () => scene.selectPrimitives(matrix, { viewport, polygon: RING }) },
    hovering('scene snap', assembly, ({ x, y }) => scene.snap(matrix, { viewport, x, y, radius: 10 })),
  ];
  return { contenders: contenders.map((each, i) => ({ ...each, unchecked: true, apart: i > 1 })) };
}

function brushOverPoints(keep: Keep): Contest {
  const geometry = new three.BufferGeometry().setAttribute(
    'position',
    new three.BufferAttribute(cloud(new Float32Array(3e6)), 3),
  );
  const contenders = [false, true].map((withBox): Contender => {
    const { root, camera } = assemblyOf(new three.Points(geometry));
    if (withBox) root.add(new three.Mesh(new three.BoxGeometry(0.2, 0.2, 0.2)).translateX(1));
    const selector = keep(createSelector(root));
    const options = { viewport, circle: { x: 900, y: 540, radius: 20 }, visibleOnly: true };
    return {
      name: withBox ? 'selector, with a box elsewhere' : 'selector',
      baseline: !withBox,
      run: () => selector.select(camera, options)[0].indices,
    };
  });
  return { contenders };
}

export const SCENE_CASES: Case[] = [
  ...Object.entries(CONTESTS).flatMap(([name, contest]) =>
    Object.entries(MODELS).map(
      ([model, make]): Case => ({
        title: `scene ${name}, ${model}`,
        async run(keep, platform) {
          const assembly = await make(platform);
          return assembly && measure(contest(assembly, keep));
        },
      }),
    ),
  ),
  { title: 'scene hover with no needsUpdate yet, 100k boxes', run: (keep) => measure(neverFlagged(keep)) },
  { title: 'scene first hover, 20k meshes', run: () => measure(firstHover()) },
  { title: 'scene moves, 1,000 frames of 100k boxes', run: (keep) => measure(moving(keep)) },
  { title: 'scene growth of a pick', run: (keep) => measure(growthOfPick(keep)) },
  { title: 'scene growth of a build', run: () => measure(growthOfBuild()) },
  { title: 'scene other calls, 100k boxes', run: (keep) => measure(otherCalls(keep)) },
  { title: 'scene visibleOnly brush, 1M points', run: (keep) => measure(brushOverPoints(keep)) },
];
