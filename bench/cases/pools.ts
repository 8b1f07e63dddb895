// A pool's `project` against a resident mesh's: back to back, and paced as an animation is.

import { createMesh } from 'nearplane';
import { type Case, type Keep, MILLION, type Platform, sizeName } from '../harness/case.js';
import { type Contender, measure, median, rank } from '../harness/measure.js';
import { camera, randomCloud } from '../scenes/cloud.js';

const matrix = camera();
const FRAMES = 60;

/** A resident mesh, then each mode with and without giving `out` away. */
async function contendersFor(count: number, keep: Keep, platform: Platform): Promise<Contender[]> {
  const resident = keep(createMesh(randomCloud(count)));
  const contenders: Contender[] = [{ name: 'resident', baseline: true, run: () => resident.project(matrix) }];
  for (const shared of [true, false]) {
    const pool = await platform.createPool(shared);
    keep({ dispose: pool.close });
    const mesh = await pool.createMesh(randomCloud(count));
    let out: Float32Array = new Float32Array(count * 3);
    const giveAway = async (): Promise<Float32Array> => {
      out = await mesh.project(matrix, { out, transfer: true });
      return out;
    };
    contenders.push(
      { name: `2 threads, ${pool.mode}`, run: () => mesh.project(matrix) },
      { name: `2 threads, ${pool.mode}, out given away`, run: giveAway },
    );
  }
  return contenders;
}

export const POOL_CASES = [MILLION, 10 * MILLION].flatMap((count): Case[] => [
  {
    title: `pool, ${sizeName(count)}`,
    async run(keep, platform) {
      const contenders = await contendersFor(count, keep, platform);
      const measured = await measure({ contenders });
      const calls = 3e8 / count;
      for (const { name, run } of contenders.slice(1)) {
        await run();
        const start = platform.busyTime();
        for (let call = 0; call < calls; call++) await run();
        const time = (platform.busyTime() - start) / calls;
        measured.rows.push({ name: `${name}: caller busy`, time, ratio: measured.rows[0].time / time });
      }
      return measured;
    },
  },
  {
    title: `pool at 60 frames a second, ${sizeName(count)}`,
    async run(keep, platform) {
      const contenders = await contendersFor(count, keep, platform);
      const times: number[] = [];
      for (const { run } of contenders) {
        const samples: number[] = [];
        // The first frames warm up.
        for (let frame = -10; frame < FRAMES; frame++) {
          await platform.nextFrame();
          const start = performance.now();
          await run();
          if (frame >= 0) samples.push(performance.now() - start);
        }
        times.push(median(samples));
      }
      return rank(
        contenders.map(({ name }) => name),
        times,
      );
    },
  },
]);
