import { defineConfig } from 'vitest/config';
import { decoders } from './tools/decoder-plugin.ts';
import { ALIASES } from './tools/entry-points.ts';
import { wgsl } from './tools/wgsl-plugin.ts';

const GPU_TESTS = ['tests/gpu/**/*.test.ts'];
const COMMAND_TESTS = ['tests/cli/**/*.test.ts'];
// `npm test` must take under ten minutes on two cores, and leaves these to `npm run test:long`.
const LONG_GPU_TESTS = ['tests/gpu/{capture,embedded,finishes,queues}.test.ts'];
const LONG_BROWSER_TESTS = [
  'tests/cli/{bake-command,bulk,cameras,connect,formats,leaving,series,studio}.test.ts',
  'tests/demos/*.test.ts',
  'tests/{io,three,viewer}/pages/*.test.ts',
];
const HOST_TESTS = ['tests/hosts/*.test.ts'];
const PACKAGE_TESTS = ['tests/package/*.test.ts'];
const RUNTIME_TESTS = ['tests/runtimes/*.test.ts'];
const PEER_TESTS = ['tests/peers/*.test.ts'];
const SECONDS = 1000;

// A software driver takes every core while it draws, so each project runs its GPU files one at a time.
export default defineConfig({
  plugins: [wgsl(), decoders()],
  resolve: { alias: ALIASES },
  test: {
    expect: { poll: { timeout: 60 * SECONDS } },
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['tests/**/*.test.ts'],
          exclude: [
            ...GPU_TESTS,
            ...COMMAND_TESTS,
            ...LONG_BROWSER_TESTS,
            ...HOST_TESTS,
            ...PACKAGE_TESTS,
            ...RUNTIME_TESTS,
            ...PEER_TESTS,
          ],
          testTimeout: 60 * SECONDS,
          sequence: { groupOrder: 1 },
        },
      },
      ...[
        { name: 'gpu', include: GPU_TESTS, exclude: LONG_GPU_TESTS },
        { name: 'long-gpu', include: LONG_GPU_TESTS },
      ].map((files) => ({
        extends: true as const,
        test: {
          ...files,
          globalSetup: 'tests/support/choose-driver.ts',
          setupFiles: 'tests/support/fail-on-gpu-faults.ts',
          // All files share one device, and so compile each pipeline once.
          isolate: false,
          fileParallelism: false,
          testTimeout: 120 * SECONDS,
          hookTimeout: 120 * SECONDS,
          sequence: { groupOrder: 2 },
        },
      })),
      ...[
        { name: 'browser', include: COMMAND_TESTS, exclude: LONG_BROWSER_TESTS },
        { name: 'long-browser', include: LONG_BROWSER_TESTS },
        // These need nginx, and so are left to `npm run test:hosts`.
        { name: 'hosts', include: HOST_TESTS },
      ].map((files) => ({
        extends: true as const,
        test: {
          ...files,
          fileParallelism: false,
          testTimeout: 300 * SECONDS,
          hookTimeout: 300 * SECONDS,
          sequence: { groupOrder: 3 },
        },
      })),
      {
        extends: true,
        test: {
          // These install packages, and so are left to `npm run test:package`.
          name: 'package',
          include: PACKAGE_TESTS,
          testTimeout: 600 * SECONDS,
          hookTimeout: 600 * SECONDS,
          sequence: { groupOrder: 4 },
        },
      },
      ...[
        // These install Firefox and Deno, or Python's libraries, and so are left to `npm run test:runtimes` and `test:peers`.
        { name: 'runtimes', include: RUNTIME_TESTS, globalSetup: 'tests/runtimes/install.ts' },
        { name: 'peers', include: PEER_TESTS, globalSetup: 'tests/peers/install.ts' },
      ].map((files) => ({
        extends: true as const,
        test: {
          ...files,
          testTimeout: 600 * SECONDS,
          hookTimeout: 600 * SECONDS,
          sequence: { groupOrder: 5 },
        },
      })),
    ],
  },
});
