import { notify } from './controls.js';
import type { Loaded, Report, Request } from './load.worker.js';

let worker: Worker | undefined;

/** Loads a file or a built-in model, and shows the progress. A later call abandons an earlier one. */
export function load(name: string, request: Request): Promise<Loaded> {
  notify(`Loading ${name}`, Number.NaN);
  worker?.terminate();
  const loader = new Worker(new URL('./load.worker.ts', import.meta.url), { type: 'module' });
  worker = loader;
  loader.postMessage(request);
  return new Promise<Loaded>((resolve, reject) => {
    loader.onerror = () => reject(new Error(`${name} could not be loaded.`));
    loader.onmessage = ({ data }: MessageEvent<Report>) => {
      if ('step' in data) notify(`${data.step} ${name}`, data.progress);
      else if ('error' in data) reject(new Error(`${name} ${data.error}.`));
      else resolve(data);
    };
  }).finally(() => loader.terminate());
}
