import { createMesh, createRenderer, type Mesh, Scene } from 'zmin';
import { AMBIENT, HEADLIGHT, HEIGHT, type Viewpoint, WIDTH } from '../conditions.ts';
import type { Contender } from '../contender.ts';
import { ATOMIC_64_FEATURE } from '../device.ts';
import type { Batch, Geometry } from '../scene.ts';

const meshes = new WeakMap<Geometry, Mesh>();

async function sceneOf(batches: Batch[]): Promise<Scene> {
  const scene = new Scene();
  for (const { geometry, color, places } of batches) {
    const mesh =
      meshes.get(geometry) ?? (await createMesh(geometry, { levelsOfDetail: geometry.levelsOfDetail }));
    meshes.set(geometry, mesh);
    for (const place of places) {
      scene.add(mesh, { color, transform: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, ...place, 1] });
    }
  }
  return scene;
}

function zminWith(atomics: 'auto' | '32-bit'): Pick<Contender, 'isZmin' | 'prepare' | 'timePasses'> {
  return {
    isZmin: true,

    async prepare(device, batches) {
      const scene = await sceneOf(batches);
      const renderer = await createRenderer({ device, width: WIDTH, height: HEIGHT, atomics });
      let lastCamera: Viewpoint;
      return {
        draw(camera) {
          lastCamera = camera;
          renderer.render(scene, { camera, lodError: camera.lodError, cull: 'back' });
          return renderer.finished();
        },
        readPixels() {
          renderer.render(scene, {
            camera: lastCamera,
            lodError: lastCamera.lodError,
            cull: 'back',
            headlight: HEADLIGHT,
            ambient: AMBIENT,
          });
          return renderer.readPixels();
        },
        destroy: () => renderer.destroy(),
      };
    },

    async timePasses(device, batches, viewpoints) {
      const scene = await sceneOf(batches);
      const renderer = await createRenderer({
        device,
        width: WIDTH,
        height: HEIGHT,
        atomics,
        timePasses: true,
      });
      const frames: Record<string, number>[] = [];
      for (const camera of viewpoints) {
        renderer.render(scene, { camera, lodError: camera.lodError, cull: 'back' });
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
