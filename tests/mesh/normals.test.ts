import { describe, expect, it } from 'vitest';
import { creaseNormals, packNormal } from '../../src/mesh/normals.ts';
import { Random } from '../reference/random.ts';
import { box, icosphere } from '../reference/shapes.ts';
import { cross, length, normalize, subtract, vectorAt } from '../reference/vectors.ts';

/** The octahedral map as Cigolle et al. give it. */
function unpack(word: number) {
  const [u, v] = [word & 0xffff, word >>> 16].map((half) => (2 * half) / 0xffff - 1);
  const z = 1 - Math.abs(u) - Math.abs(v);
  return normalize(
    z >= 0 ? [u, v, z] : [(1 - Math.abs(v)) * Math.sign(u), (1 - Math.abs(u)) * Math.sign(v), z],
  );
}

const errorRadians = (word: number, direction) => length(subtract(unpack(word), normalize(direction)));

describe('packNormal', () => {
  it('keeps any direction, of any length, to a ten-thousandth of a radian', () => {
    const random = new Random(1);
    const lattice = Array.from({ length: 27 }, (_, i) =>
      [1, 3, 9].map((place) => (Math.floor(i / place) % 3) - 1),
    );
    const directions = [
      ...lattice.filter((direction) => direction.some(Boolean)),
      ...Array.from({ length: 5000 }, () => random.point(random.magnitude(1e-30, 1e30))),
    ];
    const errors = directions.map((direction) => errorRadians(packNormal(...direction), direction));
    expect(Math.max(...errors)).toBeLessThan(1e-4);
  });

  it('gives 0 for no direction, and for nothing else', () => {
    expect([packNormal(0, 0, 0), packNormal(Number.NaN, 0, 1), packNormal(0, Infinity, 0)]).toEqual([
      0, 0, 0,
    ]);
    const besideZero = packNormal(-1e-9, -1e-9, -1);
    expect(besideZero).not.toBe(0);
    expect(errorRadians(besideZero, [0, 0, -1])).toBeLessThan(1e-4);
  });
});

describe('creaseNormals', () => {
  const worstError = ({ positions, indices }, degrees: number, expectedAt) =>
    Math.max(
      ...Array.from(creaseNormals(positions, indices, degrees), (word, corner) =>
        errorRadians(word, expectedAt(corner)),
      ),
    );

  it('gives a sphere normals along its radii', () => {
    const sphere = icosphere({ subdivisions: 3 });
    expect(
      worstError(sphere, 40, (corner: number) => vectorAt(sphere.positions, sphere.indices[corner])),
    ).toBeLessThan(0.02);
  });

  it.each([0, 40, 89])('gives a box the normals of its sides at %i degrees', (degrees) => {
    const cube = box();
    const side = (corner: number) => {
      const [a, b, c] = vectorAt(cube.indices, Math.floor(corner / 3)).map((vertex) =>
        vectorAt(cube.positions, vertex),
      );
      return cross(subtract(b, a), subtract(c, a));
    };
    expect(worstError(cube, degrees, side)).toBeLessThan(1e-4);
  });

  it('smooths an edge of exactly the crease angle, weighing each triangle by its area', () => {
    // Facing +z and, three times as large, +y.
    const positions = Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 3);
    const [atOrigin, , alone] = creaseNormals(positions, Uint32Array.of(0, 1, 2, 1, 0, 3), 90);
    expect(errorRadians(atOrigin, [0, 3, 1])).toBeLessThan(1e-4);
    expect(errorRadians(alone, [0, 0, 1])).toBeLessThan(1e-4);
  });

  it('leaves the hub of a huge fan without a normal, instead of comparing every pair', () => {
    const spokes = 100_000;
    const rim = Array.from({ length: spokes + 1 }, (_, i) => [Math.cos(i / 2e4), Math.sin(i / 2e4), 0]);
    const indices = Uint32Array.from(rim.slice(1).flatMap((_, i) => [0, i + 1, i + 2]));
    const [hub, onRim] = creaseNormals(Float32Array.from([[0, 0, 0], ...rim].flat()), indices, 40);
    expect(hub).toBe(0);
    expect(errorRadians(onRim, [0, 0, 1])).toBeLessThan(1e-4);
  });
});
