// Where there are no compute shaders, a source becomes ordinary three.js objects, within a budget of triangles.

import {
  BufferAttribute,
  BufferGeometry,
  ClampToEdgeWrapping,
  Color,
  DataTexture,
  DoubleSide,
  FrontSide,
  type InstancedMesh,
  LinearFilter,
  LinearMipmapLinearFilter,
  LineBasicMaterial,
  LineSegments,
  Matrix4,
  MeshBasicMaterial,
  MeshPhysicalMaterial,
  MirroredRepeatWrapping,
  NearestFilter,
  NoColorSpace,
  type Object3D,
  Points,
  PointsMaterial,
  RepeatWrapping,
  SRGBColorSpace,
  type Material as ThreeMaterial,
  Mesh as ThreeMesh,
  Vector2,
} from 'three';
import { numbersBelow } from '../mesh/arrays.ts';
import { MAX_MATERIALS, ROW_ATTRIBUTES } from '../mesh/attributes.ts';
import type { CheckedMaterial, CheckedTexture } from '../mesh/check-material.ts';
import {
  attributesOf,
  cornerVertex,
  holdsLinesAndPoints,
  normalsOf,
  positionsOf,
  triangleCountOf,
  vertexCountOf,
} from '../mesh/cluster.ts';
import { type ClusterAt, coarseCutOf, pixelsOf } from '../mesh/coarse-copy.ts';
import { countTriangles, type Geometry } from '../mesh/geometry.ts';
import { ATTRIBUTE_COLOR, ATTRIBUTE_MATERIAL } from '../mesh/layout.ts';
import { type DecodedImage, MATERIAL_DEFAULTS, NO_FINISH } from '../mesh/material.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { unpackNormal } from '../mesh/normals.ts';
import { DEFAULT_OBJECT_COLOR, linearColor } from '../scene/color.ts';
import type { ObjectNode } from '../scene/scene-node.ts';
import { MAPS } from './take-materials.ts';
import { copyAt, floatsOf, isShown, placed } from './take-over.ts';

const MAX_IMAGE_SIDE = 2048;
const POINT_PIXELS = 3;
const WRAPS = { repeat: RepeatWrapping, mirror: MirroredRepeatWrapping, clamp: ClampToEdgeWrapping };
const NAMES = { uvs: 'uv', secondUvs: 'uv1', colors: 'color', tangents: undefined };
const ALL_MAPS = {
  ...MAPS,
  metallicRoughnessTexture: 'roughnessMap',
  clearcoatNormalTexture: 'clearcoatNormalMap',
  transmissionTexture: 'transmissionMap',
  thicknessTexture: 'thicknessMap',
};

/** Ordinary objects, and all that was made for them. */
export interface Copies {
  objects: Object3D[];
  made: { dispose(): void }[];
}

/** Of triangles with a group for each material, of lines and of points. They share their vertices. */
function geometriesOf(cut: ClusterAt[], { attributes: flags, hasNormals }: Geometry): BufferGeometry[] {
  const count = cut.reduce((sum, { clusters, c }) => sum + vertexCountOf(clusters.descriptorOf(c)), 0);
  const blank = (width: number): BufferAttribute =>
    new BufferAttribute(new Float32Array(width * count), width);
  const present = ROW_ATTRIBUTES.filter(({ flag }) => flags & flag);
  const attributes: Record<string, BufferAttribute> = {
    position: blank(3),
    ...(hasNormals && { normal: blank(3) }),
  };
  for (const { name, width } of present) if (NAMES[name]) attributes[NAMES[name]] = blank(width);
  const [triangles, lines, points]: [number[][], number[], number[]] = [[], [], []];

  let first = 0;
  for (const { clusters, c } of cut) {
    const [words, descriptor] = [clusters.wordsOf(c), clusters.descriptorOf(c)];
    const [vertexCount, rows] = [vertexCountOf(descriptor), attributesOf(words, descriptor).slice()];
    const [rowWords, floats, halves] = [
      rows.length / vertexCount,
      new Float32Array(rows.buffer),
      new Uint16Array(rows.buffer),
    ];
    attributes.position.set(positionsOf(words, descriptor), 3 * first);
    for (const [i, word] of normalsOf(words, descriptor).entries())
      attributes.normal?.setXYZ(first + i, ...unpackNormal(word));
    present.forEach(({ name, width, toHalfWord }, place) => {
      for (let i = 0; NAMES[name] && i < width * vertexCount; i++) {
        const at = rowWords * Math.floor(i / width) + (flags & ATTRIBUTE_MATERIAL) + 2 * place;
        attributes[NAMES[name]].array[width * first + i] = toHalfWord
          ? halves[2 * at + (i % width)] / 0xffff
          : floats[at + (i % width)];
      }
    });
    for (const word of words.subarray(0, triangleCountOf(descriptor))) {
      const [a, b, d] = [0, 1, 2].map((corner) => cornerVertex(word, corner));
      const material = flags & ATTRIBUTE_MATERIAL ? rows[rowWords * a] % MAX_MATERIALS : 0;
      triangles[material] ??= [];
      if (!holdsLinesAndPoints(descriptor)) triangles[material].push(first + a, first + b, first + d);
      else if (a === b) points.push(first + a);
      else lines.push(first + a, first + b);
    }
    first += vertexCount;
  }

  const geometries = [triangles.flat(), lines, points].map((indices) =>
    Object.assign(new BufferGeometry().setIndex(indices), { attributes: { ...attributes } }),
  );
  let start = 0;
  triangles.forEach(({ length }, material) => {
    geometries[0].addGroup(start, length, material);
    start += length;
  });
  return geometries;
}

