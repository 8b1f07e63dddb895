// Pages in real browsers, and the packed tarball built for them.

import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { BROWSERS, launchBrowser, serve } from '../../scripts/browsers.js';
import { filesOf } from './docs.js';
import { packTarball, projectWith, writeFiles } from './project.js';

/** Launches every browser for this file's tests, and returns a way to open a page that lasts for one. */
export function useBrowsers(webGl = false) {
  const browsers = {};
  beforeAll(async () => {
    for (const name of BROWSERS) browsers[name] = await launchBrowser(name, webGl);
  });
  afterAll(() => Promise.all(Object.values(browsers).map((browser) => browser.close())));
  return async (name, url, prepare) => {
    const page = await browsers[name].newPage();
    page.setDefaultTimeout(90_000);
    onTestFinished(() => page.close());
    await prepare?.(page);
    await page.goto(url);
    return page;
  };
}

/** The URL of a folder that is served for one test. */
export async function hosted(folder, headers) {
  const site = await serve(folder, headers);
  onTestFinished(site.close);
  return site.url;
}

/** The URL of Vite's dev server, for one test. */
export async function hostedByVite({ createServer }, config) {
  const server = await createServer({ logLevel: 'error', ...config, server: { host: '127.0.0.1', ...config.server } });
  await server.listen();
  onTestFinished(() => server.close());
  return server.resolvedUrls.local[0];
}

/** A project with the tarball installed, the test app, and the guide's one-line worker. */
export function appProject() {
  const folder = projectWith(packTarball());
  cpSync('test/browser/app', folder, { recursive: true });
  writeFiles(folder, { 'worker.js': filesOf('docs/workers.md')['worker.js'] });
  return folder;
}

/** Builds the app, and returns the folder to serve. */
export function buildWithEsbuild(folder) {
  const outdir = join(folder, 'esbuild');
  const entryPoints = ['app.js', 'own-worker.js', 'worker.js'].map((file) => join(folder, file));
  buildSync({ entryPoints, outdir, bundle: true, minify: true, format: 'esm' });
  cpSync(join(folder, 'index.html'), join(outdir, 'index.html'));
  return outdir;
}

/** Waits until an element's text matches, and returns the last group of the match. */
export async function waitForText(page, selector, pattern) {
  const find = (selector, source) => new RegExp(source).exec(document.querySelector(selector).textContent)?.at(-1);
  return (await page.waitForFunction(find, {}, selector, pattern.source)).jsonValue();
}

/** Drags the mouse along x0, y0, x1, y1, … */
export async function drag(page, path) {
  for (let i = 0; i < path.length; i += 2) {
    await page.mouse.move(path[i], path[i + 1]);
    if (i === 0) await page.mouse.down();
  }
  await page.mouse.up();
}
