import { describe, expect, it } from 'vitest';
import { loadModel, lookAt, Scene } from 'zmin';
import { multiply, rotation, scaling, translation } from '../reference/matrices.ts';
import { renderReference } from '../reference/render.ts';
import { icosphere, planeGrid } from '../reference/shapes.ts';
import { add, dot, length, normalize, scale, subtract, vectorAt } from '../reference/vectors.ts';
import { openRenderer, readFrame } from '../support/draw.ts';
import { colorAt, colorFault, coveredPixels, expectEveryPixel, objectsSeen } from '../support/frames.ts';
import { attributeAt, card, imageOf, paint, paintedScene, paper, shown, toLinear } from '../support/paint.ts';
import { photograph } from '../support/scenes.ts';

const sphere = icosphere({ subdivisions: 3 });
const ball = { ...sphere, normals: sphere.positions };
const verticesOf = ({ positions }) =>
  Array.from({ length: positions.length / 3 }, (_, i) => vectorAt(positions, i));

describe('colours', () => {
  it('of vertices are blended in perspective, and multiply the material', async () => {
    const colors = [1, 0, 0, 1, 0, 1, 0.5, 1, 0.2, 0, 1, 1];
    const shape = { positions: [-3, -1, 4, 6, -2, -7, -5, 3, -9], indices: [0, 1, 2], colors };
    const view = photograph([{ ...shape, materials: [{ baseColor: [0.5, 1, 0.8] }] }]);
    const [frame, reference] = [await paint(view, { ambient: 1 }), renderReference(view)];
    expect(coveredPixels(frame)).toBeGreaterThan(1500);
    expectEveryPixel(frame, (x, y, pixel) => {
      if (reference.depth[pixel] + frame.depth[pixel] === Infinity) return false;
      const [red, green, blue] = attributeAt(reference, pixel, shape, colors, 4);
      return colorFault(colorAt(frame, x, y), shown([0.5 * red, green, 0.8 * blue]));
    });
  });

  it.each([
    ['each face has its material', {}, [0.2, 0.4, 0.6], [0.5, 0.1, 0.1]],
    [
      "a node's replaces the base colour",
      { color: [1, 0.5, 0] },
      [1, toLinear(0.5), 0],
      [1, toLinear(0.5) / 2, 0.1],
    ],
  ])('%s, whether unlit or glowing', async (_, node, unlit, glowing) => {
    const materials = [
      { baseColor: [0, 0.2, 0.2, 1], emissive: [0.5, 0, 0] },
      null,
      { baseColor: [0.2, 0.4, 0.6, 0], unlit: true },
    ];
    const frame = await paint(
      paper([{ ...card(0, 0, 32, 32), materials, materialIndices: [2, 0], ...node }]),
      { ambient: 0.5 },
    );
    expect(colorFault(colorAt(frame, 2, 28), shown(unlit))).toBe(false);
    expect(colorFault(colorAt(frame, 28, 2), shown(node.color ? [...glowing.slice(0, 2), 0] : glowing))).toBe(
      false,
    );
  });

  it('of a plain mesh do not change when another has a material', async () => {
    const unseen = { ...ball, materials: [{ metallic: 1 }], transform: translation([0, 50, 0]) };
    const [alone, together] = [[ball], [ball, unseen]].map((objects) =>
      photograph(objects, { eye: [1, 1, 2] }),
    );
    const [expected, frame] = [await paint(alone), await paint(together)];
    expectEveryPixel(frame, (x, y) =>
      colorFault(
        colorAt(frame, x, y),
        colorAt(expected, x, y).map((byte) => byte / 255),
      ),
    );
  });

  it("blend by the product of the material's, the vertices' and the node's alpha", async () => {
    const materials = [
      { unlit: true, baseColor: [1, 1, 1, 0.8], alphaMode: 'blend' },
      { unlit: true, baseColor: [1, 1, 1, 0.1] },
    ];
    const pane = {
      ...card(0, 0, 32, 32),
      materials,
      materialIndices: [0, 1],
      colors: Array(4).fill([1, 1, 1, 0.5]).flat(),
    };
    for (const opacity of [1, 0.5]) {
      const frame = await paint(paper([{ ...pane, opacity }]));
      expect(colorFault(colorAt(frame, 2, 28), [0.4 * opacity])).toBe(false);
      expect(colorFault(colorAt(frame, 28, 2), [opacity])).toBe(false);
    }
  });
});

