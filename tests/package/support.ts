import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { readPng } from '../cli/support.ts';

/** Without what npm and vitest have set for this project, which a user's shell would not have. */
const USER_VARIABLES = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_(local_prefix|omit))|NODE_ENV|VITEST)/.test(name),
  ),
);

/** Runs a command line that must succeed, and gives its standard output. */
export function run(line, cwd = '.') {
  const { status, stdout, stderr } = spawnSync(line, {
    cwd,
    env: USER_VARIABLES,
    shell: true,
    encoding: 'utf8',
  });
  expect(status, `${line}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** It lasts for the test file. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'zmin-app-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Copies what git would see in a folder of the working tree, committed or not. */
export function copySources(from, to) {
  const paths = run('git ls-files -z --cached --others --exclude-standard', from).split('\0');
  for (const path of paths) {
    if (path && existsSync(join(from, path))) cpSync(join(from, path), join(to, path));
  }
}

export function install(specs, project) {
  run(`npm install --prefer-offline --no-audit --no-fund "${[specs].flat().join('" "')}"`, project);
}

export function expectCommandToRender(project) {
  writeFileSync(join(project, 'triangle.obj'), 'v 0 0 0\nv 2 0 0\nv 0 3 0\nf 1 2 3\n');
  const flags = '--size 20x30 --view front --background transparent --adapter software';
  run(`npx --no zmin render triangle.obj -o out.png ${flags}`, project);
  const { at } = readPng(project, 'out.png');
  expect([at(3, 26)[3], at(16, 3)[3]]).toEqual([255, 0]);
}
