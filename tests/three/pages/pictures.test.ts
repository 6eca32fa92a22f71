// Each scene is drawn with its heavy objects in zmin, wholly by three.js, and without those objects.

import { describe, expect, test } from 'vitest';
import { keep, RELEASES, shareThatDiffers, usePage } from './support.ts';

/** Two rasterizers may give a pixel on an edge to different triangles. */
const MAX_SHARE = 0.004;

/** A wall of theirs cuts through a knot of ours, and a pane of theirs does too. */
async function interleaved({ scene, heavy }) {
  const wall = meshAt(new THREE.BoxGeometry(1.5, 3, 0.1), { color: 'teal' }, -0.7, 0, 0);
  const pane = meshAt(
    new THREE.PlaneGeometry(3, 0.8),
    { color: 'white', transparent: true, opacity: 0.5 },
    0,
    -0.5,
    0.2,
  );
  wall.rotation.y = 0.3;
  scene.add(wall, pane);
  await heavy(knot());
}

const SCENES = {
  'each hides the other, and their transparent objects blend over it': [interleaved],
  'logarithmic depth': [interleaved, { logarithmicDepthBuffer: true }],
  'a stencil buffer': [interleaved, { stencil: true }],
  // zmin's own outline has one sample a pixel.
  multisampling: [interleaved, { antialias: true }, 0.04],
  'a parallel camera': [
    async (world) => {
      const camera = new THREE.OrthographicCamera(-2.2, 1.8, 1.5, -1.5, -1, 20);
      camera.applyMatrix4(
        world.camera.matrixWorld.compose(world.camera.position, world.camera.quaternion, camera.scale),
      );
      world.camera = camera;
      await interleaved(world);
    },
  ],
  'a view offset': [
    async (world) => {
      world.camera.setViewOffset(320, 240, 100, 30, 160, 120);
      await interleaved(world);
    },
  ],
  'a camera inside its bounds': [
    async (world) => {
      world.camera.position.set(0.1, 0.2, 0.7);
      await interleaved(world);
    },
  ],
  'a new size and pixel ratio': [
    async (world) => {
      await interleaved(world);
      return () => world.renderer.setDrawingBufferSize(101, 77, 1.5);
    },
  ],
  'two viewports and cameras': [
    async (world) => {
      const { renderer, scene, camera } = world;
      await interleaved(world);
      scene.background = null;
      renderer.autoClear = false;
      world.draw = () => {
        renderer.clear();
        renderer.setViewport(0, 10, 80, 100);
        renderer.render(scene, camera);
        renderer.setViewport(80, 10, 80, 100);
        renderer.render(scene, camera.clone().translateZ(-1));
      };
    },
  ],
  'a render target': [
    async (world) => {
      const { renderer, scene, camera } = world;
      await interleaved(world);
      const target = new THREE.RenderTarget(200, 90, {
        magFilter: THREE.NearestFilter,
        minFilter: THREE.NearestFilter,
      });
      const quad = new THREE.QuadMesh(new THREE.MeshBasicNodeMaterial({ map: target.texture }));
      world.draw = () => {
        renderer.setRenderTarget(target);
        renderer.render(scene, camera);
        renderer.setRenderTarget(null);
        quad.render(renderer);
      };
    },
  ],
  'post-processing that reads normals and depth': [
    async (world) => {
      await world.heavy(knot());
      const pass = tsl
        .pass(world.scene, world.camera)
        .setMRT(tsl.mrt({ output: tsl.output, normal: tsl.normalView }));
      const mixed = pass.getTextureNode().rgb.add(pass.getTextureNode('normal').rgb.abs().mul(0.3));
      const pipeline = new THREE.RenderPipeline(
        world.renderer,
        tsl.vec4(mixed.mul(pass.getViewZNode().mul(-0.2)), 1),
      );
      world.draw = () => pipeline.render();
    },
  ],
  'it follows its parents within the frame': [
    async ({ scene, heavy, camera }) => {
      const parent = new THREE.Group();
      scene.add(parent);
      const object = await heavy(knot(), parent);
      return () => {
        parent.scale.set(-1.2, 0.7, 1);
        parent.rotation.y = 1;
        object.position.x = 0.4;
        camera.position.y += 0.3;
      };
    },
  ],
  'visible, layers, and a parent that has gone': [
    async ({ scene, heavy, camera }) => {
      const objects = [];
      for (const x of [-2, -1, 0, 1, 2]) {
        const parent = new THREE.Group().translateX(0.8 * x);
        scene.add(parent);
        objects.push(await heavy(meshAt(new THREE.SphereGeometry(0.6), { color: 'gold' }, 0, 0, 0), parent));
      }
      return () => {
        objects[0].parent.visible = false;
        objects[1].layers.set(3);
        objects[2].layers.set(4);
        objects[3].parent.removeFromParent();
        camera.layers.enable(4);
      };
    },
  ],
  'lights of each kind, fog and tone mapping': [
    async ({ scene, heavy, renderer }) => {
      const [point, spot] = [new THREE.PointLight('red', 12), new THREE.SpotLight('blue', 60, 0, 0.3, 0.5)];
      point.position.set(-2, 0, 1.5);
      spot.position.set(1, 1, 3);
      scene.add(point, spot, new THREE.HemisphereLight('white', 'green', 1));
      scene.fog = new THREE.Fog('#203040', 3, 6);
      Object.assign(renderer, { toneMapping: THREE.ACESFilmicToneMapping, toneMappingExposure: 1.4 });
      await heavy(knot({ color: 'white', roughness: 0.7 }));
    },
  ],
  'an environment, on metal and on a physical material': [
    async ({ scene, heavy }) => {
      scene.environment = textureOf(64, (u, v) => [255 * v, 128 + 127 * Math.sin(6.28 * u), 100, 255], {
        mapping: THREE.EquirectangularReflectionMapping,
      });
      const finish = {
        clearcoat: 1,
        clearcoatRoughness: 0.4,
        sheen: 0.5,
        sheenColor: 'pink',
        sheenRoughness: 0.5,
        ior: 1.8,
      };
      const materials = [
        { metalness: 1, roughness: 0.5 },
        new THREE.MeshPhysicalMaterial({
          color: 'navy',
          emissive: '#300',
          emissiveIntensity: 3,
          roughness: 0.6,
          ...finish,
        }),
      ];
      const ball = new THREE.SphereGeometry(0.9, 64, 32);
      await heavy(
        new THREE.Group().add(...materials.map((material, i) => meshAt(ball, material, 2 * i - 1, 0, 0))),
      );
    },
  ],
  'clipping planes': [
    async ({ scene, heavy }) => {
      const planeOf = (...normal) => new THREE.Plane(new THREE.Vector3(...normal), 0.2);
      const outer = Object.assign(new THREE.ClippingGroup(), { clippingPlanes: [planeOf(0, 0, -1)] });
      const inner = Object.assign(new THREE.ClippingGroup(), {
        clippingPlanes: [planeOf(-1, 0, 0), planeOf(0, -1, 0)],
        clipIntersection: true,
      });
      scene.add(outer.add(inner));
      await heavy(knot({ color: 'orange', side: THREE.DoubleSide }), inner);
      await heavy(meshAt(new THREE.SphereGeometry(0.5), { color: 'gold' }, 1.5, 0, 0.4));
    },
  ],
  'it casts shadows on theirs, and receives theirs': [
    async ({ scene, heavy, renderer, sun }) => {
      renderer.shadowMap.enabled = sun.castShadow = true;
      const floor = meshAt(new THREE.BoxGeometry(6, 0.1, 6), { color: 'white' }, 0, -1.3, 0);
      const bar = meshAt(new THREE.BoxGeometry(0.3, 0.1, 3), { color: 'teal' }, 0.6, 1.6, 1);
      const ours = await heavy(meshAt(new THREE.SphereGeometry(1, 64, 32), { color: 'orange' }, 0, 0, 0));
      for (const object of [floor, bar, ours]) object.castShadow = object.receiveShadow = true;
      scene.add(floor, bar);
      return () => ours.position.set(-0.2, 0, 0.3);
    },
  ],
  "a point light's shadows": [
    async ({ scene, heavy, renderer, sun }) => {
      const lamp = new THREE.PointLight('white', 20).translateY(1.5).translateZ(0.8);
      renderer.shadowMap.enabled = lamp.castShadow = true;
      sun.visible = false;
      const floor = meshAt(new THREE.BoxGeometry(8, 0.1, 8), { color: 'white' }, 0, -1, 0);
      floor.receiveShadow = true;
      scene.add(lamp, floor);
      (await heavy(meshAt(new THREE.BoxGeometry(3, 0.3, 0.6), { color: 'orange' }, 0, 0, 0))).castShadow =
        true;
    },
  ],
  'an InstancedMesh with colours': [
    async ({ heavy }) => {
      const boxes = new THREE.InstancedMesh(
        new THREE.BoxGeometry(0.5, 0.5, 0.5),
        new THREE.MeshStandardMaterial({ color: '#fcc' }),
        12,
      );
      for (let i = 0; i < 12; i++) {
        boxes.setMatrixAt(
          i,
          new THREE.Matrix4().makeRotationY(i).setPosition((i % 4) - 1.5, (i >> 2) - 1, 0),
        );
        boxes.setColorAt(i, new THREE.Color().setHSL(i / 12, 0.8, 0.5));
      }
      await heavy(boxes.rotateZ(0.2));
    },
  ],
  'basic materials, groups, vertex colours and flat shading': [
    async ({ heavy }) => {
      const sides = ['red', 'green', 'blue', 'white', 'gold', 'gray'].map(
        (color) => new THREE.MeshBasicMaterial({ color }),
      );
      const gem = new THREE.IcosahedronGeometry(0.9, 1);
      gem.setAttribute(
        'color',
        new THREE.BufferAttribute(
          gem.attributes.position.array.map((x) => 0.5 + x / 2),
          3,
        ),
      );
      const box = new THREE.Mesh(new THREE.BoxGeometry(), sides).translateX(-1).rotateY(-0.5);
      await heavy(
        new THREE.Group().add(box, meshAt(gem, { vertexColors: true, flatShading: true }, 1, 0, 0)),
      );
    },
  ],
  'textures of colour, roughness and normals, and a cut-out': [
    async ({ heavy }) => {
      const wraps = { wrapS: THREE.RepeatWrapping, wrapT: THREE.MirroredRepeatWrapping };
      const map = textureOf(16, (u, v) => [128 + 100 * Math.sin(6.28 * u), 255 * v, 60, v > 0.8 ? 0 : 255], {
        colorSpace: THREE.SRGBColorSpace,
        ...wraps,
      });
      map.repeat.set(1.5, 1.5);
      const normalMap = textureOf(16, (u, v) => [128 + 60 * Math.sin(6.28 * u), 60 + 130 * v, 230, 255]);
      const roughnessMap = textureOf(16, (u) => [0, 120 + 120 * u, 0, 255]);
      const canvas = new OffscreenCanvas(16, 16);
      const context = canvas.getContext('2d');
      context.putImageData(new ImageData(new Uint8ClampedArray(normalMap.image.data), 16), 0, 0);
      const flipped = new THREE.CanvasTexture(canvas);
      const square = new THREE.PlaneGeometry(1.9, 1.9);
      await heavy(
        new THREE.Group().add(
          meshAt(square, { map, normalMap, roughnessMap, alphaTest: 0.5 }, -1, 0, 0),
          meshAt(square, { map: flipped, normalMap: flipped }, 1, 0, 0),
        ),
      );
    },
  ],
  // These come last, since three.js leaves a camera reversed that all its renderers share.
  'reversed depth': [interleaved, { reversedDepthBuffer: true }],
  'a parallel camera with reversed depth': [
    async (world) => {
      world.camera = new THREE.OrthographicCamera(-2, 2, 1.5, -1.5, 1, 20).translateZ(5);
      await interleaved(world);
    },
    { reversedDepthBuffer: true },
  ],
};

describe.each(RELEASES)('with %s', (release) => {
  const site = usePage(release);

  test.each(Object.entries(SCENES))('%s', async (_, [build, options, maxShare = MAX_SHARE]) => {
    const pictures = await site.page.evaluate(
      `{ ${interleaved}; picturesOf(${build}, ${JSON.stringify(options)}) }`,
    );
    keep(pictures);
    expect(shareThatDiffers(pictures.nobody, pictures.three)).toBeGreaterThan(0.08);

    expect(shareThatDiffers(pictures.zmin, pictures.three)).toBeLessThan(maxShare);
  });
});
