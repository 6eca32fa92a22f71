import { describe, expect, test } from 'vitest';
import { expectExtent, meshOf, POSITIONS, readJson, triangle, UVS } from './gltf-triangle.ts';
import { dot, paint, toJpeg, toWebp } from './image-files.ts';
import { packedRectangle } from './packed-gltf.ts';
import { near, read } from './support.ts';
import { dataUri, gltfOf } from './write-formats.ts';

describe('the materials of a glTF', () => {
  const textured = (material, more = {}) =>
    gltfOf([POSITIONS, UVS], {
      ...meshOf({ attributes: { POSITION: 0, TEXCOORD_1: 1 }, material: 0 }),
      materials: [material],
      textures: [{ source: 0, sampler: 0 }, { source: 0 }],
      samplers: [{ wrapS: 33071, wrapT: 33648, magFilter: 9728 }],
      images: [{ uri: dataUri(dot(1, 2, 3, 4)) }],
      ...more,
    });

  test('have the defaults of glTF, and one side', async () => {
    for (const json of [textured({}), triangle()]) {
      expect((await readJson(json)).source.materials).toMatchObject([
        { baseColor: [1, 1, 1, 1], metallic: 1, roughness: 1, doubleSided: false },
      ]);
    }
  });

  test('keep a cutoff above 1, which hides everything', async () => {
    const { source } = await readJson(textured({ alphaMode: 'MASK', alphaCutoff: 1.1 }));
    expect(source.materials[0].alphaCutoff).toBe(1.1);
  });

  test('do not glow all over when their emissive texture has no coordinates', async () => {
    const { source, warnings } = await readJson(
      textured({ emissiveFactor: [1, 1, 1], emissiveTexture: { index: 0 } }),
    );
    expect(source.materials[0].emissive).toEqual([0, 0, 0]);
    expect(warnings).toEqual([expect.stringContaining('no texture coordinates')]);
  });

  test('keep factors, samplers and transforms, and share an image', async () => {
    const KHR_texture_transform = { offset: [0.5, 0.25], rotation: Math.PI / 2, scale: [2, 3], texCoord: 1 };
    const { source, warnings } = await readJson(
      textured({
        pbrMetallicRoughness: {
          baseColorFactor: [0.1, 0.2, 0.3, 0.4],
          baseColorTexture: { index: 0, extensions: { KHR_texture_transform } },
        },
        normalTexture: { index: 1, texCoord: 1, scale: 0.5 },
        emissiveFactor: [1, 0.5, 0],
        alphaMode: 'MASK',
        doubleSided: true,
        extensions: { KHR_materials_unlit: {}, KHR_materials_emissive_strength: { emissiveStrength: 4 } },
      }),
    );
    const [material] = source.materials;
    expect(material).toMatchObject({
      baseColor: [0.1, 0.2, 0.3, 0.4],
      normalScale: 0.5,
      emissive: [4, 2, 0],
      alphaMode: 'mask',
      doubleSided: true,
      unlit: true,
    });
    // A quarter turn counter-clockwise, with v running down, takes +u to -v.
    expect(material.baseColorTexture).toMatchObject({
      wrapU: 'clamp',
      wrapV: 'mirror',
      filter: 'nearest',
      transform: near([0, -2, 3, 0, 0.5, 0.25]),
    });
    expect(material.normalTexture.image).toBe(material.baseColorTexture.image);
    expect([[...source.uvs], warnings]).toEqual([[...UVS[1]], []]);
  });

  test('may have PNG, JPEG and WebP images', async () => {
    const grey = paint(8, 8, () => [100, 100, 100, 255]);
    const images = [
      [dot(100, 0, 0, 255), 'image/png'],
      [await toJpeg(grey), 'image/jpeg'],
      [await toWebp(grey), 'image/webp'],
    ];
    const { source } = await read(await packedRectangle('meshopt', images));
    expect(source.materials.map(({ baseColorTexture }) => baseColorTexture.image.data[0])).toEqual([
      100, 100, 100,
    ]);
  });

  test.each([
    [{ images: [{ uri: 'lost.png' }] }, 'images[0]: cannot read the texture "lost.png"'],
    [{ images: [{ uri: 'data:image/png;base64,AAAA' }] }, 'images[0]: this is not a PNG'],
    [
      { materials: [{ alphaMode: 'CUTOUT' }] },
      'materials[0]: took the unknown alphaMode "CUTOUT" for OPAQUE',
    ],
    [{ images: [] }, 'materials[0]: left out a texture that has no image'],
    [{ materials: [] }, 'materials[0]: a mesh names this material, which does not exist'],
    [{ extensionsUsed: ['KHR_materials_iridescence'] }, 'ignored the extension "KHR_materials_iridescence"'],
    [
      { extensionsRequired: ['KHR_materials_iridescence'] },
      'which the file requires, so its materials may look wrong',
    ],
    [
      { materials: [{ extensions: { KHR_materials_ior: { ior: 'high' } } }] },
      'ignored KHR_materials_ior: this must be a finite number',
    ],
    [{ materials: [{ occlusionTexture: 3 }] }, 'ignored occlusionTexture'],
    [
      { animations: [{ channels: [{ sampler: 0, target: { node: 0, path: 'scale' } }] }] },
      'ignored an animation: there is no sampler 0',
    ],
    [{ animations: 7 }, 'ignored animations'],
    [
      { nodes: [{ mesh: 0, extensions: { KHR_lights_punctual: { light: 0 } } }] },
      'names a light that does not exist',
    ],
  ])('draw in spite of %j', async (fields, warning) => {
    const { warnings } = await expectExtent(
      textured({ emissiveTexture: { index: 0, texCoord: 1 } }, fields),
      3,
      [0, 0, 0],
      [2, 3, 0],
    );
    expect(warnings).toEqual([expect.stringContaining(warning)]);
  });
});
