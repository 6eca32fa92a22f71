// What the studio look is compared on. Each scene is a GLB, an environment and a camera, so that every renderer
// reads the same files.

import { Document, NodeIO } from '@gltf-transform/core';
import { KHRLightsPunctual, KHRMaterialsSpecular } from '@gltf-transform/extensions';
import { mat4d, quatd } from 'wgpu-matrix';
import type { Environment } from 'zmin';
import type { Geometry, Point } from '../../../demos/benchmark/scene.ts';
import { assembly } from '../../../demos/benchmark/scenes/assembly.ts';
import { box, column, geometryOf, level } from '../../../demos/benchmark/scenes/solids.ts';
import { faceNormal } from '../../../src/mesh/normals.ts';
import { defaultEnvironment } from '../../../src/render/studio/default-environment.ts';
import { cosineBetween, painted } from '../../../src/render/studio/panorama.ts';
import { unit } from '../../../src/viewing/matrix.ts';
import { nodeAssets } from '../in-node.ts';

interface Part {
  geometry: Geometry;
  isSmooth?: boolean;
  color: Point;
  /** Left out, it reflects nothing like a mirror. */
  gloss?: { metallic: 0 | 1; roughness: number };
}

interface Lamp {
  type: 'point' | 'spot';
  position: Point;
  color: Point;
  candela: number;
}

export interface LitScene {
  name: string;
  eye: Point;
  target: Point;
  environment(): Environment;
  parts(): Promise<Part[]>;
  /** A spot points at the target. */
  lamps?: Lamp[];
}

const SKY_WIDTH = 512;
const SUN = unit([0.6, 0.55, 0.35]);
const SUN_RADIUS = 0.035;
const [CLAY, SLATE, CHALK]: Point[] = [
  [0.7, 0.45, 0.3],
  [0.35, 0.4, 0.45],
  [0.75, 0.75, 0.72],
];

const overcast = (brightness: number) => (): Environment =>
  painted(SKY_WIDTH, SKY_WIDTH / 2, ([, y]) => Array(3).fill(brightness * (y > 0 ? 0.5 + y : 0.15)));

function sunnyDay(): Environment {
  return painted(SKY_WIDTH, SKY_WIDTH / 2, (toward) => {
    if (cosineBetween(toward, SUN) > Math.cos(SUN_RADIUS))
      return [0.9, 0.82, 0.68].map((light) => light / SUN_RADIUS ** 2);
    return toward[1] > 0 ? [0.2, 0.3, 0.5] : [0.1, 0.09, 0.08];
  });
}

function floorAt(y: number, reach: number): Part {
  return { geometry: geometryOf([level([-reach, reach], y, [-reach, reach])]), color: CHALK };
}

function ball([x, y, z]: Point, radius: number): Geometry {
  const [columns, rows] = [96, 48];
  const points = Array.from({ length: columns * (rows + 1) }, (_, i) => {
    const [around, down] = [(2 * Math.PI * i) / columns, (Math.PI * Math.floor(i / columns)) / rows];
    const ring = radius * Math.sin(down);
    return [x + ring * Math.sin(around), y + radius * Math.cos(down), z + ring * Math.cos(around)];
  });
  const quads = Array.from({ length: columns * rows }, (_, i) => {
    const next = i % columns === columns - 1 ? i + 1 - columns : i + 1;
    return [i, i + columns, next + columns, i, next + columns, next];
  });
  return { positions: Float32Array.from(points.flat()), indices: Uint32Array.from(quads.flat()) };
}

const STEPS = [-2, -1, 0, 1, 2];

