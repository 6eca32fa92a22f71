// From a tree of three.js objects to our meshes. What we cannot draw as three.js would stays with three.js.

import {
  type BufferGeometry,
  Color,
  type InstancedMesh,
  Matrix4,
  type Object3D,
  type Mesh as ThreeMesh,
} from 'three';
import { createMesh, type MeshOptions } from '../io/loading/create-mesh.ts';
import { ATTRIBUTES } from '../io/vertices.ts';
import { numbersBelow } from '../mesh/arrays.ts';
import { linearToSrgb } from '../mesh/material.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { MeshSource } from '../mesh/mesh-source.ts';
import { MaterialTaker, NotTaken } from './take-materials.ts';

/** One instance of one of our meshes. */
export interface TakenPart {
  mesh: Mesh;
  transform: number[];
  /** sRGB. */
  color?: number[];
  source: ThreeMesh;
  instanceId?: number;
}

export interface Taken {
  parts: TakenPart[];
  /** Copies, each without its children and with its whole transform. */
  kept: Object3D[];
  warnings: string[];
}

/** Each visible object, with its transform to the parent of the root. */
export function placed(root: Object3D): [Object3D, Matrix4][] {
  const found: [Object3D, Matrix4][] = [];
  for (const waiting: typeof found = [[root, new Matrix4()]]; waiting.length > 0; ) {
    const [object, above] = waiting.pop() as (typeof found)[number];
    if (!object.visible) continue;
    if (object.matrixAutoUpdate) object.updateMatrix();
    const matrix = above.clone().multiply(object.matrix);
    found.push([object, matrix]);
    for (const child of object.children.toReversed()) waiting.push([child, matrix]);
  }
  return found;
}

export function copyAt<Copied extends Object3D>(object: Copied, matrix: Matrix4): Copied {
  const copy = object.clone(false);
  copy.matrix.copy(matrix);
  return Object.assign(copy, { matrixAutoUpdate: false, matrixWorldNeedsUpdate: true });
}

/** Whether it is more than a holder of others. */
export function isShown(object: Object3D): boolean {
  return 'geometry' in object || 'isLight' in object;
}

export function floatsOf(
  geometry: BufferGeometry,
  name: string,
  width: number,
  blank = 0,
): Float32Array | undefined {
  const attribute = geometry.getAttribute(name);
  if (!attribute) return undefined;
  const { array, itemSize, count } = attribute;
  if (array instanceof Float32Array && itemSize === width && array.length === width * count) return array;
  const values = new Float32Array(width * count).fill(blank);
  const getters = [attribute.getX, attribute.getY, attribute.getZ, attribute.getW].slice(
    0,
    Math.min(width, itemSize),
  );
  for (const [k, get] of getters.entries())
    for (let i = 0; i < count; i++) values[width * i + k] = get.call(attribute, i);
  return values;
}

function sourceOf({ geometry, material }: ThreeMesh, taker: MaterialTaker): MeshSource {
  const positions = floatsOf(geometry, 'position', 3);
  if (!positions) throw new NotTaken('it has no positions');
  if ('isInstancedBufferGeometry' in geometry) throw new NotTaken('it has an InstancedBufferGeometry');
  if (Object.keys(geometry.morphAttributes).length > 0) throw new NotTaken('it has morph targets');
  const given = [material].flat();
  const materials = given.map((each) => taker.take(each, geometry.hasAttribute('tangent')));
  const [isFlat, isColored] = ['flatShading', 'vertexColors'].map((name) => {
    const values = new Set(given.map((each) => !!each[name as keyof typeof each]));
    if (values.size > 1) throw new NotTaken(`its materials differ in ${name}`);
    return values.has(true);
  });

  // What is not drawn has no area, so that every triangle keeps its number.
  const corners = geometry.index?.array ?? numbersBelow(positions.length / 3);
  const indices = new Uint32Array(corners.length - (corners.length % 3));
  const materialIndices = Array.isArray(material) ? new Uint32Array(indices.length / 3) : undefined;
  const { drawRange } = geometry;
  for (const { start, count, materialIndex = 0 } of materialIndices
    ? geometry.groups
    : [{ start: 0, count: Infinity, materialIndex: 0 }]) {
    const [first, end] = [
      Math.max(start, drawRange.start),
      Math.min(start + count, drawRange.start + drawRange.count, indices.length),
    ];
    if (!materials[materialIndex] || first >= end) continue;
    indices.set(corners.subarray(first, end - (end % 3)), first);
    materialIndices?.fill(materialIndex, first / 3, end / 3);
  }
  const read = (name: string, { width, blank }: { width: number; blank: number }): Float32Array | undefined =>
    floatsOf(geometry, name, width, blank);
  return {
    positions,
    indices,
    materials,
    materialIndices,
    normals: isFlat ? undefined : read('normal', ATTRIBUTES.normals),
    colors: isColored ? read('color', ATTRIBUTES.colors) : undefined,
    uvs: read('uv', ATTRIBUTES.uvs),
    secondUvs: read('uv1', ATTRIBUTES.secondUvs),
    tangents: read('tangent', ATTRIBUTES.tangents),
  };
}

function instancesOf(source: InstancedMesh, mesh: Mesh, matrix: Matrix4): TakenPart[] {
  const [own, tint] = [new Matrix4(), new Color()];
  const { baseColor } = mesh.geometry.materials[0];
  return Array.from({ length: source.count }, (_, instanceId) => {
    source.getMatrixAt(instanceId, own);
    if (source.instanceColor) source.getColorAt(instanceId, tint);
    const color = source.instanceColor
      ? tint.toArray().map((value, i) => linearToSrgb(Math.min(value * baseColor[i], 1)))
      : undefined;
    return { mesh, transform: own.premultiply(matrix).toArray(), color, source, instanceId };
  });
}

export async function takeOver(root: Object3D, options: MeshOptions): Promise<Taken> {
  const taken: Taken = { parts: [], kept: [], warnings: [] };
  const taker = new MaterialTaker();
  const meshes = new Map<string, Mesh>();
  for (const [object, matrix] of placed(root).filter(([each]) => isShown(each))) {
    try {
      const source = object as InstancedMesh;
      if (!source.isMesh || 'isSkinnedMesh' in source || 'isBatchedMesh' in source)
        throw new NotTaken(`it is a ${'isBatchedMesh' in source ? 'BatchedMesh' : object.type}`);
      if (source.instanceColor && Array.isArray(source.material))
        throw new NotTaken('it has instance colours and several materials');
      const key = [source.geometry, source.material]
        .flat()
        .map(({ uuid }) => uuid)
        .join();
      const mesh =
        meshes.get(key) ?? (await createMesh(sourceOf(source, taker), { ...options, isForStudio: true }));
      meshes.set(key, mesh);
      for (const part of source.isInstancedMesh
        ? instancesOf(source, mesh, matrix)
        : [{ mesh, transform: matrix.toArray(), source }])
        taken.parts.push(part);
    } catch (error) {
      if (!(error instanceof NotTaken)) throw error;
      taken.kept.push(copyAt(object, matrix));
      taken.warnings.push(
        `three.js draws ${JSON.stringify(object.name || object.type)} itself: ${error.message}`,
      );
    }
  }
  return taken;
}