class Copier {
  readonly made: Copies['made'] = [];
  readonly #images = new Map<object, Promise<DecodedImage>>();

  keep<Made extends { dispose(): void }>(made: Made): Made {
    this.made.push(made);
    return made;
  }

  async textureOf({
    image,
    wrapU,
    wrapV,
    filter,
    transform,
    uvSet,
    isSrgb,
  }: CheckedTexture): Promise<DataTexture> {
    const reading = this.#images.get(image) ?? pixelsOf(image, MAX_IMAGE_SIDE);
    this.#images.set(image, reading);
    const { data, width, height } = await reading;
    const texture = Object.assign(this.keep(new DataTexture(data, width, height)), {
      colorSpace: isSrgb ? SRGBColorSpace : NoColorSpace,
      wrapS: WRAPS[wrapU],
      wrapT: WRAPS[wrapV],
      magFilter: filter === 'nearest' ? NearestFilter : LinearFilter,
      minFilter: LinearMipmapLinearFilter,
      generateMipmaps: true,
      channel: uvSet,
      matrixAutoUpdate: false,
      needsUpdate: true,
    });
    const [a, b, c, d, e, f] = Array.from(transform);
    texture.matrix.set(a, c, e, b, d, f, 0, 0, 1);
    return texture;
  }

  async materialOf(
    given: CheckedMaterial | undefined,
    { attributes, hasNormals }: Geometry,
  ): Promise<ThreeMaterial> {
    const vertexColors = !!(attributes & ATTRIBUTE_COLOR);
    const { baseColor = vertexColors ? [1, 1, 1] : linearColor(DEFAULT_OBJECT_COLOR), textures = {} } =
      given ?? {};
    const { alphaMode, alphaCutoff, doubleSided, emissive, metallic, roughness, normalScale, unlit } =
      given ?? MATERIAL_DEFAULTS;
    const {
      occlusionStrength,
      clearcoatNormalScale,
      specular,
      sheenColor,
      specularColor,
      attenuationColor,
      ...finish
    } = given?.finish ?? NO_FINISH;
    const colorOf = (values: readonly number[]): Color => new Color().fromArray(values);
    const common = {
      color: colorOf(baseColor),
      opacity: alphaMode === 'opaque' ? 1 : baseColor[3],
      transparent: alphaMode === 'blend',
      alphaTest: alphaMode === 'mask' ? alphaCutoff : 0,
      side: doubleSided ? DoubleSide : FrontSide,
      vertexColors,
    };
    const material = unlit
      ? new MeshBasicMaterial(common)
      : new MeshPhysicalMaterial({
          ...common,
          ...finish,
          flatShading: !hasNormals,
          emissive: colorOf(emissive),
          metalness: metallic,
          roughness,
          // Green points up the picture, against v.
          normalScale: new Vector2(normalScale, -normalScale),
          clearcoatNormalScale: new Vector2(clearcoatNormalScale, -clearcoatNormalScale),
          aoMapIntensity: occlusionStrength,
          sheen: Number(sheenColor.some(Boolean)),
          sheenColor: colorOf(sheenColor),
          specularIntensity: specular,
          specularColor: colorOf(specularColor),
          attenuationColor: colorOf(attenuationColor),
        });
    for (const [slot, texture] of Object.entries(textures)) {
      const name = ALL_MAPS[slot as keyof typeof ALL_MAPS];
      if (name in material) Object.assign(material, { [name]: await this.textureOf(texture) });
    }
    if ('metalnessMap' in material) material.metalnessMap = material.roughnessMap;
    return this.keep(material);
  }