export const LIT_SCENES: LitScene[] = [
  {
    name: 'dragon',
    eye: [0.5, 0.8, 2.3],
    target: [0, -0.05, 0],
    environment: defaultEnvironment,
    async parts() {
      const geometry = await nodeAssets().dragon();
      const lowest = geometry.positions.reduce(
        (least, value, i) => (i % 3 === 1 ? Math.min(least, value) : least),
        0,
      );
      return [{ geometry, isSmooth: true, color: CLAY }, floorAt(lowest, 1.6)];
    },
  },
  {
    name: 'assembly',
    eye: [0.8, 1, 2.1],
    target: [0, 0, 0],
    environment: overcast(1),
    parts: async () => [
      { geometry: (await assembly.load(nodeAssets(), { width: 1, height: 1 }))[0].geometry, color: CHALK },
    ],
  },
  {
    name: 'colonnade',
    eye: [2.2, 2.4, 7],
    target: [0, 0.8, 0],
    environment: sunnyDay,
    parts: async () => [
      floorAt(0, 5),
      {
        geometry: geometryOf(STEPS.flatMap((x) => [-1, 1].flatMap((z) => column(x, [0, 2], z, 0.2, 12)))),
        color: CLAY,
      },
      {
        geometry: geometryOf(STEPS.flatMap((x) => box([x - 0.3, x + 0.3], [2, 2.2], [-1.5, 1.5]))),
        color: SLATE,
      },
    ],
  },
  {
    name: 'balls',
    eye: [0, 2.6, 5],
    target: [0, 0.3, 0],
    environment: defaultEnvironment,
    parts: async () => [
      floorAt(0, 3),
      ...([0, 1] as const).flatMap((metallic) =>
        [0.2, 0.45, 0.7].map(
          (roughness, i): Part => ({
            geometry: ball([1.2 * (i - 1), 0.5, 1.3 * metallic - 0.6], 0.5),
            isSmooth: true,
            color: metallic ? [0.9, 0.65, 0.3] : [0.1, 0.25, 0.6],
            gloss: { metallic, roughness },
          }),
        ),
      ),
    ],
  },
  {
    name: 'lamps',
    eye: [1.5, 3, 6],
    target: [0, 0.5, 0],
    environment: overcast(0.2),
    lamps: [
      { type: 'spot', position: [-3, 4, 2], color: [1, 0.85, 0.6], candela: 70 },
      { type: 'point', position: [2.5, 2, 1], color: [0.4, 0.6, 1], candela: 12 },
    ],
    parts: async () => [
      floorAt(0, 4),
      { geometry: ball([0, 0.6, 0.8], 0.6), isSmooth: true, color: CHALK },
      {
        geometry: geometryOf(
          STEPS.flatMap((x) => box([0.8 * x - 0.25, 0.8 * x + 0.25], [0, 1.2 + 0.2 * x], [-1, -0.5])),
        ),
        color: CLAY,
      },
    ],
  },
];

/** Renderers differ in the normals that they make, so the file has its own. */
function withNormals({
  geometry: { positions, indices },
  isSmooth,
}: Part): Geometry & { normals: Float32Array<ArrayBuffer> } {
  const corners = isSmooth ? indices : indices.map((_, corner) => corner);
  const points = isSmooth
    ? positions
    : new Float32Array(3 * indices.length).map((_, i) => positions[3 * indices[Math.floor(i / 3)] + (i % 3)]);
  const sums = new Float64Array(points.length);
  const normal = new Float64Array(3);
  corners.forEach((vertex, corner) => {
    faceNormal(points, corners, Math.floor(corner / 3), normal, 0);
    for (let axis = 0; axis < 3; axis++) sums[3 * vertex + axis] += normal[axis];
  });
  const normals = new Float32Array(sums.length).map(
    (_, i) => sums[i] / (Math.hypot(...sums.subarray(i - (i % 3), i - (i % 3) + 3)) || 1),
  );
  return { positions: points, indices: corners, normals };
}

export async function glbOf(scene: LitScene): Promise<Uint8Array> {
  const document = new Document();
  const [buffer, root] = [document.createBuffer(), document.createScene()];
  const specular = document.createExtension(KHRMaterialsSpecular);
  for (const part of await scene.parts()) {
    const { positions, normals, indices } = withNormals(part);
    const { metallic = 0, roughness = 1 } = part.gloss ?? {};
    const material = document
      .createMaterial()
      .setBaseColorFactor([...part.color, 1])
      .setDoubleSided(true);
    material.setMetallicFactor(metallic).setRoughnessFactor(roughness);
    if (!part.gloss)
      material.setExtension(specular.extensionName, specular.createSpecular().setSpecularFactor(0));
    const primitive = document
      .createPrimitive()
      .setMaterial(material)
      .setIndices(document.createAccessor('', buffer).setArray(indices));
    for (const [name, values] of Object.entries({ POSITION: positions, NORMAL: normals }))
      primitive.setAttribute(name, document.createAccessor('', buffer).setType('VEC3').setArray(values));
    root.addChild(document.createNode().setMesh(document.createMesh().addPrimitive(primitive)));
  }
  for (const { type, position, color, candela } of scene.lamps ?? []) {
    const lights = document.createExtension(KHRLightsPunctual);
    const light = lights
      .createLight()
      .setType(type)
      .setColor([...color])
      .setIntensity(candela);
    const [x, y, z, w] = quatd.fromMat(mat4d.cameraAim([...position], [...scene.target], [0, 1, 0]));
    const node = document
      .createNode()
      .setTranslation([...position])
      .setRotation([x, y, z, w]);
    root.addChild(node.setExtension(lights.extensionName, light));
  }
  return new NodeIO().registerExtensions([KHRMaterialsSpecular, KHRLightsPunctual]).writeBinary(document);
}

/** In Radiance's format, without runs. */
export function hdrOf({ width, height, data }: Environment): Uint8Array {
  const pixels = new Uint8Array(4 * width * height);
  for (let i = 0; i < width * height; i++) {
    const color = [...data.subarray(3 * i, 3 * i + 3)];
    const exponent = Math.floor(Math.log2(Math.max(...color, 1e-9))) + 1;
    pixels.set([...color.map((value) => value * 2 ** (8 - exponent)), exponent + 128], 4 * i);
  }
  return Buffer.concat([
    Buffer.from(`#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${height} +X ${width}\n`),
    pixels,
  ]);
}
