// A house whose six sides all differ, so that a view of it tells where it was taken from.

import { createMesh, type Mesh, type Scene, type SceneNode } from 'zmin';
import type { Vector2, Vector3 } from 'zmin/viewing';
import { around, polar } from './assembly/outlines.ts';

/** A convex solid between two rings of equally many corners, counter-clockwise as seen from beyond the second. */
type Block = [Vector3[], Vector3[]];

export interface Part {
  name: string;
  color: string;
  mesh: Mesh;
}

/** A convex outline in x and y, drawn out along z. */
function prism(outline: Vector2[], fromZ: number, toZ: number): Block {
  return [fromZ, toZ].map((z) => outline.map(([x, y]) => [x, y, z])) as Block;
}

export function cuboid([left, bottom, back]: Vector3, [right, top, front]: Vector3): Block {
  return prism(
    [
      [left, bottom],
      [right, bottom],
      [right, top],
      [left, top],
    ],
    back,
    front,
  );
}

/** Upright at x and z, from one radius and height to another. */
function taper([x, z]: Vector2, ...ends: [Vector2, Vector2]): Block {
  return ends.map(([radius, y]) =>
    around(7)
      .map((angle) => polar(radius, -angle, [x, z]))
      .map(([ringX, ringZ]) => [ringX, y, ringZ]),
  ) as Block;
}

export function meshOfBlocks(blocks: Block[]): Promise<Mesh> {
  const faces = blocks.flatMap(([first, second]) => [
    first.toReversed(),
    second,
    ...first.map((corner, i) => [
      corner,
      first[(i + 1) % first.length],
      second[(i + 1) % first.length],
      second[i],
    ]),
  ]);
  const positions = faces.flatMap((face) =>
    face.slice(2).flatMap((corner, i) => [...face[0], ...face[i + 1], ...corner]),
  );
  const innerEdges = faces.flatMap((face) =>
    face.slice(2).map((_, i) => (i > 0 ? 1 : 0) | (i < face.length - 3 ? 4 : 0)),
  );
  return createMesh({ positions, innerEdges }, { levelsOfDetail: false });
}

function partsOf(parts: [name: string, color: string, ...blocks: Block[]][]): Promise<Part[]> {
  return Promise.all(
    parts.map(async ([name, color, ...blocks]) => ({ name, color, mesh: await meshOfBlocks(blocks) })),
  );
}

/** It stands on y = 0, about the origin, with its door towards +z. */
export function houseParts(): Promise<Part[]> {
  const slope: Vector2[] = [
    [0, 2],
    [1.2, 1.04],
    [1.2, 1.16],
    [0, 2.12],
  ];
  const otherSlope = slope.map(([x, y]): Vector2 => [-x, y]).reverse();
  return partsOf([
    [
      'walls',
      '#efe4cf',
      prism(
        [
          [-1, 0],
          [1, 0],
          [1, 1.2],
          [0, 2],
          [-1, 1.2],
        ],
        -1.2,
        1.2,
      ),
    ],
    ['roof', '#d9694c', prism(slope, -1.35, 1.35), prism(otherSlope, -1.35, 1.35)],
    [
      'chimney',
      '#b9a48c',
      cuboid([0.4, 1.4, -0.8], [0.7, 2.3, -0.45]),
      cuboid([0.35, 2.3, -0.85], [0.75, 2.38, -0.4]),
    ],
    ['door', '#3f9c7c', cuboid([-0.7, 0.12, 1.2], [-0.2, 1, 1.24])],
    ['step', '#b9a48c', cuboid([-0.8, 0, 1.2], [-0.1, 0.12, 1.55])],
    [
      'windows',
      '#6fb3e0',
      cuboid([0.15, 0.5, 1.2], [0.7, 1, 1.23]),
      prism(
        around(8, Math.PI / 8).map((angle) => [...polar(0.18, angle, [0, 1.45])]),
        1.2,
        1.23,
      ),
      cuboid([1, 0.45, 0.25], [1.03, 0.92, 0.85]),
      cuboid([1, 0.45, -0.85], [1.03, 0.92, -0.25]),
      cuboid([-1.03, 0.45, -0.6], [-1, 0.92, 0.6]),
      cuboid([-0.25, 0.5, -1.23], [0.25, 1.4, -1.2]),
    ],
  ]);
}

export function treeParts(places: Vector2[]): Promise<Part[]> {
  const crown = (place: Vector2): Block[] => [
    taper(place, [0.55, 0.35], [0.2, 1.05]),
    taper(place, [0.4, 1.05], [0.01, 1.8]),
  ];
  return partsOf([
    ['trunks', '#8a6548', ...places.map((place) => taper(place, [0.1, 0], [0.09, 0.35]))],
    ['crowns', '#5aa56f', ...places.flatMap(crown)],
  ]);
}

export function addParts(parent: Scene | SceneNode, parts: Part[]): void {
  for (const { mesh, name, color } of parts) parent.add(mesh, { name, color });
}

/** Outlined faces in a soft light. */
export const HOUSE_LOOK = {
  style: 'shaded-wire',
  cull: 'back',
  lineColor: '#2a2623',
  headlight: 0.62,
  ambient: 0.38,
} as const;
