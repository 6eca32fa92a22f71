import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { measureModel } from '../../src/io/measure-model.ts';
import { dot } from './image-files.ts';
import { atCorners, near, read } from './support.ts';
import { objectOf, packageOf, partOf } from './write-archives.ts';

const ITEM = '<item objectid="1"/>';
const readPart = (resources, build = ITEM, attributes = '', others = {}) =>
  read(packageOf(partOf(resources, build, attributes), others));
const messageOf = (reading) =>
  reading.then(
    () => 'it was read',
    ({ message }) => message,
  );
const groupOf = (id, ...components) =>
  `<object id="${id}"><components>${components.map((text) => `<component ${text}/>`).join('')}</components></object>`;

describe('the build', () => {
  test('places components, which share their mesh, and leaves other objects out', async () => {
    // A quarter turn about z, then a step along x; the item doubles all that.
    const pair = groupOf(2, 'objectid="1"', 'objectid="1" transform="0 1 0 -1 0 0 0 0 1 10 0 0"');
    const contents = await readPart(
      objectOf(1, 'name="fin &amp; rib"') + pair + objectOf(3),
      '<item objectid="2" transform="2 0 0 0 2 0 0 0 2 0 0 5"/>',
    );
    expect(measureModel(contents)).toMatchObject({
      objects: 2,
      area: 24,
      bounds: { min: [0, 0, 5], max: [20, 6, 5] },
    });
    expect(contents.meshes.length).toBe(1);
    expect(contents.root.children[0].children.map(({ name }) => name)).toEqual(['fin & rib', 'fin & rib']);
  });

  test('reaches into other parts, whose ids and units are their own', async () => {
    const others = { '3D/Objects/é 1.model': partOf(objectOf(1), '', 'unit="centimeter"') };
    const contents = await readPart(
      groupOf(1, 'objectid="1" p:path="/3D/Objects/%C3%A9%201.model"'),
      ITEM,
      '',
      others,
    );
    expect([measureModel(contents).area, contents.unit, contents.warnings]).toEqual([300, 'mm', []]);
  });

  test('is in the part that the package names', async () => {
    const zip = packageOf(
      partOf(objectOf(1), ITEM, 'unit="inch"'),
      { '3D/3dmodel.model': 'not this' },
      'x/y.model',
    );
    expect((await read(zip)).unit).toBe('in');
  });

  test('passes over what other programs add, and forgives a prefix that is never declared', async () => {
    const foreign = '<s:object id="1"/><q:note/>';
    const { source, warnings } = await readPart(
      objectOf(1, 's:pid="9"') + foreign,
      ITEM,
      'xmlns:s="urn:slicer"',
    );
    expect(source.indices.length).toBe(3);
    expect(warnings).toEqual([expect.stringContaining('line 6: the XML prefix "q" is never declared')]);
  });
});

