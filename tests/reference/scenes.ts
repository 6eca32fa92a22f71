// Families of seeded scenes, each aimed at one way in which a rasterizer goes wrong.
//
// All keep the error of an f32 transform below the comparison's tolerances: no vertex is more than
// about 30,000 pixels away, and where depths span nine decades the camera does not mix them up.

import {
  frustum,
  multiply,
  obliqueParallel,
  orthographic,
  perspective,
  rotation,
  scaling,
  translation,
  type ViewVolume,
  withNearPlane,
} from './matrices.ts';
import type { Random } from './random.ts';
import { cornersAround, scatter, step } from './scatter.ts';
import type { GeneratedScene } from './scene.ts';
import { box, icosphere, planeGrid, torus } from './shapes.ts';
import { type Pixel, type Size, Stage } from './stage.ts';
import { add, type Vector3 } from './vectors.ts';

const SIZE: Size = { width: 160, height: 120 };

/** `oddSize` takes these in turn, by its seed. */
export const ODD_SIZES: readonly Size[] = [
  { width: 1, height: 1 },
  { width: 37, height: 211 },
  { width: 333, height: 127 },
  { width: 2, height: 3 },
  { width: 1, height: 97 },
  { width: 129, height: 1 },
  { width: 65, height: 63 },
];

/** Each family makes a scene from a seed. Successive seeds, from 0, cull none, back and front in turn. */
export const sceneFamilies = {
  subPixel,
  medium,
  screenFilling,
  slivers,
  throughEyePlane,
  throughNearAndFar,
  deepPerspective,
  deepParallel,
  instances,
  offAxis,
  obliqueNearPlane,
  infiniteFar,
  parallel,
  shearedParallel,
  oddSize,
} satisfies Record<string, (seed: number) => GeneratedScene>;

function subPixel(seed: number): GeneratedScene {
  const stage = perspectiveStage(seed, { size: { width: 96, height: 64 } });
  scatter(stage, { count: 24_000, radiusPixels: [0.3, 0.6], depths: [2, 20] });
  return stage.toScene();
}

function medium(seed: number): GeneratedScene {
  const stage = perspectiveStage(seed);
  scatter(stage, { count: 400, radiusPixels: [3, 30], depths: [4, 8] });
  return stage.toScene();
}

/** Triangles larger than the picture, up to tens of thousands of pixels across. */
function screenFilling(seed: number): GeneratedScene {
  const stage = perspectiveStage(seed);
  const { random } = stage;
  const place = (pixels: Pixel[], depth: number): Vector3[] =>
    pixels.map((pixel) => stage.unproject(pixel, depth * random.between(0.8, 1.25)));

  // Backdrops of both windings, so that one survives any culling.
  stage.addTriangles(2, (index) => {
    const corners = cornersAround(random, stage.randomPixel(), random.magnitude(1000, 30_000), 1 - 2 * index);
    return place(corners, 20);
  });
  // Wedges with one edge, or a tip and two edges, in the picture.
  stage.addTriangles(16, (index) => {
    const anchor = stage.randomPixel();
    const outwards = Math.atan2(anchor[1] - SIZE.height / 2, anchor[0] - SIZE.width / 2);
    const reach = random.magnitude(300, 30_000);
    const showsTip = index % 2 === 0;
    const turn = random.sign() * (showsTip ? random.between(0.1, 0.6) : Math.PI / 2);
    const third = showsTip ? anchor : step(anchor, outwards, reach);
    const corners = [step(anchor, outwards - turn, reach), step(anchor, outwards + turn, reach), third];
    return place(corners, showsTip ? 6 : 9);
  });
  return stage.toScene();
}

/** Needles and caps from 1/500 to 3 pixels thick and from 5 to 30,000 long. */
function slivers(seed: number): GeneratedScene {
  const stage = perspectiveStage(seed);
  const { random } = stage;
  const sliver = (length: number): Vector3[] => {
    const direction = random.angle();
    const start = step(stage.randomPixel(), direction, -length * random.between(0, 1));
    const thickness = random.between(0, 1) < 0.2 ? random.magnitude(0.002, 0.3) : random.magnitude(0.3, 3);
    const foot = step(start, direction, length * Math.min(1, random.between(0, 2)));
    const apex = step(foot, direction + Math.PI / 2, random.sign() * thickness);
    const depth = random.between(3, 12);
    return [start, step(start, direction, length), apex].map((pixel) =>
      stage.unproject(pixel, depth * random.between(0.9, 1.1)),
    );
  };
  stage.addTriangles(1200, () => sliver(random.magnitude(5, 60)));
  stage.addTriangles(200, () => sliver(random.magnitude(200, 30_000)));
  return stage.toScene();
}

