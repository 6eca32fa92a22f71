import { createMesh, createRenderer, type Mesh, type Renderer, type RenderOptions, Scene } from 'zmin';
import { AMBIENT, HEADLIGHT, type Viewpoint } from '../conditions.ts';
import type { Contender } from '../contender.ts';
import { ATOMIC_64_FEATURE } from '../device.ts';
import type { Batch, Geometry, Point } from '../scene.ts';

type Render = (renderer: Renderer, viewpoint: Viewpoint, light?: Partial<RenderOptions>) => void;

const meshes = new WeakMap<Geometry, Mesh>();

function translation(place: Point): number[] {
  return [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, ...place, 1];
}

async function renderOf(batches: Batch[]): Promise<Render> {
  const scene = new Scene();
  const moving = scene.addGroup({ layer: 1 });
  for (const { geometry, color, places, moves } of batches) {
    const mesh =
      meshes.get(geometry) ?? (await createMesh(geometry, { levelsOfDetail: geometry.levelsOfDetail }));
    meshes.set(geometry, mesh);
    for (const place of places) (moves ? moving : scene).add(mesh, { color, transform: translation(place) });
  }
  return (renderer, { view, projection, lodError, look, sway }, light) => {
    moving.transform = translation(sway);
    renderer.render(scene, { ...look, ...light, camera: { view, projection }, lodError, cull: 'back' });
  };
}

function zminWith(atomics: 'auto' | '32-bit'): Pick<Contender, 'isZmin' | 'prepare' | 'timePasses'> {
  return {
    isZmin: true,

    async prepare(device, batches, size) {
      const [render, renderer] = [
        await renderOf(batches),
        await createRenderer({ ...size, atomics, device }),
      ];
      let last: Viewpoint;
      return {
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
      const [render, renderer] = [
        await renderOf(batches),
        await createRenderer({ ...viewpoints[0].size, atomics, device, timePasses: true }),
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

export const zmin: Contender = { name: 'zmin', runsOn: () => true, ...zminWith('auto') };

/** The two-pass path, on a device where it is not the default. */
export const zmin32: Contender = {
  name: 'zmin-32-bit',
  runsOn: (device) => device.features.has(ATOMIC_64_FEATURE),
  ...zminWith('32-bit'),
};
