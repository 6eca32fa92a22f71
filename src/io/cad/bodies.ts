// Makes meshes of OpenCASCADE's bodies. It repeats a part for each use, so the copies are found again by their shape.

import { mat4d, vec3d } from 'wgpu-matrix';
import { firstOccurrences } from '../../mesh/deduplicate.ts';
import type { Material } from '../../mesh/material.ts';
import type { ReadMesh } from '../model-contents.ts';
import type { Body } from './opencascade.ts';

/** Of a body's size. Copies differ only by the rounding of doubles, and of the directions in the file. */
const SAME_PLACE = 1e-7;
const PLAIN_COLOR = [0.7, 0.7, 0.7];
const MAX_SLOT = 31;

/** A mesh, and the transform that takes it to where a body is. */
export interface Instance {
  mesh: number;
  transform: Float64Array | undefined;
}

function pointAt({ positions }: Body, vertex: number): Float64Array {
  return positions.subarray(3 * vertex, 3 * vertex + 3);
}

function farthestVertex(body: Body, distanceOf: (point: Float64Array) => number): number {
  let [farthest, greatest] = [0, 0];
  for (let vertex = 0; vertex < body.positions.length / 3; vertex++) {
    const distance = distanceOf(pointAt(body, vertex));
    if (distance > greatest) [farthest, greatest] = [vertex, distance];
  }
  return farthest;
}

/** Two vertices that span a wide triangle with the first. */
function anchorsOf(body: Body): number[] {
  const origin = pointAt(body, 0);
  const second = farthestVertex(body, (point) => vec3d.distance(point, origin));
  const along = vec3d.subtract(pointAt(body, second), origin);
  return [
    second,
    farthestVertex(body, (point) => vec3d.length(vec3d.cross(along, vec3d.subtract(point, origin)))),
  ];
}

/** From the axes that these vertices span to the model's. */
function frameOf(body: Body, anchors: number[]): Float64Array {
  const origin = pointAt(body, 0);
  const [along, aside] = anchors.map((vertex) => vec3d.subtract(pointAt(body, vertex), origin));
  const z = vec3d.cross(along, aside);
  const axes = [along, vec3d.cross(z, along), z].map((axis) => vec3d.divScalar(axis, vec3d.length(axis)));
  return Float64Array.from([...axes.flatMap((axis) => [...axis, 0]), ...origin, 1]);
}

/** The motion that takes each vertex of the original to that of the copy, if there is one. */
function motionBetween(original: Body, anchors: number[], copy: Body): Float64Array | undefined {
  const motion = mat4d.multiply(frameOf(copy, anchors), mat4d.inverse(frameOf(original, anchors)));
  const tolerance = SAME_PLACE * vec3d.distance(pointAt(original, 0), pointAt(original, anchors[0]));
  const moved = vec3d.create();
  for (let vertex = 0; vertex < original.positions.length / 3; vertex++) {
    vec3d.transformMat4(pointAt(original, vertex), motion, moved);
    if (!(vec3d.distance(moved, pointAt(copy, vertex)) <= tolerance)) return undefined;
  }
  return original.indices.every((vertex, at) => vertex === copy.indices[at]) ? motion : undefined;
}

/** What no motion changes. */
function signatureOf(body: Body): string {
  const { positions, indices, color, faces } = body;
  let spread = 0;
  for (let at = 0; at < positions.length; at++) spread += (positions[at] - positions[at % 3]) ** 2;
  return JSON.stringify([positions.length, indices.length, spread.toPrecision(5), color, faces]);
}

/** Gathers the meshes of one file. */
export class Meshes {
  readonly list: ReadMesh[] = [];
  readonly #originals = new Map<string, { body: Body; anchors: number[]; mesh: number }>();
  readonly #materials = new Map<string, Material>();

  /** Nothing for a body without triangles. */
  instanceOf(body: Body): Instance | undefined {
    if (body.indices.length === 0) return undefined;
    const signature = signatureOf(body);
    const original = this.#originals.get(signature);
    const transform = original && motionBetween(original.body, original.anchors, body);
    if (transform) return { mesh: original.mesh, transform };
    const mesh = this.list.push(this.#meshOf(body)) - 1;
    if (!original) this.#originals.set(signature, { body, anchors: anchorsOf(body), mesh });
    return { mesh, transform: undefined };
  }

  #materialOf(color: number[] | undefined): Material {
    const key = `${color}`;
    const material = this.#materials.get(key) ?? {
      ...(color && { name: '' }),
      baseColor: [...(color ?? PLAIN_COLOR), 1],
    };
    this.#materials.set(key, material);
    return material;
  }

  /**
   * Faces that touch never get the same entry of `materials`, though their entries may be one material. So every
   * border between faces is a border between materials, which drawings show and levels of detail keep.
   */
  #meshOf({ positions, normals, indices, faces, color }: Body): ReadMesh {
    const welded = firstOccurrences(
      new Uint32Array(Float32Array.from(positions, (value) => value + 0).buffer),
      3,
    );
    const slotsAtVertex = new Int32Array(welded.length);
    const materialIndices = new Uint32Array(indices.length / 3);
    const materials: Material[] = [];
    const entries = new Map<string, number>();
    for (const face of faces) {
      const vertices = indices.subarray(3 * face.first, 3 * face.last + 3).map((vertex) => welded[vertex]);
      const taken = vertices.reduce((slots, vertex) => slots | slotsAtVertex[vertex], 0);
      const lowestFree = ~taken & (taken + 1) || 1 << MAX_SLOT;
      for (const vertex of vertices) slotsAtVertex[vertex] |= lowestFree;
      const key = `${lowestFree} ${face.color ?? color}`;
      entries.set(key, entries.get(key) ?? materials.push(this.#materialOf(face.color ?? color)) - 1);
      materialIndices.fill(entries.get(key) as number, face.first, face.last + 1);
    }
    return {
      positions,
      normals: normals.length === positions.length ? normals : undefined,
      indices,
      materials,
      materialIndices,
    };
  }
}
