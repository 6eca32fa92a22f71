import { describe, expect, it } from 'vitest';
import { createMesh, RENDER_DEFAULTS, Scene } from 'zmin';
import {
  identity,
  multiply,
  perspective,
  rotation,
  rowOf,
  scaling,
  transformPoint,
  translation,
} from '../reference/matrices.ts';
import { flatScene, rectangle, wall } from '../reference/paper-scenes.ts';
import { renderReference } from '../reference/render.ts';
import { sceneFamilies } from '../reference/scenes.ts';
import { box, icosphere, separateTriangles } from '../reference/shapes.ts';
import { add, cross, dot, normalize, scale, subtract, vectorAt } from '../reference/vectors.ts';
import { draw, openRenderer, readFrame, toScene } from '../support/draw.ts';
import { colorAt, colorFault, coveredPixels, expectEveryPixel, expectSameFrame } from '../support/frames.ts';
import { toLinear, toSrgb } from '../support/paint.ts';
import { photograph } from '../support/scenes.ts';

const COLOR = [1, 0.6, 0.2];
const LIGHTS = { headlight: 0.7, ambient: 0.2 };

/** Lambert's law in linear light, for a unit normal in view space. */
function lit(normal, { headlight, ambient } = LIGHTS): number[] {
  const light = ambient + headlight * Math.max(0, normal[2]);
  return [...COLOR.map((value) => toSrgb(Math.min(1, toLinear(value) * light))), 1];
}

/** The normal in view space of the side that is seen: the face's own, or a blend of the vertices'. */
function normalAt({ camera }, object, triangle: number, weights, isSmooth: boolean) {
  const toView = multiply(camera.view, object.transform ?? identity());
  const vertices = vectorAt(object.indices, triangle);
  const [a, b, c] = vertices.map((vertex) => transformPoint(toView, vectorAt(object.positions, vertex)));
  const face = cross(subtract(b, a), subtract(c, a));
  const isParallel = rowOf(camera.projection, 3)[2] === 0;
  const seenSide = scale(face, -Math.sign(dot(face, isParallel ? [0, 0, -1] : a)));
  if (!isSmooth) return normalize(seenSide);

  // A normal stays perpendicular to two tangents, which the transform carries as it does points.
  const blend = vertices
    .map((vertex, i) => scale(normalize(vectorAt(object.normals, vertex)), weights[i]))
    .reduce(add);
  const tangent = cross(blend, [0.3, 0.5, 0.7]);
  const carry = (vector) => subtract(transformPoint(toView, vector), transformPoint(toView, [0, 0, 0]));
  const normal = cross(carry(tangent), carry(cross(blend, tangent)));
  // The tangents turn with the triangle's own edges, so the normal keeps to its side of the face.
  return normalize(scale(normal, Math.sign(dot(face, seenSide))));
}

async function expectLambert(source, shading: 'flat' | 'smooth', lights = LIGHTS) {
  const scene = { ...source, objects: source.objects.map((object) => ({ ...object, color: COLOR })) };
  const frame = await draw(scene, { shading, ...lights });
  const { ids, barycentrics } = renderReference(scene);
  let checked = 0;
  expectEveryPixel(frame, (x, y, pixel) => {
    const [object, triangle] = ids.subarray(2 * pixel, 2 * pixel + 2);
    if (object < 0 || frame.ids[2 * pixel] !== object || frame.ids[2 * pixel + 1] !== triangle) return false;
    checked++;
    const normal = normalAt(
      scene,
      scene.objects[object],
      triangle,
      vectorAt(barycentrics, pixel),
      shading === 'smooth',
    );
    return colorFault(colorAt(frame, x, y), lit(normal, lights));
  });
  expect(checked).toBeGreaterThan(Math.max(500, 0.95 * coveredPixels(frame)));
  return frame;
}

const sphere = icosphere({ subdivisions: 1 });
const smoothSphere = { ...sphere, normals: sphere.positions };

describe('flat shading follows the cosine of the face', () => {
  it.each(['instances', 'throughEyePlane', 'offAxis', 'parallel'])('in a %s scene', async (family) => {
    await expectLambert(sceneFamilies[family](0), 'flat');
  });

  it('even if the mesh has normals', async () => {
    await expectLambert(photograph([smoothSphere], { eye: [1, 1, 2] }), 'flat');
  });

  it('up to full brightness, under a strong light', async () => {
    await expectLambert(photograph([sphere], { eye: [1, 1, 2] }), 'flat', { headlight: 2, ambient: 0 });
  });

  it.each([1e-15, 1e15])('on a mesh of size %f', async (size) => {
    const scene = photograph([icosphere({ radius: size })], {
      eye: [size, size, 2 * size],
      near: size / 10,
      far: size * 10,
    });
    await expectLambert(scene, 'flat');
  });
});

