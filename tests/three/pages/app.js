// What the tests do in a page. A scene is built twice: once with its heavy objects given to zmin, and once without.

import { WebGLRenderer } from 'three';
import * as tsl from 'three/tsl';
import * as THREE from 'three/webgpu';
import * as zmin from 'zmin';
import { createZminObject } from 'zmin/three';

const [WIDTH, HEIGHT] = [160, 120];

// One for all, so that each of zmin's pipelines is compiled once.
const opening = navigator.gpu.requestAdapter().then((adapter) => adapter.requestDevice());

function meshAt(geometry, material, ...position) {
  const mesh = new THREE.Mesh(
    geometry,
    material.isMaterial ? material : new THREE.MeshStandardMaterial(material),
  );
  mesh.position.set(...position);
  return mesh;
}

const knot = (material = { color: 'orange', roughness: 0.5 }) =>
  meshAt(new THREE.TorusKnotGeometry(0.8, 0.3, 160, 32), material, 0, 0, 0);

function textureOf(side, texel, properties) {
  const texels = Array.from({ length: side ** 2 }, (_, i) =>
    texel((i % side) / side, Math.floor(i / side) / side),
  );
  return Object.assign(new THREE.DataTexture(Uint8Array.from(texels.flat()), side, side), {
    magFilter: THREE.LinearFilter,
    minFilter: THREE.LinearFilter,
    needsUpdate: true,
    ...properties,
  });
}

async function readWebGPU({ device, context }) {
  const texture = context.getCurrentTexture();
  const { width, height, format } = texture;
  const bytesPerRow = 1024;
  const buffer = device.createBuffer({
    size: bytesPerRow * height,
    usage: GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ,
  });
  const encoder = device.createCommandEncoder();
  encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, [width, height]);
  device.queue.submit([encoder.finish()]);
  await buffer.mapAsync(GPUMapMode.READ);
  const rows = new Uint8Array(buffer.getMappedRange());
  const order = format.startsWith('bgra') ? [2, 1, 0, 3] : [0, 1, 2, 3];
  const at = (i) => Math.floor(i / 4 / width) * bytesPerRow + 4 * ((i >> 2) % width) + order[i % 4];
  return { width, height, data: new Uint8Array(4 * width * height).map((_, i) => rows[at(i)]) };
}

function readWebGL(canvas) {
  const { width, height } = canvas;
  const context = new OffscreenCanvas(width, height).getContext('2d');
  context.drawImage(canvas, 0, 0);
  return { width, height, data: new Uint8Array(context.getImageData(0, 0, width, height).data.buffer) };
}

async function openWorld({ isWebGL, ...options } = {}) {
  const renderer = isWebGL
    ? new WebGLRenderer()
    : await new THREE.WebGPURenderer({ device: await opening, ...options }).init();
  renderer.setSize(WIDTH, HEIGHT);
  const scene = Object.assign(new THREE.Scene(), { background: new THREE.Color('#203040') });
  const sun = new THREE.DirectionalLight('white', 2.5);
  sun.position.set(2, 4, 3);
  scene.add(sun, new THREE.AmbientLight('white', 0.5));
  const camera = new THREE.PerspectiveCamera(45, WIDTH / HEIGHT, 0.5, 50);
  camera.position.set(0.7, 1.1, 4.2);
  camera.lookAt(0, 0, 0);
  const made = [];

  const world = {
    renderer,
    scene,
    camera,
    sun,
    draw: () => renderer.render(scene, world.camera),
    async create(source, createOptions) {
      made.push(await createZminObject(renderer, source, createOptions));
      return made.at(-1);
    },
    /** Draws one frame, and takes it before anything else can happen. */
    picture() {
      world.draw();
      return renderer.backend?.device ? readWebGPU(renderer.backend) : readWebGL(renderer.domElement);
    },
    /** As an app that draws on demand, until no object asks for another frame. */
    async pictures(quietMilliseconds = 3000) {
      for (const pictures = []; ; ) {
        const asked = new Promise((resolve) => made[0].addEventListener('change', () => resolve(true)));
        pictures.push(await world.picture());
        if (!(await Promise.race([asked, new Promise((resolve) => setTimeout(resolve, quietMilliseconds))])))
          return pictures;
      }
    },
    close() {
      for (const object of made) object.dispose();
      renderer.dispose();
    },
  };
  return world;
}

/** `build` may return a function that changes the scene after a first frame. */
async function pictureOf(build, options, maker) {
  const world = await openWorld(options);
  async function heavy(source, parent = world.scene) {
    const object = maker === 'zmin' ? await world.create(source) : new THREE.Group().add(source);
    for (const name of ['layers', 'castShadow', 'receiveShadow'])
      for (const part of maker === 'zmin' ? [] : source.getObjectsByProperty('isMesh', true))
        Object.defineProperty(part, name, { get: () => object[name] });
    parent.add(Object.assign(object, { visible: maker !== 'nobody' }));
    return object;
  }
  const change = await build(Object.assign(world, { heavy }));
  if (change) {
    world.draw();
    // three.js draws a light's shadow map, and a pass of post-processing, once in an animation frame.
    await new Promise(requestAnimationFrame);
    await new Promise(requestAnimationFrame);
    change();
  }
  const picture = await world.picture();
  world.close();
  return picture;
}

async function picturesOf(build, options) {
  const pictures = {};
  for (const maker of ['zmin', 'three', 'nobody']) pictures[maker] = await pictureOf(build, options, maker);
  return pictures;
}

Object.assign(globalThis, {
  THREE,
  tsl,
  zmin,
  createZminObject,
  meshAt,
  knot,
  textureOf,
  openWorld,
  picturesOf,
});
