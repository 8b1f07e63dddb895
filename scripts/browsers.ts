// Launches the installed browsers and serves files to them, for the tests and the benchmark.

import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { delimiter, extname, join, normalize } from 'node:path';
import { type Browser, launch } from 'puppeteer-core';

const INSTALLS = {
  chromium: { setting: 'NEARPLANE_CHROMIUM', commands: ['chromium', 'chromium-browser', 'google-chrome'] },
  firefox: { setting: 'NEARPLANE_FIREFOX', commands: ['firefox-esr', 'firefox'] },
};

export type BrowserName = keyof typeof INSTALLS;
export const BROWSERS = Object.keys(INSTALLS) as BrowserName[];

export const ISOLATION = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

function find(name: BrowserName): string {
  const { setting, commands } = INSTALLS[name];
  const folders = (process.env.PATH ?? '').split(delimiter);
  const path =
    process.env[setting] ??
    commands.flatMap((command) => folders.map((folder) => join(folder, command))).find(existsSync);
  if (!path) throw new Error(`Found no ${commands.join(' or ')} on PATH. Install one, or set ${setting} to its path.`);
  return path;
}

/** A browser that makes no requests of its own. It is headless, but on Linux Firefox has `webGl` only on a display. */
export function launchBrowser(name: BrowserName, webGl = false): Promise<Browser> {
  const common = { executablePath: find(name), protocolTimeout: 900_000 };
  if (name === 'firefox') {
    const extraPrefsFirefox = {
      'network.dns.disabled': true,
      'network.captive-portal-service.enabled': false,
      'network.connectivity-service.enabled': false,
      'dom.max_script_run_time': 0,
      'webgl.force-enabled': webGl,
    };
    return launch({ ...common, browser: 'firefox', headless: !(webGl && process.env.DISPLAY), extraPrefsFirefox });
  }
  const args = [
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
    '--disable-quic',
    '--disable-gpu',
  ];
  args.push('--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1');
  // Chromium does not start as root with its sandbox on.
  if (process.getuid?.() === 0) args.push('--no-sandbox');
  return launch({ ...common, args });
}

const TYPES: Record<string, string> = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };

export interface Site {
  url: string;
  close(): void;
}

/** Serves a folder on the loopback address, with `headers` on every response. */
export async function serve(root: string, headers: Record<string, string> = {}): Promise<Site> {
  const server = createServer(async (request, response) => {
    const path = normalize(new URL(request.url ?? '/', 'http://127.0.0.1').pathname.replace(/\/$/, '/index.html'));
    const body = await readFile(join(root, path)).catch(() => undefined);
    response.writeHead(body ? 200 : 404, {
      'Content-Type': TYPES[extname(path)] ?? 'application/octet-stream',
      ...headers,
    });
    response.end(body);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    close: () => void server.close().closeAllConnections(),
  };
}