describe('a material that is not double-sided', () => {
  const back = [0, 2, 1, 0, 3, 2];
  const sided = (doubleSided: boolean) => [{ doubleSided }];
  const view = paper([
    { ...card(0, 0, 4, 4), materials: sided(false) },
    { ...card(4, 0, 4, 4), materials: sided(false), indices: back },
    { ...card(8, 0, 4, 4), materials: sided(true), indices: back },
    { ...card(12, 0, 4, 4), indices: back },
    { ...card(-20, 0, 4, 4), materials: sided(false), transform: scaling([-1, 1, 1]) },
  ]);

  it.each([
    [{}, [0, 2, 3, 4]],
    [{ cullingTests: { cones: false } }, [0, 2, 3, 4]],
    [{ frontFace: 'clockwise' }, [1, 2, 3]],
    [{ cull: 'none' }, [0, 1, 2, 3, 4]],
    [{ cull: 'back' }, [0, 4]],
    [{ cull: 'front' }, [1, 2, 3]],
  ])('hides its back unless cull is given: %j', async (look, seen) => {
    expect(objectsSeen(await paint(view, look))).toEqual(seen);
  });
});

describe('levels of detail', () => {
  const grid = planeGrid({ width: 32, height: 32, columns: 64, rows: 64 });
  const sheet = {
    ...grid,
    transform: translation([16, -16, -5]),
    uvs: verticesOf(grid).flatMap(([x, y]) => [x / 32 + 0.5, 0.5 - y / 32]),
    colors: verticesOf(grid).flatMap(([, y]) => [1, 1, y / 32 + 0.5, 1]),
  };
  const image = imageOf(8, 8, (x, y) => [30 * x, 30 * y, 255, x === 1 ? 0 : 255]);
  const masked = {
    unlit: true,
    alphaMode: 'mask',
    baseColorTexture: { image, wrapU: 'clamp', wrapV: 'clamp' },
  };
  const thirdOf = (triangle: number) =>
    Math.floor((grid.positions[3 * grid.indices[3 * triangle]] + 16) / 11);
  const several = {
    materials: [
      masked,
      { unlit: true, baseColor: [1, 0, 1, 0.5], alphaMode: 'blend' },
      { unlit: true, doubleSided: false },
    ],
    materialIndices: Array.from({ length: grid.indices.length / 3 }, (_, triangle) => thirdOf(triangle)),
  };

  it.each([
    ['one material', { materials: [masked] }],
    ['materials of different kinds', several],
  ])('carry uvs, colours and %s', async (_, materials) => {
    const view = paper([]);
    const renderer = await openRenderer(view);
    const scene = await paintedScene([{ ...sheet, ...materials }], { levelsOfDetail: true });
    const frameAt = (lodError: number) => {
      renderer.render(scene, { camera: view.camera, lodError, background: 'black', samples: 1 });
      return readFrame(renderer);
    };
    const [exact, coarse] = [await frameAt(0), await frameAt(0.45)];
    expect(coarse.stats.clusters.drawn).toBeLessThan(exact.stats.clusters.drawn / 2);
    expect(colorAt(exact, 6, 9)).toEqual([0, 0, 0, 255]);
    expectEveryPixel(exact, (x, y) =>
      colorFault(
        colorAt(coarse, x, y),
        colorAt(exact, x, y).map((byte) => byte / 255),
        2,
      ),
    );
  });
});

