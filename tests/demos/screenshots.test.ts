import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { expectBaseline } from './screenshots.ts';

function grey(level: number, width = 8) {
  return { width, height: 8, data: new Uint8Array(4 * width * 8).map((_, i) => (i % 4 === 3 ? 255 : level)) };
}

test('a baseline is written only on request, and then accepts only its own picture', async () => {
  const folder = await mkdtemp(join(tmpdir(), 'zmin-baselines-'));
  onTestFinished(async () => {
    vi.unstubAllEnvs();
    await rm(folder, { recursive: true });
  });
  const baseline = pathToFileURL(join(folder, 'grey.png'));
  const check = (picture) => expectBaseline(picture, baseline, folder);

  vi.stubEnv('ZMIN_UPDATE_BASELINES', '');
  await expect(check(grey(100))).rejects.toThrow('is missing');
  vi.stubEnv('ZMIN_UPDATE_BASELINES', '1');
  await check(grey(100));
  vi.stubEnv('ZMIN_UPDATE_BASELINES', '');
  await check(grey(101));
  await expect(check(grey(110))).rejects.toThrow('64 pixels differ');
  await expect(check(grey(100, 9))).rejects.toThrow('the picture is 9x8');
});
