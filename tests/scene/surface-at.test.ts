import { describe, expect, it } from 'vitest';
import { createMesh, Scene } from 'zmin';
import { surfaceAt } from '../../src/scene/surface-at.ts';
import { identity, multiply, rotation, scaling, translation } from '../reference/matrices.ts';
import { icosphere } from '../reference/shapes.ts';

const corner = await createMesh({ positions: [0, 0, 0, 4, 0, 0, 0, 2, 0] });
const down = (x, y) => ({ origin: [x, y, 9], direction: [0, 0, -3] });
const near = (values) => values.map((value) => expect.closeTo(value, 6));

function stateOf(mesh, transform) {
  const scene = new Scene();
  scene.add(mesh, { transform });
  return scene.changesSince(undefined).slots.get(0);
}

describe('the surface under a ray', () => {
  it.each([
    ['no', identity(), [1, 1, 0], [0, 0, 1]],
    ['a mirroring', scaling([-1, 1, 1]), [-1, 1, 0], [0, 0, 1]],
    ['a front-to-back mirroring', scaling([1, 1, -1]), [1, 1, 0], [0, 0, -1]],
    ['a singular', scaling([2, 1, 0]), [2, 1, 0], [0, 0, 1]],
    ['a projective', identity().with(3, 1), [0.5, 0.5, 0], [0, 0, 1]],
    ['a corner beyond infinity under a projective', identity().with(3, -0.5), [2, 2, 0], [0, 0, 1]],
  ])('is found with %s transform', (_, transform, point, normal) => {
    expect(surfaceAt(stateOf(corner, transform), 0, down(point[0], point[1]))).toEqual({
      barycentrics: near([0.25, 0.25, 0.5]),
      point: near(point),
      normal: near(normal),
    });
  });

  it('stays in the triangle if the ray misses it', () => {
    const { barycentrics, point } = surfaceAt(stateOf(corner, identity()), 0, down(2, -0.001));
    expect(barycentrics[2]).toBe(0);
    expect(point).toEqual([expect.closeTo(2, 2), 0, 0]);
  });

  it("weighs the corners in the source's order, in every cluster and far from the origin", async () => {
    const sphere = icosphere({ subdivisions: 3 });
    const positions = Float64Array.from(sphere.positions, (value) => value + 1e7);
    const transform = multiply(rotation([0, 0, 1], Math.PI / 2), translation([-1e7, -1e7, -1e7]));
    const state = stateOf(await createMesh({ ...sphere, positions }, { levelsOfDetail: false }), transform);
    const weights = [0.6, 0.3, 0.1];
    for (let triangle = 0; triangle < sphere.indices.length / 3; triangle += 7) {
      const [x, y, z] = [0, 1, 2].map((axis) =>
        weights.reduce(
          (sum, weight, i) => sum + weight * sphere.positions[3 * sphere.indices[3 * triangle + i] + axis],
          0,
        ),
      );
      const { barycentrics } = surfaceAt(state, triangle, { origin: [0, 0, 0], direction: [-y, x, z] });
      expect(barycentrics).toEqual(weights.map((weight) => expect.closeTo(weight, 4)));
    }
  });
});
