// The example project, with zmin installed from a git URL, which npm builds for itself.

import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import pixelmatch from 'pixelmatch';
import { beforeAll, expect, test } from 'vitest';
import { decodePicture } from '../demos/screenshots.ts';
import { copySources, expectCommandToRender, install, run, temporaryFolder } from './support.ts';

const EXAMPLE = 'examples/screenshots';
const BASELINES = 'tests/baselines';
const [repository, project] = [temporaryFolder(), temporaryFolder()];

beforeAll(() => {
  copySources('.', repository);
  const identity = '-c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false';
  run(`git init -q && git add --all && git ${identity} commit -qm snapshot`, repository);
  copySources(EXAMPLE, project);
  install(`zmin@git+${pathToFileURL(repository)}`, project);
});

test('its command renders', () => expectCommandToRender(project));

test("a Vite app shows the element and a renderer, and its screenshots are the example's", () => {
  // The committed ones may be from another browser or processor, so they are allowed its rounding.
  rmSync(join(project, BASELINES), { recursive: true });
  expect(run('npx --no -- playwright test --workers 2 --update-snapshots=all', project)).toMatch(
    /\b2 passed/,
  );

  for (const name of readdirSync(join(EXAMPLE, BASELINES))) {
    const [made, committed] = [project, EXAMPLE].map((folder) =>
      decodePicture(readFileSync(join(folder, BASELINES, name))),
    );
    const different = pixelmatch(made.data, committed.data, undefined, made.width, made.height, {
      threshold: 0.02,
    });
    expect(different, name).toBeLessThan(20);
  }
});

test('a shard of it passes again with no tolerance', () => {
  expect(run('npx --no -- playwright test --shard 2/2', project)).toMatch(/\b1 passed/);
});
