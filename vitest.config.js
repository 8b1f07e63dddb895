import { defineConfig } from 'vitest/config';

const project = (name, test) => ({
  test: {
    name,
    // The built package is loaded by Node itself, as users load it.
    server: { deps: { external: [/\/dist\//] } },
    testTimeout: 120_000,
    hookTimeout: 600_000,
    ...test,
  },
});

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      project('node', { include: ['test/**/*.test.js'], exclude: ['test/browser/**', 'test/package/**'] }),
      project('package', { include: ['test/package/*.test.js'] }),
      project('browser', { include: ['test/browser/*.test.js'], fileParallelism: false }),
    ],
  },
});
