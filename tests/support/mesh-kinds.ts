// Meshes as people have them, each about two units wide.

import type { MeshSource } from 'zmin';
import { Random } from '../reference/random.ts';
import type { Shape } from '../reference/scene.ts';
import { box, icosphere, planeGrid, separateTriangles, torus } from '../reference/shapes.ts';
import { add, cross, normalize, subtract, type Vector3, vectorAt } from '../reference/vectors.ts';

function cornersOf({ positions, indices }: Shape): Vector3[] {
  return Array.from(indices, (vertex) => vectorAt(positions, vertex));
}

export function warped(shape: Shape, move: (point: Vector3) => Vector3): Shape {
  const points = Array.from({ length: shape.positions.length / 3 }, (_, v) =>
    move(vectorAt(shape.positions, v)),
  );
  return { ...shape, positions: Float32Array.from(points.flat()) };
}

/** No two triangles share a vertex, and each has its own normal. */
function faceted(shape: Shape): MeshSource {
  const corners = cornersOf(shape);
  const normals = corners.flatMap((_, corner) => {
    const [a, b, c] = corners.slice(corner - (corner % 3), corner - (corner % 3) + 3);
    return normalize(cross(subtract(b, a), subtract(c, a)));
  });
  return { ...separateTriangles(corners), normals };
}

function scattered(count: number, partAt: (random: Random) => Shape): Shape {
  const random = new Random(3);
  const parts = Array.from({ length: count }, () => {
    const place = random.point(0.8);
    return cornersOf(partAt(random)).map((corner) => add(corner, place));
  });
  return separateTriangles(parts.flat());
}

/** Closed, and all in sight of its centre. */
export const lumpyBall = warped(icosphere({ subdivisions: 5, bumpiness: 0.004 }), ([x, y, z]) => {
  const radius = 0.9 + 0.1 * Math.sin(7 * x) * Math.sin(6 * y + 1) * Math.sin(5 * z + 2);
  return [radius * x, radius * y, radius * z];
});

export const CLOSED_KINDS: Record<string, MeshSource> = {
  'a welded ball': lumpyBall,
  'a soup with a normal for each triangle': faceted(lumpyBall),
  'a ball with spikes': warped(icosphere({ subdivisions: 5 }), ([x, y, z]) => {
    const radius = Math.sin(9871 * x + 5303 * y + 7717 * z) > 0.9998 ? 1.1 : 0.8;
    return [radius * x, radius * y, radius * z];
  }),
};

export const MESH_KINDS: Record<string, MeshSource> = {
  ...CLOSED_KINDS,
  // Two or three pixels thick in the pictures. At one, any change decides which samples it hits.
  'a thin ring': torus({ tubeRadius: 0.07, segments: 400, tubeSegments: 12 }),
  'a sheet with a wavy open border': warped(planeGrid({ columns: 80, rows: 80 }), ([x, y]) => [
    x * (0.9 + 0.1 * Math.sin(11 * y)),
    y * (0.9 + 0.1 * Math.sin(9 * x)),
    0.1 * Math.sin(4 * x + 3 * y),
  ]),
  'a thousand beads': scattered(1000, (random) =>
    icosphere({ subdivisions: 1, radius: random.between(0.02, 0.05) }),
  ),
  'two thousand small boxes': scattered(2000, (random) =>
    box([random.between(0.01, 0.05), random.between(0.01, 0.05), random.between(0.01, 0.05)]),
  ),
  'four thousand loose triangles': scattered(4000, (random) =>
    separateTriangles([random.point(0.03), random.point(0.03), random.point(0.03)]),
  ),
};