/** glTF 2.0, appendix B, for unit vectors. */
function brdf({ baseColor, metallic, roughness }, normal, toEye, toLight): number[] {
  const half = normalize(add(toEye, toLight));
  const [nl, nv, nh] = [toLight, toEye, half].map((vector) => Math.max(dot(normal, vector), 0));
  const alpha2 = roughness ** 4;
  const distribution = alpha2 / (Math.PI * (nh * nh * (alpha2 - 1) + 1) ** 2);
  const masking = (cosine: number) => 1 / (cosine + Math.sqrt(alpha2 + (1 - alpha2) * cosine ** 2));
  const specular = distribution * masking(nl) * masking(nv);
  const fresnel = (f0: number) => f0 + (1 - f0) * (1 - dot(toEye, half)) ** 5;
  return baseColor.map((color: number) => {
    const dielectric = ((1 - fresnel(0.04)) * color) / Math.PI + fresnel(0.04) * specular;
    return ((1 - metallic) * dielectric + metallic * fresnel(color) * specular) * nl;
  });
}

describe('lights', () => {
  const eye = [1, 2, 3];
  const wall = { positions: [-9, -9, 0, 9, -9, 0, 0, 20, 0], indices: [0, 1, 2] };
  const cosine = (degrees: number) => Math.cos((degrees * Math.PI) / 180);
  const position = [-0.5, 0, 1.5];
  const fromLamp = (point) => subtract(point, position);
  const inverseSquare = (point) => 2 / length(fromLamp(point)) ** 2;
  const inSpot = (point) =>
    (dot(normalize(fromLamp(point)), normalize([0.2, 0, -1])) - cosine(40)) / (cosine(20) - cosine(40));
  const clamp = (value: number) => Math.min(Math.max(value, 0), 1);

  describe.each([
    ['plastic', { baseColor: [0.8, 0.3, 0.1], metallic: 0, roughness: 0.4 }],
    ['metal', { baseColor: [0.9, 0.7, 0.3], metallic: 0.9, roughness: 0.55 }],
  ])('on %s', (_, material) => {
    it.each([
      ['directional', { direction: [1, 1, -2], intensity: 0.8 }, () => 0.8],
      ['point', { position, intensity: 2 }, inverseSquare],
      [
        'point',
        { position, intensity: 2, range: 3 },
        (p) => inverseSquare(p) * clamp(1 - (length(fromLamp(p)) / 3) ** 4),
      ],
      [
        'spot',
        { position, intensity: 2, direction: [0.2, 0, -1], innerAngleDegrees: 20, outerAngleDegrees: 40 },
        (p) => inverseSquare(p) * clamp(inSpot(p)) ** 2,
      ],
    ])('a %s light %j follows the formulas of glTF', async (type, light, strengthAt) => {
      const view = photograph([{ ...wall, materials: [material] }], { eye });
      const lights = [
        { type, color: [1, 1, 0.5], ...light },
        { type: 'ambient', intensity: 0.05 },
      ];
      const [frame, reference] = [await paint(view, { lights }), renderReference(view)];
      expect(coveredPixels(frame)).toBeGreaterThan(5000);
      expectEveryPixel(frame, (x, y, pixel) => {
        if (reference.depth[pixel] + frame.depth[pixel] === Infinity) return false;
        const point = attributeAt(reference, pixel, wall, wall.positions, 3);
        const toLight = normalize(scale(light.position ? fromLamp(point) : light.direction, -1));
        const reflected = brdf(material, [0, 0, 1], normalize(subtract(eye, point)), toLight);
        const tint = [1, 1, toLinear(0.5)];
        const color = reflected.map(
          (value, i) => Math.PI * value * strengthAt(point) * tint[i] + 0.05 * material.baseColor[i],
        );
        return colorFault(colorAt(frame, x, y), shown(color), 1.5);
      });
    });
  });

  it.each([
    ['the studio light', {}],
    [
      'lights in camera space',
      {
        lights: [
          { type: 'spot', space: 'camera', position: [1, 1, 0], direction: [-1, -1, -3], intensity: 5 },
        ],
      },
    ],
  ])('%s moves with the camera', async (_, look) => {
    const objects = [{ ...ball, materials: [{ metallic: 0.5, roughness: 0.4 }] }];
    const view = photograph(objects, { eye: [0, 0, 3] });
    const turn = (angle: number) => rotation([1, 2, 3], angle);
    const turned = { ...view, objects: [{ ...objects[0], transform: turn(2) }] };
    turned.camera = { ...view.camera, view: multiply(view.camera.view, turn(-2)) };
    const [expected, frame] = [await paint(view, look), await paint(turned, look)];
    expect(new Set(expected.pixels).size).toBeGreaterThan(100);
    expectEveryPixel(frame, (x, y) =>
      colorFault(
        colorAt(frame, x, y),
        colorAt(expected, x, y).map((byte) => byte / 255),
        2,
      ),
    );
  });

  it.each([
    ['a plain mesh', undefined],
    ['a mirror', [{ metallic: 1, roughness: 0 }]],
    ['a rough metal', [{ metallic: 1, roughness: 1 }]],
  ])('the studio light shows the shape of %s, and leaves no side black', async (_, materials) => {
    const frame = await paint(photograph([{ ...ball, materials }], { eye: [0, 0, 2.5] }));
    const greens = frame.pixels.filter((_, i) => i % 4 === 1 && frame.depth[i >> 2] < Infinity);
    expect(Math.min(...greens)).toBeGreaterThan(45);
    expect(Math.max(...greens) - Math.min(...greens)).toBeGreaterThan(120);
    expect(colorAt(frame, 40, 22)[1]).toBeGreaterThan(colorAt(frame, 56, 48)[1] + 30);
  });
});

