import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { COMMAND, folderWith, toObj, zmin } from '../cli/support.ts';
import { BOXES, meshOfBox, poseAround } from '../reference/pinhole.ts';
import { torus } from '../reference/shapes.ts';
import { codeBlocks } from '../support/docs.ts';

const MODELS = {
  'wall.obj': toObj(meshOfBox(BOXES[0])),
  'brick.obj': toObj(meshOfBox(BOXES[1])),
  'ring.obj': toObj(torus({ segments: 60, tubeSegments: 30 })),
};

test.each([
  [[0, 0, 0, 0]],
  [[-0.28, 0.08, 0.004, -0.003, -0.01]],
  [[0.4, 0.1, 0.002, 0.001, 0.01, 0.2, 0.05, 0.01]],
])(
  'through the lens %j, OpenCV projects each position onto its pixel, and pycocotools finds the mask',
  async (distortion) => {
    const folder = folderWith(MODELS);
    const camera = { intrinsics: [520, 515, 310.3, 245.8], pose: poseAround(0.5, 0.3, 4.5), distortion };
    const lens = Object.entries(camera).map(([name, values]) => `--${name} ${values}`);
    const outputs =
      '--positions positions.npy --normals normals.npy --ids ids.npy --mask mask.png --depth depth.png --depth-scale 10000 --annotations coco.json';
    expect(
      await zmin(
        folder,
        `render ${Object.keys(MODELS).join(' ')} --size 640x480 ${lens.join(' ')} ${outputs} --adapter software`,
      ),
    ).toMatchObject({ status: 0 });
    const found = JSON.parse(
      execFileSync('python', [resolve('tests/peers/ground-truth.py'), JSON.stringify(camera)], {
        cwd: folder,
        stdio: 'pipe',
      }),
    );
    expect(found).toMatchObject({
      types: ['float32', 'float32', 'int32', 'uint8', 'uint16'],
      isMaskOfIds: true,
      agreeing: [true, true, true],
    });
    expect(found.covered).toBeGreaterThan(50_000);
    expect(found.pixelError).toBeLessThan(0.01);
    expect(found.depthError).toBeLessThan(6e-5);
    expect(found.normalError).toBeLessThan(1e-6);
  },
);

test("the docs' recipe for GNU parallel makes every picture", () => {
  const { code } = codeBlocks().find((block) => block.code.startsWith('parallel'));
  const folder = folderWith({ ...MODELS, 'models.txt': Object.keys(MODELS).join('\n') });
  const line = code.replace(
    'zmin render',
    `"${process.execPath}" "${COMMAND}" render --size 32x32 --adapter software`,
  );
  execFileSync('sh', ['-c', line], { cwd: folder, stdio: 'pipe' });
  const pictures = readdirSync(join(folder, 'out'), { recursive: true }).filter((name) =>
    name.endsWith('.png'),
  );
  expect(pictures).toHaveLength(3 * 24);
  expect(
    new Set(pictures.map((name) => readFileSync(join(folder, 'out', name), 'base64'))).size,
  ).toBeGreaterThan(60);
});
