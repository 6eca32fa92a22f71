import { describe, expect, it } from 'vitest';
import { createMesh } from 'zmin';
import { attributesOf, vertexCountOf } from '../../src/mesh/cluster.ts';
import { CLUSTER_CUT_OUT, CLUSTER_SEE_THROUGH, CLUSTER_SINGLE_SIDED } from '../../src/mesh/layout.ts';
import { icosphere } from '../reference/shapes.ts';

const triangle = { positions: [0, 0, 0, 1, 0, 0, 0, 1, 0], uvs: [0, 0, 1, 0, 0, 1] };
const image = { width: 2, height: 1, data: new Uint8Array(8) };
const textured = (texture) => ({ materials: [{ baseColorTexture: { image, ...texture } }] });

describe('createMesh', () => {
  it.each([
    [{ uvs: [0, 0] }, /^uvs has 2 numbers, but needs 2 for each of 3 vertices/],
    [{ colors: Array(9).fill(1) }, /^colors has 9 numbers, but needs 4 for each of 3 vertices/],
    [{ lines: [0, 1, 2] }, /^lines has 3 numbers, which is no multiple of 2/],
    [{ lines: [0, 3] }, /^lines\[1\] is 3, which is out of range: line 0/],
    [{ points: [0, -1] }, /^points\[1\] is -1, which is out of range: point 1/],
    [{ materials: {} }, /^materials must be a list/],
    [{ materials: [null] }, /^materials\[0\] must be a material, not null/],
    [{ materials: [{}], materialIndices: [1] }, /^materialIndices\[0\] is 1, but there are 1 materials/],
    [{ materials: [{}], materialIndices: [0, 0] }, /^materialIndices has 2 numbers/],
    [{ materials: [{ baseColor: 'red' }] }, /^materials\[0\].baseColor\[0\] must be a finite number/],
    [{ materials: [{ metallic: 2 }] }, /^materials\[0\].metallic must be from 0 to 1, not 2/],
    [{ materials: [{ doubleSided: 'no' }] }, /^materials\[0\].doubleSided must be true or false/],
    [{ materials: [{ alphaMode: 'MASK' }] }, /^materials\[0\].alphaMode must be one of opaque, mask, blend/],
    [textured({ image: 'wood.png' }), /baseColorTexture.image must have a width, a height and bytes/],
    [textured({ image: { ...image, width: 3 } }), /image.data has 8 bytes, but 3x1 RGBA pixels need 12/],
    [textured({ wrapU: 'tile' }), /baseColorTexture.wrapU must be one of/],
    [textured({ transform: [1, 0, 0, 1] }), /baseColorTexture.transform must have 6 numbers/],
  ])('refuses %j', async (change, message) => {
    await expect(createMesh({ ...triangle, ...change })).rejects.toMatchObject({
      kind: 'argument',
      message: expect.stringMatching(message),
    });
  });

  it('stores nothing at a vertex for one material, nor for uvs that no texture uses', async () => {
    const plain = await createMesh({ positions: triangle.positions });
    const painted = await createMesh({ ...triangle, materials: [{}, { metallic: 1 }], materialIndices: [1] });
    expect(painted.geometry.exact.wordsOf(0)).toEqual(plain.geometry.exact.wordsOf(0));
    expect(painted.geometry.materials).toMatchObject([{ metallic: 1 }]);
  });

  it('shares an image between meshes', async () => {
    const meshes = await Promise.all(
      [{}, { wrapU: 'clamp' }].map((how) => createMesh({ ...triangle, ...textured(how) })),
    );
    const [first, second] = meshes.map(
      ({ geometry }) => geometry.materials[0].textures.baseColorTexture.image,
    );
    expect(first).toBe(second);
  });

  it('has bounds round its lines and points, but not round unused or endless vertices', async () => {
    const positions = [1, 2, 3, 4, 5, 6, -7, 0, 0, 99, 99, 99, Infinity, 0, 0];
    const mesh = await createMesh({ positions, lines: [0, 1], points: [2, 4] });
    expect([mesh.triangleCount, mesh.bounds]).toEqual([0, { min: [-7, 0, 0], max: [4, 5, 6] }]);
  });

  it('mixes no kinds of material in a cluster, at any level', async () => {
    const sphere = icosphere({ subdivisions: 4 });
    const materials = [{}, { doubleSided: false }, { alphaMode: 'mask' }, { alphaMode: 'blend' }];
    const materialFlags = [0, CLUSTER_SINGLE_SIDED, CLUSTER_CUT_OUT, CLUSTER_SEE_THROUGH];
    const materialIndices = Array.from({ length: sphere.indices.length / 3 }, (_, t) => (t >> 6) % 4);
    const { exact, levels } = (await createMesh({ ...sphere, materials, materialIndices })).geometry;
    for (const clusters of [exact, levels.coarse]) {
      expect(clusters.count).toBeGreaterThan(8);
      for (let c = 0; c < clusters.count; c++) {
        const descriptor = clusters.descriptorOf(c);
        const wanted = Array.from(
          attributesOf(clusters.wordsOf(c), descriptor),
          (word) => materialFlags[word & 0xff],
        );
        const flags = descriptor & (CLUSTER_SINGLE_SIDED | CLUSTER_CUT_OUT | CLUSTER_SEE_THROUGH);
        expect(wanted).toEqual(Array(vertexCountOf(descriptor)).fill(flags));
      }
    }
  });
});