describe('smooth shading follows the interpolated normal', () => {
  it.each([
    ['as it is', identity()],
    ['stretched', multiply(rotation([1, 2, 3], 1), scaling([2, 0.5, 1]))],
    ['mirrored', multiply(rotation([1, 2, 3], 1), scaling([-2, 0.5, 1]))],
    ['from inside', scaling([4, 4, 4])],
  ])('of a sphere %s', async (_, transform) => {
    await expectLambert(photograph([{ ...smoothSphere, transform }], { eye: [1, 1, 2] }), 'smooth');
  });

  it.each([
    ['the near plane', [-3, -1, -0.05, 3, -1, -9, -2, 4, -6], 2.5],
    ['the far plane', [-2, -1, -2, 3, -1, -3, -9, 30, -150], 0.1],
    ['the eye plane', [-3, -1, 4, 6, -2, -7, -5, 3, -9], 0.1],
    ['the guard band', [-3000, -1, -4, 6, -2, -3, 2, 5, -9], 0.1],
  ])('with perspective, across a triangle cut by %s', async (_, positions, near) => {
    const [a, b, c] = [0, 1, 2].map((vertex) => vectorAt(positions, vertex));
    const face = normalize(cross(subtract(b, a), subtract(c, a)));
    const normals = [
      [0.6, 0, -0.5],
      [-0.6, 0.3, 0],
      [0, -0.5, 0.6],
    ].flatMap((lean) => add(face, lean));
    const { stats, pixels } = await expectLambert(
      photograph([{ positions, indices: [0, 1, 2], normals }], { near }),
      'smooth',
    );
    expect(stats.triangles.clipped).toBe(1);
    expect(new Set(pixels.filter((_, i) => i % 4 === 0)).size).toBeGreaterThan(12);
  });

  it.each([
    ['front', [0, 1, 2]],
    ['back', [0, 2, 1]],
  ])('with no seam where it leans behind the %s of a card', async (_, indices) => {
    const positions = [-2, -2, 0, 2, -2, 0, 0, 2, 0];
    const normals = [1, 0, 0.6, 1, 0, -0.6, 1, 0, 0].map((value) => (indices[1] === 1 ? value : -value));
    await expectLambert(photograph([{ positions, indices, normals }], { eye: [3, 0, 2] }), 'smooth');
  });

  it('on the front, when that is clockwise', async () => {
    const turned = { ...smoothSphere, indices: Array.from(sphere.indices).reverse() };
    const [frame, expected] = [
      await draw(photograph([turned], { eye: [1, 1, 2] }), { frontFace: 'clockwise' }),
      await draw(photograph([smoothSphere], { eye: [1, 1, 2] })),
    ];
    expectEveryPixel(frame, (x, y) =>
      colorFault(
        colorAt(frame, x, y),
        colorAt(expected, x, y).map((level) => level / 255),
      ),
    );
  });

  it.each([
    ['no normals', undefined],
    ['zero normals', new Float32Array(sphere.positions.length)],
  ])('but is flat on a mesh with %s, beside one that has them', async (_, normals) => {
    const unseen = { ...smoothSphere, transform: translation([0, 50, 0]) };
    const scene = photograph([{ ...sphere, normals }, unseen], { eye: [1, 1, 2] });
    expectSameFrame(await draw(scene, { shading: 'smooth' }), await draw(scene, { shading: 'flat' }));
  });

  it('that a crease angle made, which leaves a box flat', async () => {
    const view = photograph([], { eye: [2, 2, 3] });
    const renderer = await openRenderer(view);
    const shadesOf = async (shape) => {
      const scene = new Scene();
      scene.add(await createMesh(shape, { creaseAngleDegrees: 60 }), { color: 'white' });
      renderer.render(scene, { camera: view.camera, background: 'black', headlight: 1 });
      return new Set((await renderer.readPixels()).filter((value, i) => i % 4 === 0 && value > 0)).size;
    };
    expect(await shadesOf(box())).toBe(2);
    expect(await shadesOf(icosphere({ subdivisions: 0 }))).toBeGreaterThan(20);
  });
});

describe('colours', () => {
  const halves = flatScene([rectangle(0, 0, 4, 4, 5), rectangle(4, 0, 8, 4, 5)]);

  it('are those of the objects where they face a headlight, and may change', async () => {
    const [renderer, scene] = [await openRenderer(halves), await toScene(halves)];
    for (const [left, right] of [
      [
        [255, 99, 71],
        [0, 128, 128],
      ],
      [
        [1, 2, 3],
        [250, 251, 252],
      ],
    ]) {
      scene.objects[0].color = `rgb(${left})`;
      scene.objects[1].color = [...right.map((value) => value / 255), 0.5];
      renderer.render(scene, { camera: halves.camera, headlight: 1 });
      const frame = await readFrame(renderer);
      expect([colorAt(frame, 1, 1), colorAt(frame, 6, 1)]).toEqual([
        [...left, 255],
        [...right, 255],
      ]);
    }
  });

  it.each([
    [RENDER_DEFAULTS.background, [0x1b, 0x1e, 0x24, 255]],
    ['#3366cc', [0x33, 0x66, 0xcc, 255]],
    ['transparent', [0, 0, 0, 0]],
    [
      [1, 0, 1 / 3, 0.6],
      [255, 0, 85, 153],
    ],
  ])('fill empty pixels with a background of %s, and leave surfaces opaque', async (background, expected) => {
    const frame = await draw(halves, { background });
    expect(colorAt(frame, 3, 7)).toEqual(expected);
    expect(colorAt(frame, 3, 0)[3]).toBe(255);
  });
});