it('a survey millions of units from the origin draws as it does at the origin', async () => {
  const UNIT = 2 ** -14;
  const small = icosphere({ subdivisions: 2, bumpiness: 0.1 });
  const frameAt = async (origin: number[]) => {
    // A ball with a radius of 16 mm, on a grid that the doubles of both places hold exactly.
    const at = (point) =>
      add(
        origin,
        point.map((value: number) => Math.round(256 * value) * UNIT),
      );
    const text = [
      ...verticesOf(small).map((vertex, i) => `v ${at(vertex).join(' ')} ${(i % 5) / 4} 1 0.5`),
      ...verticesOf({ positions: small.indices }).map(
        (face) => `f ${face.map((vertex) => vertex + 1).join(' ')}`,
      ),
      ...[
        [-2, -1, 1],
        [2, 1.5, 0],
        [1.5, -1, 0],
      ].map((point) => `v ${at(point).join(' ')} 1 0 0`),
      'l -3 -2',
      'p -1',
    ].join('\n');
    const scene = new Scene();
    scene.add(await loadModel(new TextEncoder().encode(text), { name: 'survey.obj' }));
    const { camera, ...size } = photograph([], { near: 0.001, far: 1 });
    const renderer = await openRenderer(size);
    const lights = [{ type: 'point', position: at([2, 2, 2]), intensity: 0.001 }];
    renderer.render(scene, {
      camera: { ...camera, view: lookAt(at([0.5, 1, 3]), origin, [0, 1, 0]) },
      lights,
      ambient: 0.1,
    });
    return readFrame(renderer);
  };
  const [near, far] = [await frameAt([0, 0, 0]), await frameAt([4_512_345.125, 5_400_210.5, 1_203.25])];
  expect(new Set(near.ids).size).toBeGreaterThan(80);
  expect([...near.ids]).toEqual(expect.arrayContaining([320, 321]));
  expectEveryPixel(near, (x, y, pixel) => {
    if (near.ids[2 * pixel + 1] !== far.ids[2 * pixel + 1]) return 'shows another triangle';
    if (Math.abs(near.depth[pixel] - far.depth[pixel]) > 1e-5) return 'has another depth';
    return colorFault(
      colorAt(far, x, y),
      colorAt(near, x, y).map((byte) => byte / 255),
    );
  });
});
