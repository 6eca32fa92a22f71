import { mat4d } from 'wgpu-matrix';
import { createMesh, type Layer, type Light, Scene, type SceneNode } from 'zmin';
import { type MirrorOptions, planarShadow, type Vector3 } from 'zmin/viewing';
import { arc } from '../shared/assembly/outlines.ts';
import { revolved } from '../shared/assembly/solids.ts';
import { addParts, cuboid, houseParts, meshOfBlocks, treeParts } from '../shared/house.ts';

const LAWN_REACH = 4.6;
const LAMP_RADIUS = 0.13;
const MIRROR_Z = -3;
const SHADOW_LAYER = 1;
const LAMP_LAYER = 2;
const UNLIT = { style: 'shaded', cull: 'none', lights: [], ambient: 1 } as const;

/** Shadows lie in the lawn's own plane: a depth bias lets them win, and clip planes end them at its edge. */
export const LAYERS: Layer[] = [
  {},
  {
    ...UNLIT,
    depthBias: -1e-6,
    depthBiasSlopeScale: -0.5,
    clipPlanes: [
      [1, 0, 0, LAWN_REACH],
      [-1, 0, 0, LAWN_REACH],
      [0, 0, 1, -MIRROR_Z],
      [0, 0, -1, LAWN_REACH],
    ],
  },
  UNLIT,
];

export interface Garden {
  scene: Scene;
  mirror: MirrorOptions<SceneNode>;
  /** A far light shines from the direction of this place, and has no lamp. Returns the light, for `lights`. */
  placeLight(place: Vector3, isFar: boolean): Light;
}

export async function createGarden(): Promise<Garden> {
  const scene = new Scene();
  const addBlocks = async (
    options: Parameters<Scene['addGroup']>[0],
    ...corners: [Vector3, Vector3][]
  ): Promise<SceneNode> =>
    scene.add(await meshOfBlocks(corners.map(([min, max]) => cuboid(min, max))), options);

  const parts = [
    ...(await houseParts()),
    ...(await treeParts([
      [-2.9, -1.2],
      [-3.2, 2.4],
      [3.3, 3.3],
    ])),
  ];
  addParts(scene, parts);
  await addBlocks({ color: '#9dbb7c' }, [
    [-LAWN_REACH, -0.25, MIRROR_Z - 0.3],
    [LAWN_REACH, 0, LAWN_REACH],
  ]);
  await addBlocks({ color: '#c9a65f' }, [
    [-4.15, 0, MIRROR_Z - 0.2],
    [4.15, 3.55, MIRROR_Z - 0.05],
  ]);
  const glass = await addBlocks({ color: '#3a4c5e' }, [
    [-4, 0.12, MIRROR_Z - 0.05],
    [4, 3.4, MIRROR_Z],
  ]);
  const bulb = arc(LAMP_RADIUS, -Math.PI / 2, Math.PI / 2);
  const lamp = scene.add(await createMesh(revolved(bulb, 16), { levelsOfDetail: false }), {
    color: '#ffe9a8',
    layer: LAMP_LAYER,
  });
  const shadows = scene.addGroup({ color: '#46593f', layer: SHADOW_LAYER });
  for (const { mesh } of parts) shadows.add(mesh);

  return {
    scene,
    mirror: { plane: [0, 0, 1, -MIRROR_Z], within: glass },
    placeLight(place, isFar) {
      lamp.visible = !isFar;
      lamp.transform = mat4d.translation(place);
      const light = isFar
        ? ({ type: 'directional', direction: place.map((value) => -value), intensity: 0.75 } as const)
        : ({ type: 'point', position: place, intensity: 22 } as const);
      shadows.transform = planarShadow([0, 1, 0, 0], light);
      return light;
    },
  };
}
