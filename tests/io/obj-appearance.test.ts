import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readModel } from '../../src/io/loading/read-model.ts';
import { dot, paint, toPng } from './image-files.ts';
import { atCorners, failure, filesOf, measure, near, read } from './support.ts';

const VERTICES = 'v 0 0 0\nv 2 0 0\nv 2 3 0\nv 0 3 0\n';
const FACE = 'vt 0 0\nf 1/1 2/1 3/1\n';

async function materialOf(statements, images = {}) {
  const files = {
    'a.obj': `mtllib a.mtl\n${VERTICES}usemtl m\n${FACE}`,
    'a.mtl': `newmtl m\n${statements}`,
    ...images,
  };
  const { meshes, warnings } = await readModel(filesOf(files));
  return { ...meshes[0].materials[0], warnings };
}

describe('the geometry of an OBJ', () => {
  test('has a vertex for each texture coordinate at a position, with v running down', async () => {
    const { source } = await read(
      `${VERTICES}vt 0 0\nvt 1 0.25 0\nvt 0.5\nvn 0 0 1\nf 1/1/1 2/2/1 3/3/1\nf 1/2/1 3/3/1 4\n`,
    );
    expect(atCorners(source.uvs, source.indices, 2).flat()).toEqual([
      0, 1, 1, 0.75, 0.5, 1, 1, 0.75, 0.5, 1, 0, 0,
    ]);
    expect(source.positions).toHaveLength(3 * 5);
  });

  test.each(['1 0.2 0', '255 51 0'])('has the colour %s, and white where there is none', async (color) => {
    const { source } = await read(`v 0 0 0\nv 1 0 0 ${color}\nv 0 1 0\nf 1 2 3\n`);
    expect(Array.from(source.colors)).toEqual(near([1, 1, 1, 1, 1, 0.0331, 0, 1, 1, 1, 1, 1]));
  });

  test('has lines and points beside its faces', async () => {
    const { source } = await read(`${VERTICES}l 1/1 2/2 -1\nf 1 2 3 4\np 3 1\n`);
    expect([source.lines, source.points, source.innerEdges].map((list) => list.join(' '))).toEqual([
      '0 1 1 3',
      '2 0',
      '4 1',
    ]);
  });

  test('is points if it has nothing else', async () => {
    const { source, warnings } = await read(VERTICES);
    expect(source.points).toEqual(Uint32Array.of(0, 1, 2, 3));
    expect(warnings).toEqual([expect.stringContaining('drawn as points')]);
  });

  test('is a tree of objects and groups, in which a name that comes again continues', async () => {
    const file = `${VERTICES}g unused\no car\nf 1 2 3\ng wheel #2\nf 1 2 3 4\no Straße\ng Straße\nl 1 2\no car\ng wheel #2\nf 1 3 4\n`;
    const { root, meshes } = await read(Buffer.from(file, 'latin1'));
    expect(root).toEqual({
      name: '',
      children: [
        { name: 'car', mesh: 0, children: [{ name: 'wheel #2', mesh: 1, children: [] }] },
        { name: 'Straße', mesh: 2, children: [] },
      ],
    });
    expect([measure(meshes[0]).area, measure(meshes[1]).area, meshes[2].positions.length]).toEqual([3, 9, 6]);
    expect(await failure(file, { maxParts: 2 })).toContain('more than 2 parts; raise maxParts');
  });
});

