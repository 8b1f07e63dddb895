// `npm run fuzz -- [minutes] [--only text] [--seed number]`: runs the checked build's properties with fresh seeds.

import { inspect, parseArgs } from 'node:util';
import { randomOf } from '../support/scenes.js';
import { latest } from './judge.js';
import { check, closePools, PROPERTIES } from './properties.js';

const { values, positionals } = parseArgs({
  options: { only: { type: 'string', default: '' }, seed: { type: 'string' } },
  allowPositionals: true,
});
const minutes = Number(positionals[0] ?? 1);
const names = Object.keys(PROPERTIES).filter((name) => name.includes(values.only));
if (!(minutes > 0)) throw new RangeError(`The time is '${positionals[0]}', but it must be a number of minutes.`);
if (names.length === 0) throw new RangeError(`No property's name contains '${values.only}'.`);

/** Each property has the same share of the time, in turns of about a second. */
async function fuzz() {
  const cases = new Map(names.map((name) => [name, 0]));
  for (const end = Date.now() + minutes * 60_000; Date.now() < end; ) {
    for (const name of names) {
      for (const turnEnd = Date.now() + 1000; Date.now() < turnEnd; ) {
        const { failed, counterexample, errorInstance, numRuns } = await check(name, { numRuns: 5 });
        cases.set(name, cases.get(name) + numRuns);
        if (!failed) continue;
        console.error(
          errorInstance,
          '\nThe latest call:',
          inspect(latest.call, { depth: 4, maxArrayLength: 16, breakLength: 160 }),
        );
        console.error(`Failed with seed ${counterexample[0]}. To run that case again:`);
        console.error(`npm run fuzz -- --only '${name}' --seed ${counterexample[0]}`);
        process.exitCode = 1;
        return;
      }
    }
  }
  for (const [name, count] of cases) console.log(`${count} cases: ${name}`);
}

if (values.seed === undefined) await fuzz();
else for (const name of names) await PROPERTIES[name](randomOf(Number(values.seed)));
await closePools();
