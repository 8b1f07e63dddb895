import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect } from 'vitest';

/** Fails on NaN, and on a difference in length. `tolerance` may be a function of the index. */
export function expectClose(actual, expected, tolerance = 1e-12) {
  expect(actual.length).toBe(expected.length);
  for (let i = 0; i < expected.length; i++) {
    const allowed = typeof tolerance === 'function' ? tolerance(i) : tolerance;
    if (!(Math.abs(actual[i] - expected[i]) <= allowed)) {
      expect.fail(`element ${i} is ${actual[i]}, not within ${allowed} of ${expected[i]}`);
    }
  }
}

/** Bit-for-bit equality of arrays, objects of arrays and plain values, quick enough for large arrays. */
export function expectSame(actual, expected) {
  if (ArrayBuffer.isView(expected?.depth ?? expected?.x)) {
    expect(Object.keys(actual)).toEqual(Object.keys(expected));
    for (const name of Object.keys(expected)) expectSame(actual[name], expected[name]);
  } else if (ArrayBuffer.isView(expected)) {
    expect(actual.constructor.name).toBe(expected.constructor.name);
    expect(actual.length).toBe(expected.length);
    const at = expected.findIndex((value, i) => !Object.is(value, actual[i]));
    if (at >= 0) expect.fail(`element ${at} is ${actual[at]}, not ${expected[at]}`);
  } else {
    expect(actual).toEqual(expected);
  }
}

/** A seeded property test. */
export function forAll(arbitraries, check, numRuns = 200) {
  fc.assert(
    fc.property(fc.record(arbitraries), (values) => void check(values)),
    { seed: 20_261, numRuns },
  );
}

/** The same, for a check that is asynchronous. */
export function forAllAsync(arbitraries, check, numRuns = 200) {
  return fc.assert(
    fc.asyncProperty(fc.record(arbitraries), async (values) => void (await check(values))),
    { seed: 20_261, numRuns },
  );
}

/** Runs a module in a fresh Node process, inside this package, and parses what it prints. */
export function inFreshNode(code, flags = []) {
  const options = { encoding: 'utf8', timeout: 110_000, stdio: ['ignore', 'pipe', 'pipe'] };
  return JSON.parse(execFileSync(process.execPath, [...flags, '--input-type=module', '-e', code], options));
}