describe('the materials of an OBJ', () => {
  test('go to the triangles, lines and points that follow them, however their names are spelled', async () => {
    const uses =
      'f 1 2 3\nusemtl Material #1\nf 1 2 3 4\nl 1 2\nusemtl  BLUE # note\nf 1 3 4\np 1\nusemtl lost\nf 2 3 4\n';
    const { meshes, warnings } = await readModel(
      filesOf({
        'a.obj': `${VERTICES}${uses}mtllib my colours.mtl .\\B.MTL\n`,
        'my colours.mtl': Buffer.from(
          '\ufeffnewmtl Material #1\r\nKd 1 0 0\r\nnewmtl Material #2\r\n',
          'utf16le',
        ),
        'b.mtl': 'NEWMTL Blue\r\tKD 0 0 1',
      }),
    );
    const { materials, materialIndices, lineMaterialIndices, pointMaterialIndices } = meshes[0];
    const names = [...materialIndices, ...lineMaterialIndices, ...pointMaterialIndices].map(
      (at) => materials[at].name,
    );
    expect(names).toEqual(['', 'Material #1', 'Material #1', 'Blue', 'lost', 'Material #1', 'Blue']);
    expect(materials[materialIndices[3]].baseColor).toEqual([0, 0, 1, 1]);
    expect(warnings).toEqual(['a.obj, line 12: no library defines the material "lost"']);
  });

  test.each([
    ['Kd 0,2 1 0', { baseColor: near([0.0331, 1, 0, 1]), alphaMode: 'opaque' }],
    ['Kd 1\nd 0.25\nTr 0.25', { baseColor: [1, 1, 1, 0.25], alphaMode: 'blend' }],
    ['Kd 1\nTr 0.25', { baseColor: [1, 1, 1, 0.75] }],
    ['Tr 1', { alphaMode: 'opaque', warnings: [expect.stringContaining('invisible material "m"')] }],
    ['Ns 30\nKe 0 1 0', { roughness: 0.5, emissive: [0, 1, 0] }],
    ['Ns 30\nPr 0.1\nPm 1', { roughness: 0.1, metallic: 1 }],
    ['Kd spectral a.rfl', { warnings: [expect.stringContaining('a.mtl, line 2: skipped')] }],
  ])('restate %j', async (statements, expected) => {
    expect(await materialOf(statements)).toMatchObject(expected);
  });

  test('take a map with options and blanks in its name, and let it stand alone', async () => {
    const material = await materialOf('Kd 0 0 0\nmap_Kd -s 2 4 1 -o 0.5 0.25 -clamp on 2 old  wood.png', {
      '2 old  wood.png': dot(9, 8, 7, 255),
    });
    expect(material).toMatchObject({ baseColor: [1, 1, 1, 1], warnings: [] });
    expect(material.baseColorTexture).toEqual({
      image: { width: 1, height: 1, data: Uint8Array.of(9, 8, 7, 255) },
      wrapU: 'clamp',
      wrapV: 'clamp',
      transform: [2, 0, 0, 4, 0.5, -3.25],
    });
  });

  test('cut out by a map of opacity', async () => {
    const images = {
      'c.png': toPng(paint(2, 1, () => [9, 8, 7, 255])),
      'd.png': toPng(
        paint(4, 1, (x) =>
          Array(3)
            .fill(x < 2 ? 0 : 200)
            .concat(255),
        ),
      ),
    };
    const { baseColorTexture, alphaMode } = await materialOf('map_Kd c.png\nmap_d d.png', images);
    expect([alphaMode, ...baseColorTexture.image.data]).toEqual(['mask', 9, 8, 7, 0, 9, 8, 7, 200]);
  });

  test('take a bump map for normals only if it is one', async () => {
    expect(await materialOf('map_Bump -bm 0.5 n.png', { 'n.png': dot(128, 128, 255, 255) })).toMatchObject({
      normalScale: 0.5,
      normalTexture: {},
    });
    const { normalTexture, warnings } = await materialOf('bump n.png', { 'n.png': dot(200, 200, 200, 255) });
    expect([normalTexture, warnings]).toEqual([undefined, [expect.stringContaining('bump map of heights')]]);
  });

  test('share an image, and do without one that is missing or broken', async () => {
    const shared = await materialOf('map_Kd t.png\nmap_Ke .\\T.PNG', { 't.png': dot(1, 2, 3, 255) });
    expect(shared.emissiveTexture.image).toBe(shared.baseColorTexture.image);
    expect(
      (await materialOf('map_Kd lost.png\nmap_Ke t.png', { 't.png': 'not an image at all' })).warnings,
    ).toEqual([
      'a.mtl, line 2: cannot read the texture "lost.png": it is not among the files given',
      't.png: this is not a PNG, JPEG, WebP, KTX2, TIFF, BMP or TGA image',
    ]);
  });
});

test('a PLY has the textures that its comments name', async () => {
  const header =
    'ply\nformat ascii 1.0\ncomment TextureFile A b.png\ncomment TextureFile c.png\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\nelement face 2\nproperty list uchar int vertex_indices\nproperty list uchar float texcoord\nproperty int texnumber\nend_header\n';
  const body = '0 0 0\n1 0 0\n0 1 0\n3 0 1 2 6 0 0 1 0 0 1 1\n3 2 1 0 6 0 0 1 0 0 1 0\n';
  const { meshes } = await readModel(
    filesOf({ 'a.ply': header + body, 'A b.png': dot(10, 0, 0, 255), 'c.png': dot(20, 0, 0, 255) }),
  );
  expect(
    Array.from(meshes[0].materialIndices, (at) => meshes[0].materials[at].baseColorTexture.image.data[0]),
  ).toEqual([20, 10]);
});

test('a gzipped OBJ finds its gzipped library', async () => {
  const files = {
    'a.obj.gz': gzipSync(`mtllib a.mtl\n${VERTICES}usemtl m\n${FACE}`),
    'a.mtl.gz': gzipSync('newmtl m\nKd 0 1 0'),
  };
  expect((await readModel(filesOf(files))).meshes[0].materials[0].baseColor).toEqual([0, 1, 0, 1]);
});
