import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ZminViewer } from 'zmin/viewer';
import { viewCommand } from '../../src/cli/view-command.ts';
import { ATTRIBUTES, readSettings } from '../../src/viewer/attributes.ts';
import { lookFor } from '../../src/viewer/look.ts';
import { codeBlocks } from '../support/docs.ts';

const NAMES = new Map(ATTRIBUTES.map(({ attribute, name }) => [attribute, name]));

function read(attributes) {
  return readSettings(new Map(Object.entries(attributes).map(([name, text]) => [NAMES.get(name), text])));
}

test("every flag has an attribute of its name, but for those that are HTML's, and the manual names the others", () => {
  const flags = viewCommand().options.flatMap((flag) =>
    flag.helpGroupHeading === 'Options:' ? [] : flag.name(),
  );
  const attributes = ZminViewer.observedAttributes;
  expect(flags.filter((flag) => !attributes.includes(flag))).toEqual(['style', 'hidden']);
  const manual = ['viewer', 'publishing'].map((page) => readFileSync(`docs/${page}.md`, 'utf8')).join();
  expect(attributes.filter((name) => !flags.includes(name) && !manual.includes(`\`${name}\``))).toEqual([]);
});

test('values are written as on the command line', () => {
  const attributes = {
    eye: '-1, 2,3',
    size: '64x48',
    clip: '1,0,0,0; 0,1,0,-2',
    'max-bytes': '2k',
    fog: '1,2',
  };
  expect(read({ ...attributes, 'feature-edges': '', 'allow-external': 'false', fov: '' })).toEqual({
    settings: {
      eye: [-1, 2, 3],
      size: { width: 64, height: 48 },
      clipPlanes: [
        [1, 0, 0, 0],
        [0, 1, 0, -2],
      ],
      maxBytes: 2048,
      fog: { start: 1, end: 2 },
      featureEdges: true,
      allowExternal: false,
    },
  });
});

test.each([
  [{ eye: '1,2' }, 'eye="1,2" is invalid. Expected three numbers'],
  [{ 'draw-style': 'toon' }, 'draw-style must be one of shaded,'],
  [{ up: '0,0,0' }, 'up must not be the zero vector'],
  [{ fov: '180' }, 'fov must be between 0 and 180'],
  [{ background: 'plaid' }, 'background is not a colour'],
  [{ section: '1,0,0,0;0,1,0,0' }, 'Expected one plane'],
  [{ fov: '30', 'ortho-height': '2' }, 'not both'],
])('%o is named as wrong, and the rest is kept', (attributes, words) => {
  const { settings, problem } = read({ ...attributes, cull: 'back' });
  expect(problem).toMatchObject({ kind: 'argument', message: expect.stringContaining(words) });
  expect(settings.cull).toBe('back');
});

test('a section clips after the other planes, and is capped unless that is switched off', () => {
  const lookOf = (attributes) => lookFor(read(attributes).settings, 1);
  expect(lookOf({ clip: '1,0,0,0', section: '0,1,0,2' })).toMatchObject({
    cap: 'color',
    clipPlanes: [
      [1, 0, 0, 0],
      [0, 1, 0, 2],
    ],
  });
  const others = [{ section: '0,1,0,2', cap: 'false' }, { clip: '1,0,0,0' }, { 'cap-fill': 'hatched' }];
  expect(others.map((attributes) => lookOf(attributes).cap)).toEqual([false, false, 'hatched']);
});

test('lines and points keep their size on a dense screen', () => {
  expect(lookFor({}, 2)).toMatchObject({
    lineWidthPixels: 2,
    pointSizePixels: 6,
    lines: { silhouette: { widthPixels: 3 } },
    hatch: { spacingPixels: 16, angleDegrees: 45 },
  });
});

test("the docs' examples of the element have only attributes that it reads", () => {
  const examples = codeBlocks().flatMap(({ code }) => [...code.matchAll(/<zmin-viewer\s([^>]*)>/g)]);
  expect(examples.length).toBeGreaterThan(3);
  for (const [, written] of examples) {
    const given = Array.from(written.matchAll(/([\w-]+)(?:="([^"]*)")?/g), ([, name, text = '']) => [
      name,
      text,
    ]);
    expect(ZminViewer.observedAttributes).toEqual(expect.arrayContaining(given.map(([name]) => name)));
    expect(read(Object.fromEntries(given.filter(([name]) => NAMES.has(name)))).problem).toBeUndefined();
  }
});
