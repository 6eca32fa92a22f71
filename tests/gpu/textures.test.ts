import { describe, expect, it } from 'vitest';
import { createMesh, Scene } from 'zmin';
import { renderReference } from '../reference/render.ts';
import { dot, normalize } from '../reference/vectors.ts';
import { openRenderer, readFrame } from '../support/draw.ts';
import { colorAt, colorFault, coveredPixels, expectEveryPixel, expectSameFrame } from '../support/frames.ts';
import {
  attributeAt,
  card,
  imageOf,
  noise,
  paint,
  paintedScene,
  paper,
  sampleTexture,
  shown,
  toLinear,
} from '../support/paint.ts';
import { photograph } from '../support/scenes.ts';

const unlit = (baseColorTexture) => [{ unlit: true, baseColorTexture }];
const BLACK = [0, 0, 0];
const WHITE = [255, 255, 255];
const MID_GREY = shown([0.5, 0.5, 0.5]);

describe('a magnified texture', () => {
  it('shows each texel in its own pixel, across the borders of tiles', async () => {
    const image = noise(100, 67);
    const frame = await paint(paper([{ ...card(0, 0, 100, 67), materials: unlit({ image }) }], 100));
    expectEveryPixel({ width: 100, height: 67 }, (x, y, pixel) => {
      const expected = [...image.data.subarray(4 * pixel, 4 * pixel + 3)].map((byte) => byte / 255);
      return colorFault(colorAt(frame, x, y), expected, 2);
    });
  });

  it.each([
    ['repeat', 'clamp', 'linear'],
    ['clamp', 'mirror', 'linear'],
    ['mirror', 'repeat', 'linear'],
    ['repeat', 'mirror', 'nearest'],
  ])('is transformed, and wraps by %s and %s with the %s filter', async (wrapU, wrapV, filter) => {
    const [a, b, c, d, e, f] = [2.113, 0.507, -0.311, 2.903, -0.71, -1.23];
    const texture = { image: noise(33, 5), wrapU, wrapV, filter, transform: [a, b, c, d, e, f] };
    const frame = await paint(paper([{ ...card(0, 0, 96, 96), materials: unlit(texture) }], 96));
    expectEveryPixel(frame, (x, y) => {
      const [u, v] = [(x + 0.5) / 96, (y + 0.5) / 96];
      // A sampler places a sample to 1/256 texel.
      const faults = [-2e-5, 2e-5].map((slack) => {
        const uv = [a * u + c * v + e + slack, b * u + d * v + f + slack];
        return colorFault(colorAt(frame, x, y), shown(sampleTexture(texture, uv)), 4);
      });
      return faults[0] && faults[1];
    });
  });

  it('is perspective-correct on a triangle that reaches behind the eye', async () => {
    const texture = { image: imageOf(2, 2, (x, y) => [90 + 160 * x, 90 + 160 * y, 200]) };
    const shape = {
      positions: [-3, -1, 4, 6, -2, -7, -5, 3, -9],
      indices: [0, 1, 2],
      uvs: [0, 0, 2, 0, 0, 2],
    };
    const view = photograph([{ ...shape, materials: unlit(texture) }]);
    const [frame, reference] = [await paint(view), renderReference(view)];
    expect(coveredPixels(frame)).toBeGreaterThan(1500);
    expectEveryPixel(frame, (x, y, pixel) => {
      if (reference.depth[pixel] + frame.depth[pixel] === Infinity) return false;
      const uv = attributeAt(reference, pixel, shape, shape.uvs, 2);
      return colorFault(colorAt(frame, x, y), shown(sampleTexture(texture, uv)), 2);
    });
  });
});