/** Triangles with one or two vertices behind the eye, or on the eye plane to within rounding. */
function throughEyePlane(seed: number): GeneratedScene {
  const stage = perspectiveStage(seed, { near: 0.1 });
  const { random } = stage;
  stage.addTriangles(60, (index) => {
    const ahead = (): Vector3 => stage.unproject(stage.randomPixel(), random.between(1, 8));
    const side = step([0, 0], random.angle(), random.between(0.3, 3));
    const behind = (): Vector3 => [
      ...step(side, random.angle(), 1),
      index % 5 === 0 ? 0 : random.between(0, 4),
    ];
    const corners = [ahead(), behind(), index % 2 ? ahead() : behind()];
    return corners.map((_, corner) => corners[(corner + index) % 3]);
  });
  return stage.toScene();
}

/** Triangles cut by the near plane, the far plane or both. */
function throughNearAndFar(seed: number): GeneratedScene {
  const stage = perspectiveStage(seed, { near: 3, far: 5 });
  scatter(stage, { count: 160, radiusPixels: [15, 50], depths: [3, 5], tilt: 2 });
  return stage.toScene();
}

const DEEP = { near: 0.001, far: 1e6 };

function deepPerspective(seed: number): GeneratedScene {
  const stage = perspectiveStage(seed, DEEP);
  // At the origin, where f32 positions can still tell the nearest surfaces apart.
  stage.pose = rotation(stage.random.point(1), stage.random.angle());
  return fillDeepScene(stage);
}

function deepParallel(seed: number): GeneratedScene {
  // Narrow, so that the size of x and y does not loosen the tolerance on the nearest depths.
  const stage = new Stage(seed, SIZE, () => orthographic(centredVolume(DEEP.near, DEEP.near, DEEP.far)));
  // Only rolled: any other turn would round x and y to the precision of a depth of a million.
  stage.pose = rotation([0, 0, 1], stage.random.angle());
  return fillDeepScene(stage);
}

/**
 * Object 0 is a grid of pairs of triangles, at depths from near to far. A pair is a relative 2e-5 to
 * 1e-4 apart, in either order: hundreds of steps of an f32 distance, but for most pairs less than one
 * of a 24-bit or z/w buffer. Object 1 has ramps across many decades and through both planes.
 */
function fillDeepScene(stage: Stage): GeneratedScene {
  const { random } = stage;
  const cellPixels = 16;
  const columns = Math.floor(SIZE.width / cellPixels);
  const cells = columns * Math.floor(SIZE.height / cellPixels);
  stage.addTriangles(cells, (cell) => {
    const centre: Pixel = [
      ((cell % columns) + 0.5) * cellPixels,
      (Math.floor(cell / columns) + 0.5) * cellPixels,
    ];
    const depth = DEEP.near * (DEEP.far / DEEP.near) ** ((cell + random.between(0.1, 0.9)) / cells);
    const pixels = cornersAround(random, centre, cellPixels * 0.9, random.sign());
    const depths = pixels.map(() => depth * random.between(0.9995, 1.0005));
    const gap = random.sign() * random.magnitude(2e-5, 1e-4);
    return [1, 1 + gap].flatMap((factor) =>
      pixels.map((pixel, corner) => stage.unproject(pixel, depths[corner] * factor)),
    );
  });
  stage.addTriangles(18, (index) => {
    const least = [DEEP.near / 3, DEEP.near, DEEP.far / 3][index % 3];
    const greatest = [DEEP.near * 5, DEEP.far, DEEP.far * 3][index % 3];
    return cornersAround(random, stage.randomPixel(), 25, random.sign()).map((pixel) =>
      stage.unproject(pixel, random.magnitude(least, greatest)),
    );
  });
  return stage.toScene();
}

