import { afterEach, expect, test, vi } from 'vitest';
import { findBrowser } from '../../src/cli/find-browser.ts';
import installBrowser from '../../tools/install-browser.ts';
import { succeeds } from '../../tools/programs.ts';

vi.mock('../../src/cli/find-browser.ts');
vi.mock('../../tools/programs.ts');
vi.mock('node:fs', async (original) => ({ ...(await original()), existsSync: () => true }));

vi.spyOn(console, 'error').mockImplementation(() => {});
afterEach(() => vi.unstubAllGlobals());

/** The installers that are tried on a machine with apt, where only `working` brings a browser. */
async function installersTried({ uid, working = undefined, hasBrowser = false }) {
  const tried = [];
  vi.stubGlobal('process', Object.create(process, { getuid: { value: () => uid } }));
  vi.mocked(findBrowser).mockImplementation(async () =>
    hasBrowser || tried.includes(working) ? 'chromium' : undefined,
  );
  vi.mocked(succeeds).mockImplementation((program, args) => {
    if (args.includes('chromium')) tried.push(program === 'apt-get' ? 'apt' : 'playwright');
    return true;
  });
  await installBrowser();
  return tried;
}

test.each([
  [{ uid: 0, hasBrowser: true }, []],
  [{ uid: 0, working: 'apt' }, ['apt']],
  [{ uid: 0, working: 'playwright' }, ['apt', 'playwright']],
  [{ uid: 1000, working: 'playwright' }, ['playwright']],
])('with %o it tries %j', async (machine, installers) => {
  expect(await installersTried(machine)).toEqual(installers);
});

test('if no installer works, it says what to do', async () => {
  await expect(installersTried({ uid: 0 })).rejects.toThrow('install Chrome, Chromium or Edge');
});
