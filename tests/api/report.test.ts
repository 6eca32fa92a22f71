import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { REPORTS } from '../../tools/api.ts';

const ADVICE = 'the public API has changed: if that is meant and breaks no user, run `npm run api`';
const committed = readFileSync('api/library.md', 'utf8');

test.each(Object.entries(REPORTS))('%s says what the code offers', async (path, report) => {
  expect(await report(), ADVICE).toBe(readFileSync(path, 'utf8'));
});

const exported = new Set(committed.match(/(?<=^ {8})\w+(?=,?$)/gm));

test('a type that a parameter, a result or a field has can be imported', () => {
  const unexported = committed
    .match(/(?<=^(?:interface|type|class) )\w+/gm)
    .filter((name) => !exported.has(name));
  // What is only a base, or joined to another by &, is never needed alone.
  const isUsed = (name) =>
    new RegExp(`(?<!new \\(\\) =)[:|=>] (readonly )?${name}\\b(?! &)|\\w<${name}>`).test(committed);
  expect(exported).toContain('Renderer');
  expect(unexported.filter(isUsed)).toEqual([]);
});

test('every exported function, class and constant has a doc comment with an example', () => {
  const sources = readdirSync('src', { recursive: true })
    .filter((path) => path.endsWith('.ts'))
    .map((path) => readFileSync(join('src', path), 'utf8'))
    .join('\n');
  const withExample =
    /\/\*\*\n \* [^@].*\n(?: \*(?!\/).*\n)*? \* @example\n(?: \*(?!\/).*\n)+ \*\/\nexport (?:async )?\w+ (\w+)/g;
  const documented = new Set(Array.from(sources.matchAll(withExample), ([, name]) => name));
  const values = committed.match(/(?<=^(?:function|class|const) )\w+/gm).filter((name) => exported.has(name));
  expect(values).toContain('createMesh');
  expect(values.filter((name) => !documented.has(name))).toEqual([]);
});
