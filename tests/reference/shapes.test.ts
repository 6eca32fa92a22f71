import { describe, expect, it } from 'vitest';
import type { Shape } from './scene.ts';
import { box, icosphere, planeGrid, torus } from './shapes.ts';
import { cross, dot, length, subtract, type Vector3, vectorAt } from './vectors.ts';

function facesOf({ indices }: Shape): Vector3[] {
  return Array.from({ length: indices.length / 3 }, (_, face) => vectorAt(indices, face));
}

function cornersOf(shape: Shape): Vector3[][] {
  return facesOf(shape).map((face) => face.map((vertex) => vectorAt(shape.positions, vertex)));
}

/** The directed edges that no other triangle runs along in the opposite direction. */
function countOpenEdges(shape: Shape): number {
  const edges = facesOf(shape).flatMap((face) => face.map((from, corner) => [from, face[(corner + 1) % 3]]));
  const present = new Set(edges.map(String));
  return edges.filter(([from, to]) => !present.has(String([to, from]))).length;
}

describe('the shapes', () => {
  it.each([
    ['sphere', icosphere({ subdivisions: 3, radius: 2 }), (32 * Math.PI) / 3],
    ['bumpy sphere', icosphere({ subdivisions: 3, bumpiness: 0.05 }), (4 * Math.PI) / 3],
    ['box', box([1, 2, 3]), 6],
    ['torus', torus({ radius: 2, tubeRadius: 0.5, segments: 48, tubeSegments: 32 }), Math.PI ** 2],
  ])('close the %s round its volume, facing outwards', (_, shape, volume) => {
    expect(countOpenEdges(shape)).toBe(0);
    const enclosed = cornersOf(shape).reduce((sum, [a, b, c]) => sum + dot(a, cross(b, c)) / 6, 0);
    expect(enclosed / volume).toBeCloseTo(1, 1);
  });

  it.each([0, 3])('fold no face of a sphere of %i subdivisions inwards', (subdivisions) => {
    const inwards = cornersOf(icosphere({ subdivisions })).filter(([a, b, c]) => dot(a, cross(b, c)) <= 0);
    expect(inwards).toEqual([]);
  });

  it('keep bumps within the share of the radius that was asked for', () => {
    const radii = cornersOf(icosphere({ radius: 2, bumpiness: 0.25, seed: 1 }))
      .flat()
      .map(length);
    expect(Math.min(...radii)).toBeCloseTo(1.5, 1);
    expect(Math.max(...radii)).toBeCloseTo(2.5, 1);
  });

  it('weld the grid and face it to +z', () => {
    const grid = planeGrid({ width: 6, height: 2, columns: 3, rows: 2 });
    expect(countOpenEdges(grid)).toBe(10);
    const doubledAreas = cornersOf(grid).map(([a, b, c]) => cross(subtract(b, a), subtract(c, a))[2]);
    expect(doubledAreas).toEqual(Array(12).fill(2));
  });
});