describe('properties', () => {
  const BASES =
    '<basematerials id="5"><base name="red" displaycolor="#FF0000"/><base name="blue" displaycolor="#0000FF33"/></basematerials>';
  const COLORS =
    '<m:colorgroup id="6"><m:color color="#FF0000"/><m:color color="#00FF00"/><m:color color="#808080"/></m:colorgroup>';
  const colorsOf = ({ source }) => atCorners(source.colors, source.indices, 4);

  test("are the object's, unless a triangle has its own", async () => {
    const materialOf = async (own) =>
      (await readPart(BASES + objectOf(1, 'pid="5" pindex="1"', own))).source.materials;
    expect(await materialOf('')).toEqual([{ name: 'blue', baseColor: [0, 0, 1, 0.2], alphaMode: 'blend' }]);
    expect(await materialOf('p1="0"')).toMatchObject([{ name: 'red', alphaMode: 'opaque' }]);
  });

  test('give each corner a colour, which is sRGB', async () => {
    const contents = await readPart(COLORS + objectOf(1, '', 'pid="6" p1="0" p2="1" p3="2"'));
    expect(colorsOf(contents)).toEqual([[1, 0, 0, 1], [0, 1, 0, 1], near([0.2159, 0.2159, 0.2159, 1])]);
  });

  test('are mixed, and layered', async () => {
    const mixed =
      '<m:compositematerials id="7" matid="5" matindices="0 1"><m:composite values="0.75 0.25"/></m:compositematerials>';
    expect(colorsOf(await readPart(BASES + mixed + objectOf(1, 'pid="7" pindex="0"')))[0]).toEqual(
      near([0.75, 0, 0.25, 0.8]),
    );
    const layers =
      '<m:multiproperties id="7" pids="5 6" blendmethods="multiply"><m:multi pindices="0 2"/></m:multiproperties>';
    expect(colorsOf(await readPart(BASES + COLORS + layers + objectOf(1, 'pid="7"')))[0]).toEqual(
      near([0.2159, 0, 0, 1]),
    );
  });

  test('place a texture, whose v runs up', async () => {
    const texture = `<m:texture2d id="5" path="/3D/Textures/a.png" tilestyleu="mirror" filter="nearest"/>
      <m:texture2dgroup id="6" texid="5"><m:tex2coord u="0" v="0"/><m:tex2coord u="1" v="0.25"/></m:texture2dgroup>`;
    const object = objectOf(1, '', 'pid="6" p1="0" p2="1" p3="0"');
    const { source, warnings } = await readPart(texture + object, ITEM, '', {
      '3D/Textures/a.png': dot(9, 8, 7, 255),
    });
    expect(atCorners(source.uvs, source.indices, 2)).toEqual([
      [0, 1],
      [1, 0.75],
      [0, 1],
    ]);
    expect(source.materials[0].baseColorTexture).toMatchObject({
      wrapU: 'mirror',
      wrapV: 'repeat',
      filter: 'nearest',
      image: { data: Uint8Array.of(9, 8, 7, 255) },
    });
    expect(warnings).toEqual([]);
  });

  test('that are missing are a warning', async () => {
    expect((await readPart(objectOf(1, 'pid="9"'))).warnings).toEqual([
      expect.stringContaining('no property 0 in a group 9'),
    ]);
  });
});

describe('a bad 3MF', () => {
  const doublings = Array.from({ length: 21 }, (_, i) =>
    groupOf(i + 1, `objectid="${i + 2}"`, `objectid="${i + 2}"`),
  );

  test.each([
    [objectOf(1).replace('v3="2"', 'v3="3"'), 'line 5: a face uses vertex 3, but the file has 3'],
    [objectOf(1).replace('x="2"', 'x="two"'), 'line 4: the x of <vertex> is "two", which is no number'],
    [objectOf(1).replace('x="2"', ''), '<vertex> lacks the attribute x'],
    [objectOf(1).replace('</mesh>', ''), 'the XML is damaged'],
    [objectOf(2), 'there is no object 1'],
    [groupOf(1, 'objectid="2"') + groupOf(2, 'objectid="1"'), 'object 1 contains itself'],
    [
      groupOf(1, 'objectid="1" p:path="/3D/b.model"'),
      'cannot read the part "/3D/b.model": it is not in the archive',
    ],
    [doublings.join('') + objectOf(22), 'its 4194303 parts ask for'],
  ])('names the fault %#', async (resources, cause) =>
    expect(await messageOf(readPart(resources))).toContain(cause),
  );

  test('expands no entity', async () => {
    const part = partOf(objectOf(1, 'name="&a;"'), ITEM).replace(
      '<model',
      '<!DOCTYPE model [<!ENTITY a "b">]><model',
    );
    expect(await messageOf(read(packageOf(part)))).toContain('undefined entity');
  });
});

const SAMPLES = new URL('../../../shared/3mf/', import.meta.url);
if (existsSync(SAMPLES)) {
  const expected = Object.entries(JSON.parse(readFileSync(new URL('expected.json', SAMPLES), 'utf8')));
  test.each(expected)('the public sample %s has its area and bounds', async (name, { area, min, max }) => {
    const found = measureModel(await read(new URL(name, SAMPLES)));
    expect(found.area / area).toBeCloseTo(1, 5);
    expect(found.bounds).toEqual({ min: near(min, 2), max: near(max, 2) });
  });
} else console.warn('There is no shared/3mf beside the project, so the public 3MF samples were not read.');
