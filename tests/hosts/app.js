// What the tests do in a page.

import { createRenderer, loadModel, Scene } from 'zmin';
import 'zmin/viewer';
import { fitCamera } from 'zmin/viewing';

const SIZE = { width: 1280, height: 720 };
const opening = createRenderer(SIZE);

globalThis.app = {
  async load(url) {
    try {
      app.model = await loadModel(url);
      return { warnings: app.model.warnings };
    } catch ({ kind, message }) {
      return { kind, message };
    }
  },

  /** The digest of the fitted picture. */
  async draw() {
    const [renderer, scene] = [await opening, new Scene()];
    scene.add(app.model);
    renderer.render(scene, {
      camera: fitCamera(scene.bounds, { aspect: SIZE.width / SIZE.height }),
      lodError: 1,
    });
    return new Uint8Array(await crypto.subtle.digest('SHA-1', await renderer.readPixels())).join();
  },
};
