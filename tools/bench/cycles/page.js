// Draws a lit scene in zmin, and in three.js with its environment, shadow maps and ambient occlusion.

import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { ao } from 'three/addons/tsl/display/GTAONode.js';
import { builtinAOContext, mrt, normalView, pass, screenUV } from 'three/tsl';
import * as THREE from 'three/webgpu';
import { createRenderer, loadEnvironment, loadModel, lookAt, perspective, Scene } from 'zmin';

const [NEAR, FAR] = [0.1, 100];
let shown;

export async function open(lens) {
  const scene = new Scene();
  scene.add(await loadModel('model.glb'));
  const { side, eye, target, fovYDegrees } = lens;
  const camera = {
    view: lookAt(eye, target, [0, 1, 0]),
    projection: perspective({ fovYDegrees, aspect: 1, near: NEAR, far: FAR }),
  };
  const environment = await loadEnvironment('sky.hdr');
  shown = {
    ...lens,
    scene,
    camera,
    environment,
    renderer: await createRenderer({ width: side, height: side }),
  };
}

export async function drawInZmin(passes) {
  const { renderer, scene, camera, environment } = shown;
  const startTime = performance.now();
  renderer.render(scene, { camera, environment, showEnvironment: true, toneMapping: 'none', passes });
  const pixels = await renderer.readPixels();
  return { seconds: (performance.now() - startTime) / 1000, pixels: [...pixels] };
}

function skyOf({ width, height, data }) {
  const halves = new Uint16Array(4 * width * height).map((_, i) =>
    THREE.DataUtils.toHalfFloat(data[3 * (i >> 2) + (i % 4)] ?? 1),
  );
  const sky = new THREE.DataTexture(halves, width, height, THREE.RGBAFormat, THREE.HalfFloatType);
  const filters = { minFilter: THREE.LinearFilter, magFilter: THREE.LinearFilter };
  return Object.assign(sky, filters, {
    mapping: THREE.EquirectangularReflectionMapping,
    flipY: true,
    needsUpdate: true,
  });
}

/** A picture for each radius of the ambient occlusion. */
export async function drawInThree(radii) {
  const { side, eye, target, fovYDegrees, environment } = shown;
  const renderer = await new THREE.WebGPURenderer({ antialias: true }).init();
  renderer.setSize(side, side);
  renderer.shadowMap.enabled = true;
  const scene = new THREE.Scene().add((await new GLTFLoader().loadAsync('model.glb')).scene);
  scene.environment = scene.background = skyOf(environment);
  scene.traverse((part) => {
    part.castShadow = part.receiveShadow = true;
    if (part.shadow) Object.assign(part.shadow, { normalBias: 0.02 }).mapSize.set(1024, 1024);
  });
  const camera = new THREE.PerspectiveCamera(fovYDegrees, 1, NEAR, FAR);
  camera.position.set(...eye);
  camera.lookAt(...target);

  const normals = pass(scene, camera, { samples: 0 }).setMRT(mrt({ output: normalView }));
  const occlusion = ao(normals.getTextureNode('depth'), normals.getTextureNode(), camera);
  occlusion.samples.value = 64;
  const lit = pass(scene, camera);
  lit.contextNode = builtinAOContext(occlusion.getTextureNode().sample(screenUV).r);
  const pipeline = new THREE.RenderPipeline(renderer, lit);
  const copy = new OffscreenCanvas(side, side).getContext('2d', { willReadFrequently: true });
  const pictures = [];
  for (const radius of radii) {
    occlusion.radius.value = radius;
    // Its passes are drawn once in each animation frame.
    await new Promise(requestAnimationFrame);
    pipeline.render();
    copy.drawImage(renderer.domElement, 0, 0);
    pictures.push([...copy.getImageData(0, 0, side, side).data]);
  }
  return pictures;
}
