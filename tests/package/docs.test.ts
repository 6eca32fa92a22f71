// Every TypeScript example of the docs and of doc comments is checked against the package's built types.

import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { scriptOf } from '../../tools/programs.ts';
import { codeBlocks } from '../support/docs.ts';

/** Within the package, so that `zmin` resolves through its own `exports`. */
const FOLDER = 'out/docs-examples';
const FREE_NAMES = 'tests/package/free-names.d.ts';
const EXPORTED_NAME = /(?<=export (?:type )?\{[^}]*|export (?:interface|declare function) )\b(?!type\b)\w+/g;
const COMPILER_OPTIONS = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  module: 'nodenext',
  target: 'es2023',
  types: ['node'],
};

/** The module that has each name. */
function originsOfNames() {
  const origins = new Map();
  for (const [entry, { types }] of Object.entries(manifest.exports).reverse()) {
    const names = types ? (readFileSync(types, 'utf8').match(EXPORTED_NAME) ?? []) : [];
    for (const name of names) origins.set(name, `zmin${entry.slice(1)}`);
  }
  for (const [, name] of readFileSync(FREE_NAMES, 'utf8').matchAll(/^export const (\w+)/gm)) {
    origins.set(name, './free-names.js');
  }
  return origins;
}

/** Those that users get to see, in the form of `codeBlocks`. */
function commentExamples() {
  const paths = readdirSync('dist', { recursive: true }).filter((path) => path.endsWith('.d.ts'));
  return paths.flatMap((path) => {
    const text = readFileSync(join('dist', path), 'utf8');
    return [...text.matchAll(/(?<=@example\n)[\s\S]*?(?=\*\/)/g)].map(({ 0: comment, index }) => ({
      page: path.replace(/[\\/]/g, '-'),
      code: comment.replace(/^ *\* ?/gm, ''),
      line: text.slice(0, index).split('\n').length,
    }));
  });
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

test.each([
  ['the docs', codeBlocks().filter(({ language }) => language === 'ts')],
  ['doc comments', commentExamples()],
])('the examples of %s type-check, where a wrong one does not', (_, examples) => {
  const wrong = { page: 'wrong.md', line: 1, code: "renderer.render(scene, { camera, style: 'toon' });" };
  expect(examples.length).toBeGreaterThan(10);

  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER, { recursive: true });
  copyFileSync(FREE_NAMES, join(FOLDER, basename(FREE_NAMES)));
  writeFileSync(join(FOLDER, 'tsconfig.json'), JSON.stringify({ compilerOptions: COMPILER_OPTIONS }));
  const origins = originsOfNames();
  for (const example of [...examples, wrong]) {
    writeFileSync(join(FOLDER, `${basename(example.page)}-${example.line}.ts`), moduleOf(example, origins));
  }
  const args = [scriptOf('typescript', 'tsc'), '--project', FOLDER, '--pretty', 'false'];
  const { stdout } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect(stdout.match(/^\S.*/gm), `a name that is missing belongs in ${FREE_NAMES}`).toEqual([
    expect.stringMatching(/wrong\.md-1\.ts\(1,.*"toon"/),
  ]);
});
