// Draws meshes that have materials, and works out on the CPU what their images should show.

import { createMesh, Scene } from 'zmin';
import { flatScene } from '../reference/paper-scenes.ts';
import { Random } from '../reference/random.ts';
import { openRenderer, readFrame } from './draw.ts';

export const toLinear = (value: number) =>
  value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
export const toSrgb = (value: number) =>
  value <= 0.0031308 ? value * 12.92 : 1.055 * value ** (1 / 2.4) - 0.055;

/** What a linear colour looks like on screen. */
export const shown = (linear: number[]) => linear.slice(0, 3).map((value) => toSrgb(Math.min(value, 1)));

/** Each object is a mesh's source and a node's options in one. */
export async function paintedScene(objects, meshOptions = {}): Promise<Scene> {
  const scene = new Scene();
  for (const object of objects) {
    const mesh = await createMesh(object, { levelsOfDetail: false, ...meshOptions });
    scene.add(mesh, { transform: object.transform, color: object.color, opacity: object.opacity });
  }
  return scene;
}

export async function paint(view, look = {}, rendererOptions = {}) {
  const renderer = await openRenderer(view, rendererOptions);
  renderer.render(await paintedScene(view.objects), { camera: view.camera, background: 'black', ...look });
  return readFrame(renderer);
}

/** A square parallel view in which (x, -y, -depth) lies at pixel (x, y), for depths from 1 to 9. */
export function paper(objects, side = 32) {
  return { ...flatScene([], 'none', side), objects };
}

/** A front face on paper, which shows a whole image upright. */
export function card(left: number, top: number, width: number, height: number, depth = 5) {
  const corners = [0, 0, 0, 1, 1, 1, 1, 0];
  return {
    positions: [0, 2, 4, 6].flatMap((i) => [
      left + width * corners[i],
      -top - height * corners[i + 1],
      -depth,
    ]),
    indices: [0, 1, 2, 0, 2, 3],
    uvs: corners,
  };
}

export function imageOf(width: number, height: number, bytesAt: (x: number, y: number) => number[]) {
  const data = new Uint8Array(4 * width * height).fill(255);
  for (let i = 0; i < width * height; i++) data.set(bytesAt(i % width, Math.floor(i / width)), 4 * i);
  return { width, height, data };
}

export function noise(width: number, height: number, seed = 1) {
  const random = new Random(seed);
  return imageOf(width, height, () => [0, 0, 0, 0].map(() => random.between(0, 256)));
}

const WRAPS = {
  repeat: (i: number, size: number) => ((i % size) + size) % size,
  clamp: (i: number, size: number) => Math.min(Math.max(i, 0), size - 1),
  mirror: (i: number, size: number) => size - 0.5 - Math.abs(WRAPS.repeat(i, 2 * size) - size + 0.5),
};

/** Linear colour and alpha, filtered from the full-size sRGB image. */
export function sampleTexture({ image, wrapU = 'repeat', wrapV = 'repeat', filter = 'linear' }, [u, v]) {
  const { width, height, data } = image;
  const texel = (x: number, y: number, channel: number) => {
    const value = data[4 * (WRAPS[wrapV](y, height) * width + WRAPS[wrapU](x, width)) + channel] / 255;
    return channel === 3 ? value : toLinear(value);
  };
  return [0, 1, 2, 3].map((channel) => {
    if (filter === 'nearest') return texel(Math.floor(u * width), Math.floor(v * height), channel);
    const [x, y] = [u * width - 0.5, v * height - 0.5];
    const [left, top] = [Math.floor(x), Math.floor(y)];
    const along = (row: number) =>
      texel(left, row, channel) * (left + 1 - x) + texel(left + 1, row, channel) * (x - left);
    return along(top) * (top + 1 - y) + along(top + 1) * (y - top);
  });
}

/** A vertex attribute where the reference's image has a pixel. */
export function attributeAt({ ids, barycentrics }, pixel: number, { indices }, values, width: number) {
  const vertex = (corner: number) => indices[3 * ids[2 * pixel + 1] + corner];
  return Array.from({ length: width }, (_, i) =>
    [0, 1, 2].reduce((sum, k) => sum + barycentrics[3 * pixel + k] * values[width * vertex(k) + i], 0),
  );
}