/** Rotated, mirrored and non-uniformly scaled instances. Those of one shape share its arrays. */
function instances(seed: number): GeneratedScene {
  const stage = perspectiveStage(seed);
  const { random } = stage;
  const shapes = [
    icosphere({ bumpiness: 0.1, seed }),
    box(),
    torus({ segments: 16, tubeSegments: 8 }),
    planeGrid(),
  ];
  for (let index = 0; index < 20; index++) {
    const stretch = (): number => random.magnitude(0.4, 1.6);
    const turn = (): Float64Array => rotation(random.point(1), random.angle());
    const mirror = index % 3 === 0 ? -1 : 1;
    const position = stage.unproject(stage.randomPixel(), random.between(5, 9));
    const size = scaling([mirror * stretch(), stretch(), stretch()]);
    stage.addInstance(shapes[index % shapes.length], multiply(translation(position), turn(), size, turn()));
  }
  return stage.toScene();
}

/** The view axis is up to two picture widths outside the picture. */
function offAxis(seed: number): GeneratedScene {
  return projectionScene(seed, (random) => {
    const [x, y] = step([0, 0], random.angle(), random.between(0.5, 3));
    return frustum({ left: x - 0.8, right: x + 0.8, bottom: y - 0.6, top: y + 0.6, near: 2, far: 10 });
  });
}

function obliqueNearPlane(seed: number): GeneratedScene {
  return projectionScene(seed, (random) => {
    const [tiltX, tiltY] = step([0, 0], random.angle(), random.between(0.3, 0.8));
    return withNearPlane(frustum(centredVolume(1, 2, 10)), [tiltX, tiltY, -1, -3], 10);
  });
}

function infiniteFar(seed: number): GeneratedScene {
  const stage = perspectiveStage(seed, { near: 2, far: Infinity });
  scatter(stage, { count: 60, radiusPixels: [8, 30], depths: [1.5, 10], tilt: 1.5 });
  scatter(stage, { count: 200, radiusPixels: [8, 40], depths: [10, 1e9], tilt: 3 });
  return stage.toScene();
}

/** The near plane is behind the eye, so some depths are negative. */
function parallel(seed: number): GeneratedScene {
  const stage = new Stage(seed, SIZE, () => orthographic(centredVolume(4, -3, 3)));
  const { random } = stage;
  stage.addTriangles(300, () => {
    const centre = stage.unproject(stage.randomPixel(), random.between(-3.5, 3.5));
    return [0, 1, 2].map(() => add(centre, random.point(2)));
  });
  return stage.toScene();
}

function shearedParallel(seed: number): GeneratedScene {
  return projectionScene(seed, (random) =>
    obliqueParallel(centredVolume(4, 2, 10), ...step([0, 0], random.angle(), random.between(0.5, 1))),
  );
}

function oddSize(seed: number): GeneratedScene {
  const size = ODD_SIZES[(seed >>> 0) % ODD_SIZES.length];
  const longSide = Math.max(size.width, size.height, 8);
  const stage = new Stage(seed, size, () => {
    const [right, top] = [size.width / longSide, size.height / longSide];
    return frustum({ left: -right, right, bottom: -top, top, near: 2, far: 100 });
  });
  scatter(stage, { count: 120, radiusPixels: [longSide / 20, longSide / 4], depths: [4, 8] });
  return stage.toScene();
}

/** Triangles all through, and somewhat beyond, a view volume that runs from depth 2 to 10. */
function projectionScene(seed: number, projection: (random: Random) => Float64Array): GeneratedScene {
  const stage = new Stage(seed, SIZE, projection);
  scatter(stage, { count: 240, radiusPixels: [8, 35], depths: [1.8, 11], tilt: 1.5 });
  return stage.toScene();
}

function perspectiveStage(seed: number, { size = SIZE, near = 0.5, far = 100 } = {}): Stage {
  return new Stage(seed, size, (random) =>
    perspective({ fovYDegrees: random.between(40, 70), aspect: size.width / size.height, near, far }),
  );
}

function centredVolume(halfHeight: number, near: number, far: number): ViewVolume {
  const right = (halfHeight * SIZE.width) / SIZE.height;
  return { left: -right, right, bottom: -halfHeight, top: halfHeight, near, far };
}