  async objectsOf(
    { geometry }: Mesh,
    maxTriangles: number,
    signal: AbortSignal | undefined,
  ): Promise<Object3D[]> {
    const [surface, lines, points] = geometriesOf(
      await coarseCutOf(geometry, maxTriangles, signal),
      geometry,
    );
    const given = geometry.materials.length > 0 ? geometry.materials : [undefined];
    const materials = await Promise.all(given.map((material) => this.materialOf(material, geometry)));
    const { color, vertexColors } = materials[0] as MeshBasicMaterial;
    return [
      new ThreeMesh(surface, materials.length > 1 ? materials : materials[0]),
      new LineSegments(lines, this.keep(new LineBasicMaterial({ color, vertexColors }))),
      new Points(
        points,
        this.keep(new PointsMaterial({ color, vertexColors, size: POINT_PIXELS, sizeAttenuation: false })),
      ),
    ].filter((object) => this.keep(object.geometry).index?.count);
  }
}

export async function copiesOfMeshes(
  nodes: ObjectNode[],
  maxTriangles: number,
  signal?: AbortSignal,
): Promise<Copies> {
  const sizeOf = ({ geometry }: Mesh): number =>
    geometry.drawnTriangleCount + countTriangles(geometry.linesAndPoints) || maxTriangles;
  const share = maxTriangles / nodes.reduce((sum, { mesh }) => sum + sizeOf(mesh), 0);
  const [copier, known] = [new Copier(), new Map<Mesh, Object3D[]>()];
  const objects: Object3D[] = [];
  for (const { mesh, name, worldTransform } of nodes) {
    const own = known.get(mesh) ?? (await copier.objectsOf(mesh, share * sizeOf(mesh), signal));
    known.set(mesh, own);
    const matrix = new Matrix4()
      .fromArray(worldTransform)
      .multiply(new Matrix4().makeTranslation(...mesh.geometry.offset));
    for (const object of own) objects.push(Object.assign(copyAt(object, matrix), { name }));
  }
  return { objects, made: copier.made };
}

/** It shares the attributes, and keeps about this share of each group's triangles. */
async function simplified(geometry: BufferGeometry, share: number): Promise<BufferGeometry> {
  const { MeshoptSimplifier } = await import('meshoptimizer/simplifier');
  await MeshoptSimplifier.ready;
  const positions = floatsOf(geometry, 'position', 3) as Float32Array;
  const corners = Uint32Array.from(geometry.index?.array ?? numbersBelow(positions.length / 3));
  const copy = Object.assign(new BufferGeometry(), {
    attributes: { ...geometry.attributes },
    morphAttributes: geometry.morphAttributes,
  });
  const indices: number[] = [];
  for (const { start, count, materialIndex } of geometry.groups.length > 0
    ? geometry.groups
    : [{ start: 0, count: Infinity, materialIndex: 0 }]) {
    const own = corners.slice(start, Math.min(start + count, corners.length - (corners.length % 3)));
    const target = 3 * Math.floor((share * own.length) / 3);
    let [kept] = MeshoptSimplifier.simplify(own, positions, 3, target, 1);
    // Seams, and triangles that share no vertex, hold it up.
    if (kept.length > target) [kept] = MeshoptSimplifier.simplifySloppy(kept, positions, 3, null, target, 1);
    copy.addGroup(indices.length, kept.length, materialIndex);
    for (const vertex of kept) indices.push(vertex);
  }
  return copy.setIndex(indices);
}

export async function copiesOfObjects(root: Object3D, maxTriangles: number): Promise<Copies> {
  const objects = placed(root).flatMap(([object, matrix]) => (isShown(object) ? copyAt(object, matrix) : []));
  const meshes = (objects as InstancedMesh[]).filter(
    (mesh) => mesh.isMesh && !('isBatchedMesh' in mesh) && mesh.geometry.hasAttribute('position'),
  );
  const total = meshes.reduce(
    (sum, { geometry, count = 1 }) =>
      sum + (count * (geometry.index ?? geometry.attributes.position).count) / 3,
    0,
  );
  const made = new Map<BufferGeometry, BufferGeometry>();
  for (const mesh of total > maxTriangles ? meshes : []) {
    const geometry = made.get(mesh.geometry) ?? (await simplified(mesh.geometry, maxTriangles / total));
    made.set(mesh.geometry, geometry);
    mesh.geometry = geometry;
  }
  return { objects, made: [...made.values()] };
}