describe('a minified texture', () => {
  it.each([
    [256, 256],
    [255, 201],
  ])('of %ix%i averages its texels as light, without aliasing', async (width, height) => {
    const image = imageOf(width, height, (x, y) => ((x + y) % 2 ? WHITE : BLACK));
    const frame = await paint(paper([{ ...card(0, 0, 23, 23), materials: unlit({ image }) }], 23));
    expectEveryPixel(frame, (x, y) => colorFault(colorAt(frame, x, y), MID_GREY, 3));
  });

  it('keeps the detail that the pixels can hold', async () => {
    const image = imageOf(256, 256, (x, y) => (((x >> 3) + (y >> 3)) % 2 ? WHITE : BLACK));
    const frame = await paint(paper([{ ...card(0, 0, 32, 32), materials: unlit({ image }) }]));
    expectEveryPixel(frame, (x, y) => colorFault(colorAt(frame, x, y), Array(3).fill((x + y) % 2), 3));
  });

  it('stays sharp along the side that is not squeezed', async () => {
    const image = imageOf(32, 256, (x, y) => [255 * (x % 2), 255 * (y % 2), 0]);
    const frame = await paint(paper([{ ...card(0, 0, 32, 32), materials: unlit({ image }) }]));
    expectEveryPixel(frame, (x, y) => colorFault(colorAt(frame, x, y), [x % 2, MID_GREY[0], 0], 3));
  });

  it('takes its level from the perspective, right up to the edge of a triangle', async () => {
    const image = imageOf(2, 2, (x, y) => ((x + y) % 2 ? WHITE : BLACK));
    const positions = [-40, -1, 0, 40, -1, 0, 0, -1, -90];
    const floor = { positions, uvs: [-40, 0, 40, 0, 0, 90], materials: unlit({ image }) };
    const frame = await paint(photograph([floor], { width: 128, height: 128 }));
    const near: number[] = [];
    expectEveryPixel(frame, (x, y, pixel) => {
      if (frame.depth[pixel] < 2.5) near.push(colorAt(frame, x, y)[0]);
      const isFar = frame.depth[pixel] > 30 && frame.depth[pixel] < Infinity;
      return isFar && colorFault(colorAt(frame, x, y), MID_GREY, 12);
    });
    expect([Math.min(...near) < 70, Math.max(...near) > 245]).toEqual([true, true]);
  });

  it('takes no colour from transparent texels, unless the material is opaque', async () => {
    const baseColorTexture = { image: imageOf(64, 64, (x) => (x % 2 ? [255, 0, 0, 255] : [0, 255, 0, 0])) };
    const cards = ['blend', 'opaque'].map((alphaMode, i) => ({
      ...card(4 * i, 0, 4, 4),
      materials: [{ unlit: true, alphaMode, baseColorTexture }],
    }));
    const frame = await paint(paper(cards));
    expect(colorFault(colorAt(frame, 1, 1), [0.5, 0, 0], 2)).toBe(false);
    expect(colorFault(colorAt(frame, 5, 1), shown([0.5, 0.5, 0]), 2)).toBe(false);
  });
});

describe('200 textures of mixed sizes', () => {
  const SIDES = [1, 2, 7, 16, 31, 32, 33, 64, 100, 128, 255, 300, 512];
  const colorOf = (i: number, half: number) => [20 + i, 250 - i, half ? 230 : 40];
  const cards = Array.from({ length: 200 }, (_, i) => {
    const width = i === 77 ? 9000 : 2 * SIDES[i % 13];
    // Squeezed more than eightfold, an image would blur across its width too.
    const height = Math.min(SIDES[(i * 5 + (i >> 4)) % 13], Math.max(width, 128));
    const image = imageOf(width, height, (x) => colorOf(i, Number(2 * x >= width)));
    const materials = unlit({ image, wrapU: 'clamp', wrapV: 'clamp' });
    return { ...card(16 * (i % 15), 16 * Math.floor(i / 15), 16, 16), materials };
  });
  const view = paper([], 240);

  function expectCards(frame, numbers: number[]) {
    for (const i of numbers) {
      for (const half of [0, 1]) {
        const found = colorAt(frame, 16 * (i % 15) + 1 + 13 * half, 16 * Math.floor(i / 15) + 8);
        const expected = colorOf(i, half).map((byte) => byte / 255);
        expect(colorFault(found, expected, 2), `texture ${i}`).toBe(false);
      }
    }
  }

  it('each show on their own object, as the store grows and its room is reused', async () => {
    const [renderer, scene] = [await openRenderer(view), new Scene()];
    const shownNumbers: number[] = [];
    for (let first = 0; first < 200; first += 50) {
      for (let i = first; i < first + 50; i++) {
        scene.add(await createMesh(cards[i]));
        shownNumbers.push(i);
      }
      if (first === 100) {
        for (const object of scene.objects.slice(0, 50)) scene.remove(object);
        shownNumbers.splice(0, 50);
      }
      renderer.render(scene, { camera: view.camera });
      expectCards(await readFrame(renderer), shownNumbers);
    }
  });

  it('may all belong to one mesh', async () => {
    const mesh = {
      positions: cards.flatMap(({ positions }) => positions),
      uvs: cards.flatMap(({ uvs }) => uvs),
      indices: cards.flatMap(({ indices }, i) => indices.map((vertex) => vertex + 4 * i)),
      materials: cards.flatMap(({ materials }) => materials),
      materialIndices: cards.flatMap((_, i) => [i, i]),
    };
    expectCards(await paint({ ...view, objects: [mesh] }), [...cards.keys()]);
  });
});

