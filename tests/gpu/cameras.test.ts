// Every camera of zmin/viewing, through the renderer.

import { PerspectiveCamera } from 'three';
import { describe, expect, it } from 'vitest';
import { createMesh, Scene } from 'zmin';
import * as viewing from 'zmin/viewing';
import { multiply, rotation, scaling, translation } from '../reference/matrices.ts';
import { renderReference } from '../reference/render.ts';
import { box, icosphere, planeGrid, torus } from '../reference/shapes.ts';
import { draw, openRenderer, readFrame, toScene } from '../support/draw.ts';
import {
  colorAt,
  coveredPixels,
  cropOf,
  expectEveryPixel,
  expectMatchesReference,
  objectAt,
  objectsSeen,
} from '../support/frames.ts';
import { asFloor } from '../support/scenes.ts';
import { closeTo, distance } from '../viewing/support.ts';

const SIZE = { width: 96, height: 64 };
const aspect = 1.5;
const BOUNDS = { min: [-2, -1.5, -2], max: [2, 1.5, 2] };
const sphere = icosphere({ subdivisions: 3, bumpiness: 0.01 });
const objects = [
  { ...sphere, transform: translation([-0.9, 0.1, 0.4]) },
  {
    ...torus(),
    transform: multiply(translation([0.7, 0.2, -0.5]), rotation([1, 2, 0], 1), scaling([-1, 1, 1])),
  },
  { ...box([1, 0.7, 2.5]), transform: multiply(translation([1, -0.8, 0.6]), rotation([0.1, 1, 0], 0.3)) },
];
const shot = (camera, cull = 'back', shown = objects) => ({ ...SIZE, camera, cull, objects: shown });

const pose = { eye: [2.5, 2, 4], target: [0, 0, 0] };
const view = viewing.viewFromPose(pose);
const lens = { fovYDegrees: 45, aspect, near: 0.5, far: 30 };
const plain = { view, projection: viewing.perspective(lens) };
const slab = { height: 4, aspect, near: -1, far: 5.5 };
const phigs = {
  referencePoint: [0, 0, 0],
  normal: [1, 1, 3],
  projectionPoint: [2, -1, 5],
  window: { left: -3, right: 2, bottom: -1.5, top: 2 },
  frontPlane: 1,
  backPlane: -1.2,
};
const fitted = (options) => viewing.fitCamera(BOUNDS, { aspect, ...options });

const CAMERAS = {
  ...Object.fromEntries(viewing.STANDARD_VIEWS.map((name) => [name, fitted({ view: name })])),
  'axonometric by ratios': fitted({ view: viewing.axonometric([1, 0.9, 0.7]) }),
  oblique: {
    view,
    projection: viewing.oblique({ ...slab, depthScale: 0.8, recedingDegrees: 150, planeDistance: 5 }),
  },
  'near plane behind the eye': {
    view: viewing.lookAt([0, 0, 0.1], [0.1, 0, 0]),
    projection: viewing.orthographic(slab),
  },
  'twisted, past a pole': {
    ...plain,
    view: viewing.viewFromPose(
      viewing.poseFromAngles({ azimuthDegrees: 20, elevationDegrees: 110, twistDegrees: 25, distance: 5 }),
    ),
  },
  'off-axis': {
    view: viewing.viewFromPlane({ referencePoint: [-4, 0, 3], normal: [0, 0, 1] }),
    projection: viewing.frustum({ left: 0.5, right: 2.2, bottom: -0.5, top: 0.6, near: 1 }),
  },
  'fish tank': viewing.screenCamera({
    eye: [3, 2, 4],
    screen: { bottomLeft: [-2, -1, 1], bottomRight: [3, -1, 1], topLeft: [-1.5, 2, 0] },
    near: 1,
  }),
  'PHIGS perspective': viewing.phigsCamera({ ...phigs, kind: 'perspective' }),
  'PHIGS parallel': viewing.phigsCamera({ ...phigs, kind: 'parallel' }),
  ...Object.fromEntries(
    [1, 2, 3].map((points) => [`${points}-point`, viewing.pointPerspective({ ...pose, ...lens, points })]),
  ),
};

const negated = (camera) => ({ ...camera, projection: camera.projection.map((entry) => -entry) });

it('every camera, and its negative, draws what the reference does with back faces culled', async () => {
  const [renderer, scene] = [await openRenderer(SIZE), await toScene({ objects })];
  for (const camera of Object.values(CAMERAS)) {
    for (const given of [camera, negated(camera)]) {
      renderer.render(scene, { camera: given, cull: 'back', cullingTests: { occlusion: given === camera } });
      expectMatchesReference(shot(camera), await readFrame(renderer));
    }
  }
});

