// Every TypeScript example of the docs is checked against the package's built types.

import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { scriptOf } from '../../tools/programs.ts';
import { codeBlocks } from '../support/docs.ts';

/** Within the package, so that `zmin` resolves through its own `exports`. */
const FOLDER = 'out/docs-examples';
const FREE_NAMES = 'tests/package/free-names.d.ts';
const COMPILER_OPTIONS = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  module: 'nodenext',
  target: 'es2023',
  types: ['node'],
};

/** The module that has each name. */
async function originsOfNames() {
  const origins = new Map();
  for (const [entry, { default: file }] of Object.entries(manifest.exports).reverse()) {
    const names = file ? Object.keys(await import(pathToFileURL(resolve(file)).href)) : [];
    for (const name of names) origins.set(name, `zmin${entry.slice(1)}`);
  }
  for (const [, name] of readFileSync(FREE_NAMES, 'utf8').matchAll(/^export const (\w+)/gm)) {
    origins.set(name, './free-names.js');
  }
  return origins;
}

/** The example on the lines that it has in its page, with imports of what it leaves undeclared. */
function moduleOf({ code, line }, origins) {
  const isDeclared = (name) =>
    new RegExp(`^(import [^;]*|(const|let) [^=;:]*|(async )?function )\\b${name}\\b[^;]`, 'm').test(
      code.replace(/ from '.*'/g, ''),
    );
  const imports = [...new Set(code.match(/\w+/g))]
    .filter((name) => origins.has(name) && !isDeclared(name))
    .map((name) => `import { ${name} } from '${origins.get(name)}';`);
  return ['\n'.repeat(line - 1) + code, ...imports, 'export {};'].join('\n');
}

test('the examples type-check, where a wrong one does not', async () => {
  const examples = codeBlocks().filter(({ language }) => language === 'ts');
  const wrong = { page: 'wrong.md', line: 1, code: "renderer.render(scene, { camera, style: 'toon' });" };
  expect(examples.length).toBeGreaterThan(10);

  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER, { recursive: true });
  copyFileSync(FREE_NAMES, join(FOLDER, basename(FREE_NAMES)));
  writeFileSync(join(FOLDER, 'tsconfig.json'), JSON.stringify({ compilerOptions: COMPILER_OPTIONS }));
  const origins = await originsOfNames();
  for (const example of [...examples, wrong]) {
    writeFileSync(join(FOLDER, `${basename(example.page)}-${example.line}.ts`), moduleOf(example, origins));
  }
  const args = [scriptOf('typescript', 'tsc'), '--project', FOLDER, '--pretty', 'false'];
  const { stdout } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect(stdout.match(/^\S.*/gm), `a name that is missing belongs in ${FREE_NAMES}`).toEqual([
    expect.stringMatching(/wrong\.md-1\.ts\(1,.*"toon"/),
  ]);
});