describe('the other textures', () => {
  const towardLight = normalize([0.5, 0.3, 0.8]);
  const lights = [{ type: 'directional', direction: towardLight.map((value) => -value) }];
  const solid = (bytes: number[]) => ({ image: imageOf(1, 1, () => bytes) });
  const [x, y, z] = [200, 70, 220].map((byte) => (2 * byte) / 255 - 1);
  const upright = card(0, 0, 32, 32);

  it.each([
    ['upright', {}, [x, y, z]],
    ['scaled', { normalScale: 0.5 }, [x / 2, y / 2, z]],
    ['mirrored in u', { uvs: [1, 0, 1, 1, 0, 1, 0, 0] }, [-x, y, z]],
    ['turned to the left', { uvs: [1, 0, 0, 0, 0, 1, 1, 1] }, [-y, x, z]],
    ['on a mirrored object', { transform: [-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 32, 0, 0, 1] }, [-x, y, z]],
    ['seen from behind, as a dent', { indices: [0, 2, 1, 0, 3, 2] }, [-x, -y, z]],
  ])('a normal map %s bends the normal as the image says', async (_, change, bent) => {
    const materials = [
      { normalTexture: solid([200, 70, 220]), roughness: 1, normalScale: change.normalScale },
    ];
    const frame = await paint(paper([{ ...upright, ...change, materials }]), { lights });
    // At this roughness the highlight returns about what it takes from the diffuse light.
    const light = 0.97 * dot(normalize(bent), towardLight);
    expect(colorFault(colorAt(frame, 9, 20), shown([light, light, light]), 2)).toBe(false);
  });

  it('metalness, roughness and emission multiply their factors', async () => {
    const factors = {
      baseColor: [0.9, 0.5, 0.2, 1],
      metallic: 0.8,
      roughness: 0.9,
      emissive: [0.5, 0.1, 0.2],
    };
    const textures = {
      metallicRoughnessTexture: solid([9, 102, 204]),
      emissiveTexture: solid([128, 255, 0]),
    };
    const products = {
      ...factors,
      metallic: 0.64,
      roughness: 0.36,
      emissive: [0.5 * toLinear(128 / 255), 0.1, 0],
    };
    const materials = [{ ...factors, ...textures }, products, factors];
    const frame = await paint(
      paper(materials.map((one, i) => ({ ...card(8 * i, 0, 8, 8), materials: [one] }))),
    );
    const expected = colorAt(frame, 12, 4).map((byte) => byte / 255);
    expect(colorFault(colorAt(frame, 4, 4), expected)).toBe(false);
    expect(colorFault(colorAt(frame, 20, 4), expected, 10)).not.toBe(false);
  });
});

it('a textured scene is the same in heaps of any size', async () => {
  const cards = Array.from({ length: 16 }, (_, i) => ({
    ...card(2 * i, i, 9, 9, 8 - i / 4),
    materials: [{ baseColorTexture: { image: noise(5, 5, i) }, alphaMode: i % 2 ? 'mask' : 'opaque' }],
  }));
  const [view, scene] = [paper(cards), await paintedScene(cards)];
  const spread = await openRenderer(view, { tuning: { heapBytes: 512 } });
  spread.render(scene, { camera: view.camera, background: 'black' });
  expectSameFrame(await readFrame(spread), await paint(view));
});
