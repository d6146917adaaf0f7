import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    projects: [
      {
        extends: true,
        test: {
          name: 'product',
          include: ['test/**/*.test.mjs'],
          exclude: ['test/{install,released,browser,versions}/**'],
        },
      },
      // These install packages, so they need the network and take a few minutes.
      {
        extends: true,
        test: { name: 'install', include: ['test/install/*.test.mjs'], testTimeout: 600_000 },
      },
      // This one builds each release, so it needs the git history and the network.
      {
        extends: true,
        test: {
          name: 'released',
          include: ['test/released/*.test.mjs'],
          fileParallelism: false,
          testTimeout: 600_000,
        },
      },
      // These need the packages of test/versions/, some of which run only on Node 24 and later.
      {
        extends: true,
        test: { name: 'versions', include: ['test/versions/*.test.mjs'], testTimeout: 600_000 },
      },
      // This one needs Chromium or Chrome.
      { extends: true, test: { name: 'browser', include: ['test/browser/*.test.mjs'] } },
    ],
    // By default vitest leaves one core idle, which is half of a small machine.
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 300_000,
    unstubEnvs: true,
    expect: { requireAssertions: true },
    // The tests use the built package, loaded by Node as a tool would load it.
    alias: {
      'presetry/cli': fileURLToPath(new URL('dist/command.mjs', import.meta.url)),
      presetry: fileURLToPath(new URL('dist/index.mjs', import.meta.url)),
    },
    server: { deps: { external: [/\/dist\//, /\/examples\//] } },
  },
});
