// Users' screenshot tests have no tolerance. These digests are of what version 0.1.0 drew on SwiftShader, and no
// later version may change them. Each driver rounds in its own way, so they hold for no other.

import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { sceneFamilies } from '../reference/scenes.ts';
import { device } from '../support/device.ts';
import { draw } from '../support/draw.ts';
import { card, noise, paint, paper } from '../support/paint.ts';
import { busyScene, photograph } from '../support/scenes.ts';

const busy = busyScene({ width: 200, height: 120 });
const withEach = (change) => ({
  ...busy,
  objects: busy.objects.map((object, i) => ({ ...object, ...change(i) })),
});
const FLAT = { shading: 'flat' };
const leaf = {
  ...card(2, 3, 50, 40),
  materials: [{ alphaMode: 'mask', baseColorTexture: { image: noise(6, 5) } }],
};
const strokes = { positions: [0, 0, -3, 1, 0.2, -3, -1, 1, -4], points: [0, 2], lines: [0, 1, 1, 2] };

const PICTURES = {
  'tiny triangles': () => draw(sceneFamilies.subPixel(0)),
  'medium triangles': () => draw(sceneFamilies.medium(0)),
  'huge triangles': () => draw(sceneFamilies.screenFilling(0)),
  slivers: () => draw(sceneFamilies.slivers(0)),
  'clipped triangles': () => draw(sceneFamilies.throughEyePlane(0)),
  smooth: () => draw(busy),
  'four samples in fog': () => draw(busy, { ...FLAT, samples: 4, fog: { start: 2, end: 9 } }),
  'hidden-line': () => draw(busy, { style: 'hidden-line' }),
  'a drawing with caps': () => draw(busy, { style: 'drawing', clipPlanes: [[0, 0, -1, -4.5]], cap: 'color' }),
  'see-through': () =>
    draw(
      withEach((i) => ({ opacity: i % 2 ? 0.5 : 1 })),
      FLAT,
    ),
  layers: () =>
    draw(
      withEach((i) => ({ layer: i % 2 })),
      { ...FLAT, layers: [{}, { compare: 'greater' }] },
    ),
  'cut-outs': () => paint(paper([leaf], 64)),
  'lines and points': () => paint(photograph([strokes]), { pointSizePixels: 5 }),
};

const DIGESTS = {
  'tiny triangles': 'f535513c730e6deb',
  'medium triangles': '57f400a55d1d1855',
  'huge triangles': 'f66f215befb194c3',
  slivers: '1f806d13866ea0e5',
  'clipped triangles': '78271cd98f76e7b4',
  smooth: '49292eb4e934a30f',
  'four samples in fog': '6b0fc0074d524a6e',
  'hidden-line': '5e79a3ba9dbf7792',
  'a drawing with caps': '69f0c9c0ddaade3f',
  'see-through': '40dbaf0750dcdf48',
  layers: '401e07946d72fb70',
  'cut-outs': 'fe833d5fd59a5cd3',
  'lines and points': 'f2777700d40b9ebb',
};

describe.runIf(device.adapterInfo.device.includes('subzero'))(
  'the pixels, depths and ids of the first release',
  () => {
    it.each(Object.keys(PICTURES))('stay: %s', async (name) => {
      const { pixels, depth, ids } = await PICTURES[name]();
      const digest = createHash('sha1').update(pixels).update(depth).update(ids).digest('hex').slice(0, 16);
      expect(digest).toBe(DIGESTS[name]);
    });
  },
);
