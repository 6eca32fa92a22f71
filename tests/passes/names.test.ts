import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const namesIn = (folder, extension) =>
  readdirSync(folder)
    .filter((file) => file.endsWith(extension))
    .map((file) => file.slice(0, -extension.length))
    .sort();

test('each pass is one host file and one shader of the same name', () => {
  const passes = namesIn('src/passes', '.ts');
  expect(passes).toContain('cull-clusters');
  expect(namesIn('shaders', '.wgsl')).toEqual(passes);
  for (const pass of passes) {
    const imported = readFileSync(`src/passes/${pass}.ts`, 'utf8').match(/(?<=shaders\/)[\w-]+(?=\.wgsl)/g);
    expect(imported).toEqual([pass]);
  }
});
