import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Drafts } from '../../src/cli/drafts.ts';
import { checkPaths } from '../../src/cli/files.ts';
import { folderWith } from './support.ts';

function writeAll(paths) {
  return Drafts.publishAfter((drafts) => {
    for (const path of paths) drafts.open(path).write(Buffer.from('new'));
  });
}

test('if one output cannot be written, none is', async () => {
  const folder = folderWith({ 'a.png': 'old' });
  const paths = ['a.png', 'b.npy', 'a.png/c.npy'].map((name) => join(folder, name));
  await expect(writeAll(paths)).rejects.toThrow(/^cannot write .*c\.npy:/);
  expect(readdirSync(folder)).toEqual(['a.png']);
  expect(readFileSync(join(folder, 'a.png'), 'utf8')).toBe('old');
});

test('a link is written through, and a private file stays private', async () => {
  const folder = folderWith({ 'real.png': 'old' });
  const [real, link] = [join(folder, 'real.png'), join(folder, 'link.png')];
  chmodSync(real, 0o600);
  const { mode } = statSync(real);
  symlinkSync(real, link);
  await writeAll([link]);
  expect([lstatSync(link).isSymbolicLink(), statSync(real).mode]).toEqual([true, mode]);
  expect(readFileSync(real, 'utf8')).toBe('new');
});

test('a model is not overwritten through a link', () => {
  const folder = folderWith({ 'model.obj': '' });
  symlinkSync(join(folder, 'model.obj'), join(folder, 'out.png'));
  expect(() => checkPaths([join(folder, 'model.obj')], [join(folder, 'out.png')])).toThrow(
    'one of the models',
  );
});
