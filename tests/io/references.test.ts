import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { readModel } from '../../src/io/loading/read-model.ts';
import { folderWith } from '../cli/support.ts';
import { serve } from '../support/serve.ts';
import { dot } from './image-files.ts';
import { filesOf } from './support.ts';

const OBJ = 'mtllib a.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n';
const IMAGE = dot(42, 0, 0, 255);
const modelNaming = (reference) => ({ 'model/a.obj': OBJ, 'model/a.mtl': `newmtl m\nmap_Kd ${reference}\n` });

function writeTree(files, folder = folderWith()) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

async function outcomeOf(input, options = {}) {
  const { meshes, warnings } = await readModel(input, options);
  return { red: meshes[0].materials?.[0].baseColorTexture?.image.data[0], warnings };
}

const FOUND = { red: 42, warnings: [] };
const GUESSED = { red: 42, warnings: [expect.stringMatching(/a\.mtl, line 2: took ".*" for the texture/)] };
const lost = (cause) => ({ red: undefined, warnings: [expect.stringContaining(cause)] });

const PLACES = {
  'on disk': async (files) => join(writeTree(files), 'model/a.obj'),
  'in a dropped folder': async (files) => filesOf(files),
  'on a server': async (files) => `${(await serve(files)).origin}/model/a.obj`,
};

describe.each(Object.entries(PLACES))('a texture %s', (_, place) => {
  test.each([
    ['.\\maps\\wood.png', 'maps/wood.png', FOUND],
    ['"old wood #2.png"', 'old wood #2.png', FOUND],
    ['old%20wood.png', 'old wood.png', FOUND],
    ['é.png', 'é.png', FOUND],
    ['C:\\Users\\me\\maps\\wood.png', 'maps/wood.png', GUESSED],
    ['file:///D:/work/wood.png', 'wood.png', GUESSED],
    ['wood.png', 'textures/wood.png', GUESSED],
    ['wood.png', 'oak.png', lost('cannot read the texture "wood.png"')],
  ])('named %s is sought at %s', async (reference, path, expected) => {
    expect(await outcomeOf(await place({ ...modelNaming(reference), [`model/${path}`]: IMAGE }))).toEqual(
      expected,
    );
  });

  test('is found in the wrong case', async () => {
    expect(
      (await outcomeOf(await place({ ...modelNaming('Maps\\WOOD.PNG'), 'model/maps/wood.png': IMAGE }))).red,
    ).toBe(42);
  });
});

describe('without allowExternal', () => {
  const OUTSIDE = "outside the model's folder and the working folder; allowExternal allows that";

  test.each([
    ['a relative path', () => '../model-2/wood.png'],
    ['backslashes', () => '..\\model-2\\wood.png'],
    ['percent signs', () => '%2e%2e/model-2/wood.png'],
    ['an absolute path', (folder) => join(folder, 'model-2/wood.png')],
    ['a file URL', (folder) => pathToFileURL(join(folder, 'model-2/wood.png'))],
    ['a link', () => 'link/wood.png'],
  ])("%s does not leave the model's folder", async (_, referenceIn) => {
    const folder = writeTree({ 'model-2/wood.png': IMAGE });
    writeTree(modelNaming(referenceIn(folder)), folder);
    symlinkSync(join(folder, 'model-2'), join(folder, 'model/link'), 'junction');
    expect(await outcomeOf(join(folder, 'model/a.obj'))).toEqual(lost(OUTSIDE));
    expect(await outcomeOf(join(folder, 'model/a.obj'), { allowExternal: true })).toEqual(FOUND);
  });

  test.each(Object.entries(PLACES))('a model %s asks nothing of another server', async (_, place) => {
    const { origin, requests } = await serve({ 'wood.png': IMAGE });
    const input = await place(modelNaming(`${origin}/wood.png`));
    expect([await outcomeOf(input), requests]).toEqual([lost('; allowExternal allows that'), []]);
    expect(await outcomeOf(input, { allowExternal: true })).toEqual(FOUND);
  });

  test('redirects are followed within the server, and not to another', async () => {
    const other = await serve({ 'wood.png': IMAGE });
    const modelRedirectingTo = (redirect) =>
      PLACES['on a server']({
        ...modelNaming('wood.png'),
        'model/wood.png': { redirect: '../moved.png' },
        'moved.png': { redirect },
        'oak.png': IMAGE,
      });
    expect(await outcomeOf(await modelRedirectingTo('/oak.png'))).toEqual(FOUND);
    expect(await outcomeOf(await modelRedirectingTo('/moved.png'))).toEqual(
      lost('redirects more than 20 times'),
    );

    const input = await modelRedirectingTo(`${other.origin}/wood.png`);
    expect(await outcomeOf(input)).toEqual(lost('it redirects to another server; allowExternal allows that'));
    expect(other.requests).toEqual([]);
    expect(await outcomeOf(input, { allowExternal: true })).toEqual(FOUND);
  });

  test("the model's own address may redirect, and its references are sought where that leads", async () => {
    const redirect = await PLACES['on a server']({ ...modelNaming('wood.png'), 'model/wood.png': IMAGE });
    expect(await outcomeOf(`${(await serve({ latest: { redirect } })).origin}/latest`)).toEqual(FOUND);
  });
});

test('a model on a server never reaches the disk', async () => {
  const reference = pathToFileURL(join(writeTree({ 'wood.png': IMAGE }), 'wood.png'));
  const input = await PLACES['on a server'](modelNaming(reference));
  expect(await outcomeOf(input, { allowExternal: true })).toEqual(lost('404'));
});
