import { createMesh, createRenderer, type Mesh, type Renderer, type RenderOptions, Scene } from 'zmin';
import { AMBIENT, HEADLIGHT, type Viewpoint } from '../conditions.ts';
import type { Contender } from '../contender.ts';
import { ATOMIC_64_FEATURE } from '../device.ts';
import { memoized } from '../memoized.ts';
import { MeshStore } from '../mesh-store.ts';
import type { Batch, Point } from '../scene.ts';

type Render = (renderer: Renderer, viewpoint: Viewpoint, light?: Partial<RenderOptions>) => void;

const THIS_BUILD = { createMesh, createRenderer, Scene };

/** What the benchmark uses of a build of zmin. */
export type ZminBuild = typeof THIS_BUILD;

/** A mesh can be drawn only by the build that made it. */
const storeOf = memoized((_: ZminBuild) => new MeshStore<Mesh>());

function translation(place: Point): number[] {
  return [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, ...place, 1];
}

async function renderOf(
  build: ZminBuild,
  batches: Batch[],
): Promise<{ render: Render; meshMilliseconds: number }> {
  const { meshOf, milliseconds } = await storeOf(build).meshesFor(batches, (geometries) =>
    Promise.all(
      geometries.map((geometry) => build.createMesh(geometry, { levelsOfDetail: geometry.levelsOfDetail })),
    ),
  );
  const scene = new build.Scene();
  const moving = scene.addGroup({ layer: 1 });
  for (const { geometry, color, places, moves } of batches) {
    const mesh = meshOf(geometry);
    for (const place of places) (moves ? moving : scene).add(mesh, { color, transform: translation(place) });
  }
  const render: Render = (renderer, { view, projection, lodError, look, sway }, light) => {
    moving.transform = translation(sway);
    renderer.render(scene, { ...look, ...light, camera: { view, projection }, lodError, cull: 'back' });
  };
  return { render, meshMilliseconds: milliseconds };
}

function zminWith(
  build: ZminBuild,
  atomics: 'auto' | '32-bit',
): Pick<Contender, 'family' | 'prepare' | 'timePasses'> {
  return {
    family: 'zmin',

    async prepare(device, batches, size) {
      const [{ render, meshMilliseconds }, renderer] = [
        await renderOf(build, batches),
        await build.createRenderer({ ...size, atomics, device }),
      ];
      let last: Viewpoint;
      return {
        meshMilliseconds,
        draw(viewpoint) {
          last = viewpoint;
          render(renderer, viewpoint);
        },
        finished: () => renderer.finished(),
        readPixels() {
          render(renderer, last, { headlight: HEADLIGHT, ambient: AMBIENT });
          return renderer.readPixels();
        },
        destroy: () => renderer.destroy(),
      };
    },

    async timePasses(device, batches, viewpoints) {
      const [{ render }, renderer] = [
        await renderOf(build, batches),
        await build.createRenderer({ ...viewpoints[0].size, atomics, device, timePasses: true }),
      ];
      const frames: Record<string, number>[] = [];
      for (const viewpoint of viewpoints) {
        render(renderer, viewpoint);
        frames.push((await renderer.stats()).passMilliseconds ?? {});
      }
      renderer.destroy();
      return frames;
    },
  };
}

export const zmin: Contender = { name: 'zmin', runsOn: () => true, ...zminWith(THIS_BUILD, 'auto') };

/** The two-pass path, on a device where it is not the default. */
export const zmin32: Contender = {
  name: 'zmin-32-bit',
  runsOn: (device) => device.features.has(ATOMIC_64_FEATURE),
  ...zminWith(THIS_BUILD, '32-bit'),
};

/** Another build, such as the last release, that this one is to be no slower than. */
export function baselineBuild(build: ZminBuild): Contender {
  return { name: 'zmin-baseline', runsOn: () => true, ...zminWith(build, 'auto'), family: 'zmin-baseline' };
}
