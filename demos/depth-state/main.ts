import { type Layer, Scene, type View } from 'zmin';
import { aspectOf, poseFromAngles, rayThroughPixel } from 'zmin/viewing';
import { addChoice, addSlider, addSwitch } from '../shared/controls.ts';
import { addParts, cuboid, houseParts, meshOfBlocks } from '../shared/house.ts';
import { OrbitControls } from '../shared/orbit-controls.ts';
import { type Line, Overlay } from '../shared/overlay.ts';
import { byId, startPage } from '../shared/page.ts';
import { createStage } from '../shared/stage.ts';

const COMPARES = [
  'less',
  'less-equal',
  'equal',
  'greater',
  'greater-equal',
  'not-equal',
  'always',
  'never',
] as const;
const INSET_SHARE = 0.3;

const form = byId('controls');
const compare = addChoice(form, 'Compare', COMPARES);
const cull = addChoice(form, 'Cull', ['none', 'back', 'front', 'both'] as const);
const isClockwise = addSwitch(form, 'Clockwise front');
const clearsDepth = addSwitch(form, 'Clear depth');
const houseWritesColor = addSwitch(form, 'House writes colour', true);
const houseWritesDepth = addSwitch(form, 'House writes depth', true);
const depthBias = addSlider(form, 'Bias', [-0.002, 0.002], 0);
const farDepth = addSlider(form, 'Far depth', [0.995, 1], 1);

function layers(): Layer[] {
  return [
    { writesColor: houseWritesColor(), writesDepth: houseWritesDepth() },
    {
      compare: compare(),
      clearDepth: clearsDepth() ? 1 : undefined,
      depthBias: depthBias(),
      depthRange: [0, farDepth()],
    },
  ];
}

async function start(): Promise<void> {
  const picture = byId('picture');
  const overlay = new Overlay(picture);
  const onChange = (): void => stage.requestFrame();
  const scene = new Scene();
  addParts(scene, await houseParts());
  const beams = await meshOfBlocks([
    cuboid([-2, 0.5, -0.2], [2, 0.9, 0.2]),
    cuboid([-0.2, 1, -2.2], [0.2, 1.4, 2.2]),
  ]);
  scene.add(beams, { color: '#f29a4a', layer: 1 });
  const controls = new OrbitControls(picture, {
    home: poseFromAngles({ target: [0, 1, 0], azimuthDegrees: 35, elevationDegrees: 22, distance: 8 }),
    minDistance: 4,
    maxDistance: 30,
    fovDegrees: 35,
    onChange,
  });

  let ray: Line | undefined;
  const stage = await createStage(byId('stage'), {
    scene,
    label: 'Two beams that pass through a house',
    views(viewportOf): View[] {
      const viewport = viewportOf(picture);
      const camera = controls.camera(aspectOf(viewport));
      overlay.draw(camera, { ray: ray ? [ray] : [] }, { hit: ray?.[1] });
      const frontFace = isClockwise() ? 'clockwise' : 'counter-clockwise';
      // Its depth range puts this view before the other wherever they overlap.
      const inset = {
        ...viewport,
        width: INSET_SHARE * viewport.width,
        height: INSET_SHARE * viewport.height,
        maxDepth: 0.1,
      };
      return [
        { camera, viewport, layers: layers(), cull: cull(), frontFace },
        { camera, viewport: inset, overlay: true },
      ];
    },
  });
  picture.addEventListener('dblclick', ({ offsetX, offsetY }) => {
    const sight = rayThroughPixel([offsetX, offsetY], controls.camera(aspectOf(overlay.size)), overlay.size);
    const hit = scene.raycast(sight);
    ray = hit && [sight.origin, hit.point];
    onChange();
  });
  form.addEventListener('input', onChange);
}

void startPage(start);
