import { describe, expect, it } from 'vitest';
import { compareWithReference } from './compare.ts';
import { identity, isMirroring, multiply, rowOf, scaling } from './matrices.ts';
import { renderReference } from './render.ts';
import type { GeneratedScene } from './scene.ts';
import { ODD_SIZES, sceneFamilies } from './scenes.ts';

/** The scene after its vertices have been taken to view space as a GPU would, in f32. */
function transformedInF32(scene: GeneratedScene): GeneratedScene {
  const objects = scene.objects.map(({ positions, indices, transform = identity() }) => {
    const modelView = Float32Array.from(multiply(scene.camera.view, transform));
    // An exact mirror carries the object's handedness over.
    const mirror = isMirroring(transform) ? -1 : 1;
    const moved = positions.map((_, index) => {
      const row = rowOf(modelView, index % 3);
      const terms = [0, 1, 2].map((axis) => Math.fround(row[axis] * positions[index - (index % 3) + axis]));
      return mirror * terms.reduce((sum, term) => Math.fround(sum + term), row[3]);
    });
    return { positions: moved, indices, transform: scaling([mirror, mirror, mirror]) };
  });
  return { ...scene, camera: { ...scene.camera, view: identity() }, objects };
}

/** Edges are a large part of triangles this small or thin. */
const MOST_EXCUSED: Record<string, number> = { subPixel: 0.25, slivers: 0.12 };

describe.each(Object.entries(sceneFamilies))('the %s family', (name, generate) => {
  const seeds = name === 'oddSize' ? [...ODD_SIZES.keys()] : [0, 1, 2];

  it.each(seeds)('covers much, excuses little and can be drawn in f32, for seed %i', (seed) => {
    const scene = generate(seed);
    const { ids, depth } = renderReference(transformedInF32(scene));
    const { covered, excused, mismatches } = compareWithReference(scene, {
      ids,
      depth: Float32Array.from(depth),
    });
    expect(mismatches).toEqual([]);
    expect(covered / depth.length).toBeGreaterThan(0.3);
    expect(excused).toBeLessThanOrEqual(Math.ceil((MOST_EXCUSED[name] ?? 0.04) * depth.length));
  });
});

describe('the scene families', () => {
  it('repeat for a seed and differ between seeds', () => {
    expect(sceneFamilies.medium(5)).toEqual(sceneFamilies.medium(5));
    expect(sceneFamilies.medium(5).objects).not.toEqual(sceneFamilies.medium(8).objects);
  });

  it.each(['deepPerspective', 'deepParallel'] as const)('catch a coarse depth buffer with %s', (name) => {
    const scene = sceneFamilies[name](0);
    const { ids, depth } = renderReference(scene);
    const seen = depth.filter(Number.isFinite).sort();
    expect(seen[0]).toBeLessThan(0.002);
    expect(seen.at(-1)).toBeGreaterThan(5e5);

    // A buffer that cannot separate a pair shows the first of the two.
    const coarse = ids.map((id, index) => (index % 2 === 1 && ids[index - 1] === 0 ? id & ~1 : id));
    const { mismatched } = compareWithReference(scene, { ids: coarse, depth: Float32Array.from(depth) });
    expect(mismatched).toBeGreaterThan(2000);
  });
});