it('under every camera, levels of detail save triangles and keep to their error', async () => {
  const [renderer, scene] = [await openRenderer(SIZE), new Scene()];
  scene.add(await createMesh(icosphere({ subdivisions: 5 })));
  for (const [name, camera] of Object.entries(CAMERAS)) {
    const frameAt = (lodError) => {
      renderer.render(scene, { camera, lodError });
      return readFrame(renderer);
    };
    const [exact, coarse] = [await frameAt(0), await frameAt(1)];
    expect(coarse.stats.clusters.drawn, name).toBeLessThan(exact.stats.clusters.drawn / 2);
    expect(coveredPixels(exact), name).toBeGreaterThan(100);
    const around = [-1, 0, 1].flatMap((dx) => [-1, 0, 1].map((dy) => [dx, dy]));
    expectEveryPixel(
      SIZE,
      (x, y) =>
        !around.some(([dx, dy]) => objectAt(exact, x + dx, y + dy) === objectAt(coarse, x, y)) &&
        `is over a pixel off under ${name}`,
    );
  }
});

describe('a camera with other conventions', () => {
  it('from three.js draws as it is', async () => {
    const theirs = new PerspectiveCamera(45, aspect, 4.5, 5.8);
    theirs.position.set(...pose.eye);
    theirs.lookAt(...pose.target);
    theirs.updateMatrixWorld();
    const camera = {
      view: theirs.matrixWorldInverse.elements,
      projection: theirs.projectionMatrix.elements,
      depth: 'negative-one-to-one',
    };
    expectMatchesReference(
      shot({ view, projection: viewing.perspective({ ...lens, near: 4.5, far: 5.8 }) }, 'none'),
      await draw(shot(camera, 'none')),
    );
  });

  it.each([
    ['perspective', viewing.perspective, lens],
    ['parallel', viewing.orthographic, slab],
  ])(
    'left-handed and reversed, in %s, sees the same fronts and light in mirror image',
    async (_, build, options) => {
      const conventions = { handedness: 'left', depth: 'reversed' };
      const camera = {
        view: viewing.lookAt(pose.eye, pose.target, [0, 1, 0], 'left'),
        projection: build({ ...options, ...conventions }),
        ...conventions,
      };
      // The studio's key lamp is on the left of either picture.
      const [left, right] = [
        await draw(shot(camera), { headlight: 1 }),
        await draw(shot({ view, projection: build(options) }), { headlight: 1 }),
      ];
      let same = 0;
      expectEveryPixel(SIZE, (x, y, pixel) => {
        const across = pixel + SIZE.width - 1 - 2 * x;
        if (left.ids[2 * pixel + 1] !== right.ids[2 * across + 1] || objectAt(left, x, y) < 0) return false;
        same++;
        return (
          distance(colorAt(left, x, y), colorAt(right, SIZE.width - 1 - x, y)) > 2 && 'is lit differently'
        );
      });
      expect(same).toBeGreaterThan(0.98 * coveredPixels(right));
    },
  );
});

async function drawViews(views, size, shown = objects, look = {}) {
  const [renderer, scene] = [await openRenderer(size), await toScene({ objects: shown })];
  renderer.render(scene, {
    views: typeof views === 'function' ? views(scene) : views,
    cull: 'back',
    ...look,
  });
  return readFrame(renderer);
}

describe('a stereo pair', () => {
  const stereo = { eyeSeparation: 0.6, convergenceDistance: 4 };

  it('side by side has each eye in its half', async () => {
    const viewport = { ...SIZE, width: 2 * SIZE.width };
    const views = viewing.stereoViews(plain, { ...stereo, viewport });
    const frame = await drawViews(views, viewport);
    for (const eye of views) expectMatchesReference(shot(eye.camera), cropOf(frame, eye.viewport));
  });

  it("as an anaglyph has the left eye's red, and the right eye's green and blue", async () => {
    const views = viewing.stereoViews(plain, { ...stereo, viewport: SIZE, layout: 'anaglyph' });
    const [both, left, right] = [
      await drawViews(views, SIZE),
      await draw(shot(views[0].camera)),
      await draw(shot(views[1].camera)),
    ];
    expect(left.pixels).not.toEqual(right.pixels);
    expectEveryPixel(
      SIZE,
      (x, y) =>
        `${colorAt(both, x, y)}` !== `${colorAt(right, x, y).with(0, colorAt(left, x, y)[0])}` &&
        'is mixed wrongly',
    );
  });
});

it('a panorama whose seams fall within pixels shows a room all round, with no gap', async () => {
  const viewport = { width: 125, height: 40 };
  const room = [{ ...icosphere({ subdivisions: 1, radius: 9 }) }];
  const views = viewing.panoramaViews({ view, fovXDegrees: 360, stripCount: 6, viewport, near: 0.1 });
  const [frame, scene] = [
    await drawViews(views, viewport, room, { cull: 'front' }),
    await toScene({ objects: room }),
  ];
  expectEveryPixel(viewport, (x, y, pixel) => {
    const strip = views.findLast((each) => each.viewport.x <= x + 0.5);
    const { triangle, barycentrics } = scene.raycast(
      viewing.rayThroughPixel([x + 0.5, y + 0.5], strip.camera, strip.viewport),
    );
    const shown = frame.ids[2 * pixel + 1];
    return (
      (shown < 0 || (shown !== triangle && Math.min(...barycentrics) > 0.002)) &&
      `shows ${shown}, not ${triangle}`
    );
  });
});

