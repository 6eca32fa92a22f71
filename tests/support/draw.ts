// Draws the reference's plain scenes with the renderer.

import { onTestFinished } from 'vitest';
import { createMesh, createRenderer, type Mesh, type Renderer, Scene, type View } from 'zmin';
import type { ReferenceObject, ReferenceScene } from '../reference/scene.ts';
import { device, reportFault } from './device.ts';

export interface TestObject extends ReferenceObject {
  normals?: ArrayLike<number>;
  innerEdges?: ArrayLike<number>;
  color?: string | number[];
  opacity?: number;
  highlighted?: boolean;
  layer?: number;
}

export interface TestScene extends ReferenceScene {
  objects: readonly TestObject[];
}

/** All that can be read of a frame. */
export interface DrawnFrame {
  width: number;
  height: number;
  ids: Int32Array;
  depth: Float32Array;
  pixels: Uint8ClampedArray;
  stats: Awaited<ReturnType<Renderer['stats']>>;
}

export type Look = Omit<View, 'camera'>;

/** A renderer on the shared device that lasts until the test ends. What it reports fails the test. It draws
 * every frame, since many tests compare a second frame with the first. */
export async function openRenderer(size: { width: number; height: number }, options = {}): Promise<Renderer> {
  const { width, height } = size;
  const renderer = await createRenderer({
    device,
    width,
    height,
    onError: reportFault,
    ...options,
    tuning: { drawsRepeats: true, ...options.tuning },
  });
  onTestFinished(() => renderer.destroy());
  return renderer;
}

const meshesByPositions = new WeakMap<object, { object: TestObject; mesh: Mesh }[]>();

/** Objects whose arrays are the same share one mesh, in all scenes. These tests draw exactly, and need no levels. */
async function meshOf(object: TestObject): Promise<Mesh> {
  const built = meshesByPositions.get(object.positions) ?? [];
  const twin = built.find((other) =>
    (['indices', 'normals', 'innerEdges'] as const).every((key) => other.object[key] === object[key]),
  );
  if (twin) return twin.mesh;
  const mesh = await createMesh(object, { levelsOfDetail: false });
  meshesByPositions.set(object.positions, [...built, { object, mesh }]);
  return mesh;
}

export async function toScene({ objects }: Pick<TestScene, 'objects'>): Promise<Scene> {
  const scene = new Scene();
  for (const object of objects) {
    const { transform, color, opacity, highlighted, layer } = object;
    scene.add(await meshOf(object), { transform, color, opacity, highlighted, layer });
  }
  return scene;
}

export async function readFrame(renderer: Renderer): Promise<DrawnFrame> {
  const { width, height } = renderer;
  const [ids, depth, pixels, stats] = await Promise.all([
    renderer.readIds(),
    renderer.readDepth(),
    renderer.readPixels(),
    renderer.stats(),
  ]);
  return { width, height, ids, depth, pixels, stats };
}

export async function drawWith(renderer: Renderer, source: TestScene, look: Look = {}): Promise<DrawnFrame> {
  renderer.render(await toScene(source), { camera: source.camera, cull: source.cull, ...look });
  return readFrame(renderer);
}

/** The first frame of a new renderer. */
export async function draw(source: TestScene, look: Look = {}, rendererOptions = {}): Promise<DrawnFrame> {
  const renderer = await openRenderer(source, rendererOptions);
  const frame = await drawWith(renderer, source, look);
  renderer.destroy();
  return frame;
}
