// Random sequences of calls on meshes and surfaces that share memories. Each result is checked, and so is every
// earlier one that should still be intact.

import * as checked from './checked.js';
import {
  chance,
  countOf,
  oneOf,
  pointCall,
  positionsOf,
  rearranged,
  straightCamera,
  surfaceCall,
  trianglesOf,
  whole,
} from './inputs.js';
import { assertSame, copyOf, latest } from './judge.js';

const STEPS = 25;

/** What a mesh or a surface should hold, and the views that it has given, each with a copy. */
class Subject {
  views = new Map();

  constructor(handle, positions) {
    this.handle = handle;
    this.positions = positions.slice();
  }

  keep(name, view) {
    this.views.set(name, { view, copy: copyOf(view) });
  }

  assertIntact() {
    for (const [name, { view, copy }] of this.views) assertSame(view, copy, `an earlier ${name}`);
  }

  async update(random) {
    const total = this.positions.length / 3;
    const count = oneOf(random, [Math.min(total, 1), total >> 8, total >> 1, total]);
    const first = whole(random, 0, total - count);
    const positions = positionsOf(random, count);
    this.positions.set(positions, 3 * first);
    await this.handle.update(rearranged(random, positions), first);
  }

  prepare() {
    return this.handle.prepare();
  }
}

class MeshSubject extends Subject {
  flags = null;

  assertIntact() {
    super.assertIntact();
    if (this.handle?.positions) assertSame(this.handle.positions, this.positions, 'positions');
  }

  async hide(random) {
    const share = oneOf(random, [0.01, 0.5, 1]);
    this.flags = chance(random, 0.2)
      ? null
      : Uint8Array.from({ length: this.handle.count }, () => chance(random, share));
    await this.handle.hide(this.flags);
  }

  /** The one-shot call is the reference, since the other properties judge that by float64. */
  async query(random) {
    const camera = straightCamera(random);
    const [name, options] = pointCall(random, camera);
    const flags = name === 'project' || name === 'classify' ? null : this.flags;
    const shown = this.positions.map((value, i) => (flags?.[Math.floor(i / 3)] ? NaN : value));
    latest.call = { name, positions: shown, camera, options };
    const expected = checked[name](shown, camera, options);
    const takesOut = expected instanceof Uint32Array && chance(random, 0.3);
    const out = takesOut ? new Uint32Array(this.handle.count) : undefined;
    const result = await this.handle[name](camera, { ...options, out });
    assertSame(result, expected, name);
    this.keep(name, result);
  }
}

class SurfaceSubject extends Subject {
  constructor(positions, indices) {
    super(checked.createSurface(positions, indices), positions);
    this.indices = indices;
  }

  query(random) {
    const camera = straightCamera(random);
    const [name, before, options] = surfaceCall(random, camera);
    // A map this large does not fit beside the surface, which has to move.
    if (name === 'depthMap' && this.indices.length < 30 && chance(random, 0.03))
      options.viewport = { width: 3000, height: 2400 };
    latest.call = { name, positions: this.positions, indices: this.indices, before, camera, options };
    const fresh = checked.createSurface(this.positions, this.indices);
    const result = this.handle[name](...before, camera, options);
    assertSame(result, fresh[name](...before, camera, options), name);
    fresh.dispose();
    this.views.delete(name);
    if (!options.viewport) this.keep(name, result);
  }
}

async function create(random, pool) {
  if (!pool && chance(random, 0.35)) {
    const vertices = oneOf(random, [3, 40, 514]);
    return new SurfaceSubject(positionsOf(random, vertices), trianglesOf(random, vertices, oneOf(random, [1, 9, 130])));
  }
  const positions = positionsOf(
    random,
    pool && chance(random, 0.3) ? whole(random, 32_769, 40_000) : countOf(random, 0.2),
  );
  const handle = await (pool ?? checked).createMesh(rearranged(random, positions), { static: chance(random, 0.5) });
  return new MeshSubject(handle, positions);
}

async function runSequence(random, pool) {
  const live = [];
  /** Those that were dropped without `dispose`, whose views must stay as they are. */
  const dropped = [];
  for (let step = 0; step < STEPS; step++) {
    const subject = oneOf(random, live);
    const action = oneOf(random, ['create', 'update', 'hide', 'prepare', 'query', 'query', 'query', 'query', 'end']);
    if (!subject || action === 'create') {
      live.push(await create(random, pool));
    } else if (action === 'end') {
      live.splice(live.indexOf(subject), 1);
      if (chance(random, 0.7)) await subject.handle.dispose();
      else dropped.push(subject);
      subject.handle = undefined;
      // Dropped meshes are freed between tasks.
      if (chance(random, 0.1)) globalThis.gc?.();
      await new Promise(setImmediate);
    } else {
      await subject[action]?.(random);
    }
    for (const each of [...live, ...dropped]) each.assertIntact();
  }
  for (const { handle } of live) await handle.dispose();
}

/** Starting workers takes longer than a sequence, so the pools stay. Idle, they do not keep Node alive. */
const pools = new Map();

async function inPool(random) {
  const shared = chance(random, 0.5);
  if (!pools.has(shared)) pools.set(shared, await checked.createPool({ threads: 3, shared }));
  await runSequence(random, pools.get(shared));
}

export async function closePools() {
  for (const pool of pools.values()) await pool.close();
  pools.clear();
}

export const SEQUENCE_PROPERTIES = {
  'any sequence of calls gives right results, and leaves earlier ones intact': (random) => runSequence(random),
  'so does any sequence on a pool': inPool,
};
