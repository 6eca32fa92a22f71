import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import manifest from '../../package.json';
import { findBrowser } from '../../src/cli/find-browser.ts';
import { folderWith, startZmin, zmin } from './support.ts';

const FILES = {
  'broken.obj': 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 9\n',
  'out.png': 'an earlier picture',
  'triangle.obj': 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n',
};
const RENDER = 'render triangle.obj -o out.png';
const NO_BROWSER = { ZMIN_BROWSER: 'no-such-browser' };

function expectUntouched(folder) {
  const contents = readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]);
  expect(Object.fromEntries(contents)).toEqual(FILES);
}

async function expectOneLine(args, variables, expectedStatus, words) {
  const folder = folderWith(FILES);
  const { status, stdout, stderr } = await zmin(folder, args, variables);
  expect(stderr).toMatch(/^zmin: .+\n$/);
  expect(stderr).toContain(words);
  expect({ status, stdout }).toEqual({ status: expectedStatus, stdout: '' });
  expectUntouched(folder);
}

test('--version is that of the package', async () => {
  expect(await zmin('.', '--version')).toEqual({ status: 0, stdout: `${manifest.version}\n`, stderr: '' });
});

test('with no arguments it shows its usage', async () => {
  expect(await zmin('.', [])).toMatchObject({ status: 2, stderr: expect.stringContaining('Usage: zmin') });
});

describe('a mistake gives one line and status 2, even without a browser', () => {
  test.each([
    ['rendr triangle.obj', "unknown command 'rendr'"],
    ['render -o out.png', "missing required argument 'model'"],
    ['render triangle.obj', '--output'],
    ['render missing.ply -o out.png', 'cannot read missing.ply: no such file'],
    ['render two\nlines\x1b[2J.ply -o out.png', 'cannot read two lines [2J.ply'],
    ['render . -o out.png', 'cannot read .: it is a folder'],
    ['render triangle.obj broken.obj -o out.png', 'broken.obj'],
    ['render triangle.obj -o triangle.obj/out.png', 'cannot write triangle.obj/out.png: not a directory'],
    ['render triangle.obj -o out.gif', 'should end in .png'],
    [`${RENDER} --depth ./triangle.obj`, 'it is one of the models'],
    [`${RENDER} --depth a.npy --ids a.npy`, 'it is named for two outputs'],
    [`${RENDER} --eyes 1,2,3`, 'Did you mean --eye?'],
    [`${RENDER} --size 0x10`, 'Expected a size such as 1280x720'],
    [`${RENDER} --size 100000x100000`, 'each side from 1 to'],
    [`${RENDER} --size 9000x10 --samples 4`, 'each side of --size may be at most 8192'],
    [`${RENDER} --view front,side`, 'Expected one or more of front, back'],
    [`${RENDER} --turntable 2.5`, 'Expected a whole number'],
    [`${RENDER} --depth {frame}.npy`, '{frame} in {frame}.npy needs --turntable'],
    ['render triangle.obj ./triangle.obj -o {model}.png', 'triangle.png: it is named for two outputs'],
    [`${RENDER} --reference gone.png`, 'cannot read gone.png'],
    [`${RENDER} --reference out.png`, 'cannot write out.png: it is the reference'],
    [`${RENDER} --threshold 0.1`, '--threshold needs --reference'],
    [`${RENDER} --connect localhost:3000`, '--connect must be an address such as ws://'],
    [`${RENDER} --eye 1,,3`, 'Expected three numbers'],
    [`${RENDER} --near NaN`, 'Expected a number'],
    [`${RENDER} --eye 1,2,3 --target 1,2,3`, 'eye and target are the same point'],
    [`${RENDER} --eye 0,3,0 --target 0,0,0 --up 0,0,0`, 'up must not be the zero vector'],
    [`${RENDER} --near 5 --far 1`, 'near (5) must be less than far (1)'],
    [`${RENDER} --near -1`, 'near must be greater than 0'],
    [`${RENDER} --fov 180`, '--fov must be between 0 and 180 degrees'],
    [`${RENDER} --fov 30 --ortho-height 2`, 'cannot be used with'],
    [`${RENDER} --ortho-height 0`, '--ortho-height must be greater than 0'],
    [`${RENDER} --style toon`, 'shaded, shaded-wire, wire, hidden-line'],
    [`${RENDER} --fog 5,2`, 'the start of --fog (5) must be less than its end (2)'],
    [`${RENDER} --lod-error -1`, '--lod-error must be at least 0'],
    [`${RENDER} --background blurple`, '--background is not a colour: "blurple"'],
  ])('%j', (args, words) => expectOneLine(args, NO_BROWSER, 2, words));
});

