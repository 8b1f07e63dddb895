// Loads laz-perf, which has one build for Node and another for workers.

/** The part of it that is used here. */
export interface LazPerf {
  HEAPU8: Uint8Array;
  _malloc(bytes: number): number;
  LASZip: new () => { open(address: number, length: number): void; getPoint(address: number): void };
}

type Factory = (settings: object) => Promise<LazPerf>;

/** Each file gets an instance of its own, whose memory goes when the file has been read. */
export async function loadLazPerf(): Promise<LazPerf> {
  const quiet = { printErr() {} };
  if (!('WorkerGlobalScope' in globalThis)) {
    const { createRequire } = await import(/* @vite-ignore */ `node:${'module'}`);
    return (createRequire(import.meta.url)('laz-perf').createLazPerf as Factory)(quiet);
  }
  const { createLazPerf } = await import('laz-perf/lib/worker/index.js');
  const binary = new URL('../../node_modules/laz-perf/lib/worker/laz-perf.wasm', import.meta.url);
  return (createLazPerf as Factory)({ ...quiet, locateFile: () => binary.href });
}
