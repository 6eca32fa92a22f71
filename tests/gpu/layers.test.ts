import { describe, expect, it } from 'vitest';
import { createMesh } from 'zmin';
import { perspective, translation } from '../reference/matrices.ts';
import { flatScene, rectangle } from '../reference/paper-scenes.ts';
import { box, separateTriangles } from '../reference/shapes.ts';
import { ATOMICS_PATHS } from '../support/device.ts';
import { openRenderer, readFrame, toScene } from '../support/draw.ts';
import { colorAt, expectEveryPixel, expectSameFrame, objectAt, objectsSeen } from '../support/frames.ts';
import { drawLayersByPipeline } from '../support/pipeline-layers.ts';
import { busyScene } from '../support/scenes.ts';

const COMPARES = ['never', 'less', 'equal', 'less-equal', 'greater', 'not-equal', 'greater-equal', 'always'];
const SIDE = 64;

/** A rectangle of whole pixels whose depth is `depth + slope * x`. */
function ramp(left, top, right, bottom, depth, slope) {
  return rectangle(left, top, right, bottom, 0).map(([x, y]) => [x, y, depth + slope * x]);
}

const RAMPS = [
  ramp(2, 2, 60, 20, 3, 1 / 16),
  ramp(2, 24, 60, 50, 7, -1 / 16),
  // The same as the first, and one that crosses the second.
  ramp(2, 2, 60, 20, 3, 1 / 16),
  ramp(10, 30, 64, 60, 3, 1 / 16),
  ramp(20, 0, 40, 64, 5.03125, 0),
];
const LAYER_OF_RAMP = [0, 0, 1, 1, 2];

const parallel = flatScene(RAMPS, 'none', SIDE);
/** The same pixels and depths at the corners, in perspective. */
const inPerspective = {
  ...parallel,
  camera: { ...parallel.camera, projection: perspective({ fovYDegrees: 90, aspect: 1, near: 1, far: 9 }) },
  objects: RAMPS.map((corners) =>
    separateTriangles(corners.map(([x, y, depth]) => [(x / 32 - 1) * depth, (1 - y / 32) * depth, -depth])),
  ),
};

async function drawLayers(source, layerOfObject, layers, rendererOptions = {}) {
  const [renderer, scene] = [await openRenderer(source, rendererOptions), await toScene(source)];
  for (const object of scene.objects) object.layer = layerOfObject[object.id];
  renderer.render(scene, { camera: source.camera, layers, background: 'black' });
  return readFrame(renderer);
}

describe.each([
  ['parallel', parallel],
  ['perspective', inPerspective],
])('layers agree with the render pipeline, under a %s camera', (_, source) => {
  it.each([
    ...COMPARES.map((compare) => ({ compare })),
    { compare: 'always', writesDepth: false },
    { compare: 'less-equal', writesColor: false },
    { clearDepth: 1 },
    { clearDepth: 0.5, compare: 'greater' },
    { clearDepth: 0.875 },
    { depthRange: [0, 0.25] },
    { depthRange: [0.5, 0.9] },
    { depthBias: -0.01 },
    { depthBias: 0.01, compare: 'less-equal' },
    { depthBiasSlopeScale: -2 },
    { depthBiasSlopeScale: 2, compare: 'greater' },
  ])('with %j', async (layer) => {
    const layers = [{}, layer, {}];
    const expected = await drawLayersByPipeline(source, LAYER_OF_RAMP, layers);
    for (const atomics of ATOMICS_PATHS) {
      const frame = await drawLayers(source, LAYER_OF_RAMP, layers, { atomics });
      expectEveryPixel(frame, (x, y, pixel) => {
        if (objectAt(frame, x, y) !== expected[pixel])
          return `shows ${objectAt(frame, x, y)}, not ${expected[pixel]}`;
        return colorAt(frame, x, y)[0] > 0 !== expected[pixel] >= 0 && 'has the wrong colour';
      });
    }
  });
});

describe('among the fragments of a layer that pass', () => {
  const walls = flatScene([5, 2, 4, 5, 6, 8].map((depth) => rectangle(0, 0, 8, 8, depth)));
  it.each([
    ['less', 1],
    ['equal', 3],
    ['not-equal', 1],
    ['always', 1],
    ['greater', 5],
    ['greater-equal', 5],
  ])('%s shows object %i', async (compare, object) => {
    const frame = await drawLayers(walls, [0, 1, 1, 1, 1, 1], [{}, { compare }]);
    expect(objectsSeen(frame)).toEqual([object]);
    expect(frame.depth[0]).toBe([5, 2, 4, 5, 6, 8][object]);
  });
});

describe('an unchanged layer', () => {
  it('is kept until it, or the camera, changes', async () => {
    const busy = busyScene();
    const [renderer, scene] = [await openRenderer(busy), await toScene(busy)];
    const mover = scene.add(await createMesh(box([1, 1, 1])), {
      layer: 1,
      transform: translation([0, 0, -4]),
    });
    let { camera } = busy;
    const layersAfter = async (change) => {
      change();
      const fresh = await openRenderer(busy);
      for (const each of [renderer, fresh]) each.render(scene, { camera });
      const frame = await readFrame(renderer);
      expectSameFrame(frame, await readFrame(fresh));
      return frame.stats.layers;
    };
    expect(await layersAfter(() => {})).toEqual({ drawn: 2, kept: 0 });
    expect(await layersAfter(() => {})).toEqual({ drawn: 0, kept: 2 });
    expect(await layersAfter(() => (mover.transform = translation([1, 0, -5])))).toEqual({
      drawn: 1,
      kept: 1,
    });
    expect(await layersAfter(() => (scene.objects[6].color = 'red'))).toEqual({ drawn: 1, kept: 1 });
    expect(await layersAfter(() => (scene.objects[7].visible = false))).toEqual({ drawn: 1, kept: 1 });
    expect(await layersAfter(() => (camera = { ...camera, view: translation([0.1, 0, 0]) }))).toEqual({
      drawn: 2,
      kept: 0,
    });
  });
});