describe('one line and status 3', () => {
  test('where there is no browser', () => expectOneLine(RENDER, NO_BROWSER, 3, 'no-such-browser'));

  test('where the program named is no browser', () =>
    expectOneLine(RENDER, { ZMIN_BROWSER: process.execPath }, 3, 'did not start'));
});

describe.runIf(process.platform !== 'win32')('no browser or profile is left', () => {
  function isRunning(processGroup) {
    const processes = execFileSync('ps', ['-A', '-o', 'pgid=,stat='], { encoding: 'utf8' });
    return new RegExp(`^ *${processGroup} +[^Z ]`, 'm').test(processes);
  }

  /** Starts the command with a browser that notes its process id, which is also that of its group. */
  async function startWatched(args) {
    const [folder, scripts, temporary] = [folderWith(FILES), folderWith(), folderWith()];
    const [wrapper, note] = [join(scripts, 'browser'), join(scripts, 'pid')];
    writeFileSync(wrapper, '#!/bin/sh\necho $$ > "$NOTE.new"; mv "$NOTE.new" "$NOTE"\nexec "$REAL" "$@"\n', {
      mode: 0o755,
    });
    const variables = { ZMIN_BROWSER: wrapper, NOTE: note, REAL: await findBrowser(), TMPDIR: temporary };
    const run = startZmin(folder, `${args} --adapter software`, variables);
    await expect.poll(() => existsSync(note)).toBe(true);
    const browser = Number(readFileSync(note, 'utf8'));
    expect(isRunning(browser)).toBe(true);

    const expectNothingLeft = async () => {
      await expect.poll(() => isRunning(browser), { timeout: 10_000 }).toBe(false);
      expect(readdirSync(temporary).filter((name) => name.startsWith('playwright'))).toEqual([]);
    };
    return { ...run, folder, temporary, browser, expectNothingLeft };
  }

  test('after a picture is made', async () => {
    const { ended, temporary, expectNothingLeft } = await startWatched(`${RENDER} --size 8x8`);
    expect((await ended).status).toBe(0);
    expect(readdirSync(temporary)).toEqual([]);
    await expectNothingLeft();
  });

  test.each([
    ['SIGTERM', 143, 'the browser starts', 0],
    ['SIGINT', 130, 'frames are being written', 3],
  ])('after %s, with status %i, while %s; the files are as they were', async (signal, status, _, drafts) => {
    const { child, ended, folder, expectNothingLeft } = await startWatched(
      `${RENDER} --size 8x8 --turntable 9999`,
    );
    const draftCount = () => readdirSync(folder).length - Object.keys(FILES).length;
    await expect.poll(draftCount, { timeout: 120_000 }).toBeGreaterThanOrEqual(drafts);
    child.kill(signal);
    expect(await ended).toEqual({ status, stdout: '', stderr: '' });
    expectUntouched(folder);
    await expectNothingLeft();
  });

  test('after the browser dies, which gives one line and status 3', async () => {
    const { browser, ended, folder, expectNothingLeft } = await startWatched(RENDER);
    process.kill(browser, 'SIGKILL');
    expect(await ended).toMatchObject({
      status: 3,
      stderr: expect.stringMatching(/^zmin: the browser .+\n$/),
    });
    expectUntouched(folder);
    await expectNothingLeft();
  });
});
