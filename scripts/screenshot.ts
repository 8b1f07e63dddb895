// `npm run demo:picture`: takes the README's picture of the demo.

import { createServer } from 'vite';
import { launchBrowser } from './browsers.js';

const server = await (await createServer({ root: 'examples/demo', server: { host: '127.0.0.1' } })).listen();
const browser = await launchBrowser('chromium');
try {
  const page = await browser.newPage();
  const settle = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, 1500));
  await page.setViewport({ width: 1200, height: 700 });
  await page.goto(server.resolvedUrls?.local[0] ?? '');
  await page.waitForSelector('#notice[hidden]');
  await page.click('label:has([value=seen])');
  // The first lassos run before the engine has optimised the kernel.
  for (let round = 0; round < 3; round++) {
    for (let step = 0; step <= 60; step++) {
      const angle = (step * Math.PI) / 30;
      const reach = 1 + 0.1 * Math.sin(3 * angle + 1);
      await page.mouse.move(285 + 165 * reach * Math.cos(angle), 225 + 150 * reach * Math.sin(angle));
      if (step === 0) await page.mouse.down();
    }
    await page.mouse.up();
    await settle();
  }
  await page.mouse.move(480, 420);
  await settle();
  await page.screenshot({ path: 'docs/demo.png' });
} finally {
  await browser.close();
  await server.close();
}