describe.each([
  [
    'perspective',
    photograph([{ positions: [-90, -1, 5, 90, -1, 5, 0, 4, -30], indices: [0, 1, 2] }], {
      eye: [0.5, 1, 1],
      target: [0, 0, -3],
    }),
  ],
  ['parallel', flatScene([wall(1.5, 0.9)])],
])('along the view axis of a %s view', (_, source) => {
  // Ambient light alone gives the surface exactly its colour.
  const scene = { ...source, objects: [{ ...source.objects[0], color: COLOR }] };
  const { depth } = renderReference(scene);
  const clamp = (value: number) => Math.min(1, Math.max(0, value));
  const blend = (from, to, share: number) => from.map((value, i) => value + (to[i] - value) * share);
  const FOG_COLOR = [0.2, 0.4, 1];

  async function expectColors(look, colorAtDistance) {
    const frame = await draw(scene, { headlight: 0, ambient: 1, ...look });
    expect(coveredPixels(frame)).toBeGreaterThan(depth.length / 2);
    expectEveryPixel(frame, (x, y, pixel) => {
      const isCovered = depth[pixel] < Infinity && frame.depth[pixel] < Infinity;
      return isCovered && colorFault(colorAt(frame, x, y), colorAtDistance(depth[pixel]));
    });
    return frame;
  }

  it.each([
    ['linear', { start: 3, end: 7 }, (distance: number) => clamp((distance - 3) / 4)],
    ['exp', { mode: 'exp', density: 0.2 }, (distance: number) => 1 - Math.exp(-0.2 * distance)],
    ['exp2', { mode: 'exp2', density: 0.2 }, (distance: number) => 1 - Math.exp(-((0.2 * distance) ** 2))],
    ['very dense', { mode: 'exp2', density: 1e30 }, () => 1],
  ])('%s fog follows its formula', async (_, fog, share) => {
    await expectColors({ fog: { ...fog, color: FOG_COLOR } }, (distance) =>
      blend(COLOR, FOG_COLOR, share(distance)),
    );
  });

  it('fog has the colour of the background unless it is given one', async () => {
    await expectColors({ background: FOG_COLOR, fog: { start: 3, end: 7 } }, (distance) =>
      blend(COLOR, FOG_COLOR, clamp((distance - 3) / 4)),
    );
  });

  it('fog fades a surface into a transparent background', async () => {
    await expectColors({ background: 'transparent', fog: { start: 0, end: 100 } }, (distance) =>
      Object.assign([], { 3: 1 - distance / 100 }),
    );
  });

  const depthCue = { start: 3, end: 7, minIntensity: 0.25, maxIntensity: 0.9 };
  const cued = (distance: number) => scale(COLOR, 0.9 - 0.65 * clamp((distance - 3) / 4));

  it('depth cueing runs from the greatest intensity to the least', async () => {
    await expectColors({ depthCue }, cued);
  });

  it('fog lies over depth cueing', async () => {
    await expectColors({ depthCue, fog: { start: 0, end: 10, color: FOG_COLOR } }, (distance) =>
      blend(cued(distance), FOG_COLOR, clamp(distance / 10)),
    );
  });
});

describe('flat triangles that are shaded once each', () => {
  const side = 64;
  const camera = {
    view: identity(),
    projection: perspective({ fovYDegrees: 90, aspect: 1, near: 0.5, far: 50 }),
  };

  /** It is all but edge-on along a row of samples, and snapping decides whether it covers them. */
  function grazed(row, i) {
    const at = (x, offsetPixels, distance) => [
      x * distance,
      (1 - (2 * (row + 0.5 + offsetPixels)) / side) * distance,
      -distance,
    ];
    const sign = i % 2 ? 1 : -1;
    return [at(-0.9, sign * 0.0005, 2), at(0.9, sign * 0.0005, 2), at(0, sign * 0.003, 20)];
  }

  it('look just as if each pixel had been shaded, even where they are grazed', async () => {
    const slivers = separateTriangles(Array.from({ length: 30 }, (_, i) => grazed(2 * i + 1, i)).flat());
    const behind = { ...separateTriangles(grazed(0, 0)), transform: translation([0, 0, 100]) };
    // Clusters out of view count too: with 12 there are under 4 pixels for each id, and with 100 under 1.
    const [once, eachPixel] = await Promise.all(
      [12, 100].map((clusters) =>
        draw({
          width: side,
          height: side,
          camera,
          cull: 'none',
          objects: [slivers, ...Array(clusters - 1).fill(behind)],
        }),
      ),
    );
    expect(coveredPixels(once)).toBeGreaterThan(200);
    expectSameFrame(once, eachPixel);
  });
});