describe.each([
  ['in perspective', plain],
  [
    'at the side of the picture',
    {
      view: viewing.lookAt([-4, 0.5, 1], [0, 0, 1.5]),
      projection: viewing.perspective({ ...lens, fovYDegrees: 80 }),
    },
  ],
  ['in a cabinet view', fitted({ view: 'cabinet', recedingDegrees: 60, near: -9, far: 20 })],
])('a mirror %s', (_, camera) => {
  const glass = { ...planeGrid({ width: 7, height: 5 }), transform: translation([0, 0, -2]) };
  const behind = { ...box([9, 9, 0.5]), transform: translation([0, 0, -2.5]) };
  const reflection = multiply(translation([0, 0, -4]), scaling([1, 1, -1]));

  it.each(['back', 'none'])(
    'with cull %s shows the mirror images, only in the glass, and nothing behind it',
    async (cull) => {
      const shown = [...objects, glass, behind];
      const views = (scene) => [
        { camera },
        ...viewing.mirrorViews(camera, { plane: [0, 0, 1, 2], within: scene.object(3) }),
      ];
      const [frame, direct] = [
        await drawViews(views, SIZE, shown, { cull }),
        await draw(shot(camera, cull, shown)),
      ];
      const images = renderReference(
        shot(
          camera,
          cull,
          objects.map((object) => ({ ...object, transform: multiply(reflection, object.transform) })),
        ),
      );
      let [reflected, wrong] = [0, 0];
      expectEveryPixel(SIZE, (x, y, pixel) => {
        if (objectAt(direct, x, y) !== 3)
          return `${colorAt(frame, x, y)}` !== `${colorAt(direct, x, y)}` && 'changed outside the glass';
        reflected += Number(images.ids[2 * pixel] >= 0);
        wrong += Number([0, 1].some((i) => frame.ids[2 * pixel + i] !== images.ids[2 * pixel + i]));
        return objectAt(frame, x, y) >= 3 && 'shows the glass or what is behind it';
      });
      expect(reflected).toBeGreaterThan(40);
      // Only a centre within the snapping distance of an edge may go to the neighbouring triangle.
      expect(wrong).toBeLessThan(0.03 * reflected + 1);
    },
  );
});

it('a pick in a mirror gives the real object, at the point that the reflected ray meets', async () => {
  const glass = { ...planeGrid({ width: 9, height: 9 }), transform: translation([0, 0, -2]) };
  const [renderer, scene] = [await openRenderer(SIZE), await toScene({ objects: [objects[0], glass] })];
  const reflections = viewing.mirrorViews(plain, { plane: [0, 0, 1, 2], within: scene.object(1) });
  renderer.render(scene, { views: [{ camera: plain }, ...reflections], cull: 'back' });
  const [x, y] = viewing.project([-0.9, 0.1, -4.4], plain, SIZE).map(Math.floor);
  const { origin, direction } = viewing.rayThroughPixel([x + 0.5, y + 0.5], plain, SIZE);
  const bounce = scene.raycast({ origin, direction }, { filter: ({ id }) => id === 1 }).point;
  const { point, normal } = scene.raycast(
    { origin: bounce, direction: direction.with(2, -direction[2]) },
    { near: 1e-6 },
  );
  expect(await renderer.pick(x, y)).toMatchObject({
    objectId: 0,
    point: closeTo(point, 6),
    normal: closeTo(normal, 6),
  });
});

it.each([
  ['a point', { position: [1, 4, 2] }],
  ['a direction', { direction: [1, -2, -0.5] }],
])('the shadow from %s covers the floor just where the light is blocked', async (_, light) => {
  const flatten = viewing.planarShadow([0, 1, 0, 1.99], light);
  const floor = { ...planeGrid({ width: 30, height: 30 }), transform: asFloor(-2) };
  const camera = { ...plain, view: viewing.lookAt([1, 5, 5], [0, -2, 0]) };
  const shadows = objects.map((object) => ({ ...object, transform: multiply(flatten, object.transform) }));
  const frame = await draw(shot(camera, 'none', [floor, ...shadows]), { lodError: 1 });
  const casters = await toScene({ objects });
  const isBlocked = (x, y) => {
    const { origin, direction } = viewing.rayThroughPixel([x, y], camera, SIZE);
    const spot = origin.map((value, axis) => value - (direction[axis] * (origin[1] + 1.99)) / direction[1]);
    const toLight =
      light.position?.map((value, axis) => value - spot[axis]) ?? light.direction.map((value) => -value);
    return casters.raycast({ origin: spot, direction: toLight }) !== undefined;
  };
  expect(objectsSeen(frame)).toEqual(expect.arrayContaining([0, 1, 2, 3]));
  const nearCentre = [
    [0.5, 0.5],
    [0.49, 0.49],
    [0.49, 0.51],
    [0.51, 0.49],
    [0.51, 0.51],
  ];
  expectEveryPixel(
    SIZE,
    (x, y) =>
      !nearCentre.some(([dx, dy]) => isBlocked(x + dx, y + dy) === objectAt(frame, x, y) > 0) &&
      'is wrongly lit or dark',
  );
});
