import { vec3d } from 'wgpu-matrix';
import type { View } from 'zmin';
import {
  aspectOf,
  fitViewport,
  lookAt,
  mirrorViews,
  type PlacedView,
  panoramaViews,
  poseFromAngles,
  type Rectangle,
  type StereoOptions,
  screenCamera,
  stereoViews,
} from 'zmin/viewing';
import { addChoice, addSlider } from '../shared/controls.ts';
import { HOUSE_LOOK } from '../shared/house.ts';
import { OrbitControls } from '../shared/orbit-controls.ts';
import { byId, startPage } from '../shared/page.ts';
import { createStage } from '../shared/stage.ts';
import { createGarden, LAYERS } from './garden.ts';

const MIRROR_SKY = '#33465a';
const LIGHT_RADIUS = 3.8;
const LIGHT_HEIGHT = 4.4;
/** The usual comfortable ratio of the eyes' separation to the distance that they converge at. */
const STEREO_BASE_SHARE = 1 / 30;
const TANK = { z: 0.5, centreY: 0.9, halfSize: 5.2, leastEyeZ: 6 };
const PANORAMA = { eye: [2.7, 1.1, 0.6], aspect: 3.6, stripCount: 12 };

const picture = byId('picture');
let requestFrame = (): void => {};
const controls = new OrbitControls(picture, {
  home: poseFromAngles({ target: [0, 0.7, 0.3], azimuthDegrees: 30, elevationDegrees: 19, distance: 16 }),
  minDistance: 5,
  maxDistance: 40,
  fovDegrees: 36,
  onChange: () => requestFrame(),
});

function stereo(layout: StereoOptions['layout']): (viewport: Rectangle) => PlacedView[] {
  return (viewport) => {
    const convergenceDistance = vec3d.distance(controls.pose.eye, controls.pose.target);
    const camera = controls.camera(aspectOf(viewport) / (layout === 'anaglyph' ? 1 : 2));
    return stereoViews(camera, {
      layout,
      viewport,
      convergenceDistance,
      eyeSeparation: STEREO_BASE_SHARE * convergenceDistance,
    });
  };
}

/** The screen stands upright across the lawn, and the orbit moves only the viewer's head. */
function fishTank(viewport: Rectangle): PlacedView[] {
  const aspect = aspectOf(viewport);
  const [x, y] = [TANK.halfSize * Math.max(aspect, 1), TANK.halfSize / Math.min(aspect, 1)];
  const corner = (right: number, up: number): number[] => [right, TANK.centreY + up, TANK.z];
  const screen = { bottomLeft: corner(-x, -y), bottomRight: corner(x, -y), topLeft: corner(-x, y) };
  const eye = controls.pose.eye.with(2, Math.max(controls.pose.eye[2], TANK.leastEyeZ));
  return [{ camera: screenCamera({ eye, screen, near: 0.1 }), viewport }];
}

function panorama(pane: Rectangle): PlacedView[] {
  const [x, , z] = vec3d.subtract(controls.pose.target, controls.pose.eye);
  const view = lookAt(PANORAMA.eye, vec3d.add(PANORAMA.eye, [x, 0, z || 1e-9]));
  return panoramaViews({
    view,
    fovXDegrees: 360,
    stripCount: PANORAMA.stripCount,
    viewport: fitViewport(pane, PANORAMA.aspect),
    near: 0.1,
  });
}

const DISPLAYS: Record<string, [note: string, eyes: (viewport: Rectangle) => PlacedView[]]> = {
  'One eye': [
    'The reflection has the glass as its near plane, and keeps to its outline.',
    (viewport) => [{ camera: controls.camera(aspectOf(viewport)), viewport }],
  ],
  'Side by side': [
    'The left eye is on the left, for a stereoscope or a relaxed gaze.',
    stereo('side-by-side'),
  ],
  'Cross-eyed': [
    'The left eye is on the right: cross your eyes until the two houses meet.',
    stereo('cross-eyed'),
  ],
  Anaglyph: ['For glasses with red on the left and cyan on the right.', stereo('anaglyph')],
  'Fish tank': ['The screen stays where it is, like a window, and dragging moves your head.', fishTank],
  Panorama: ['Twelve views from one spot on the lawn, joined into a full turn.', panorama],
};

async function start(): Promise<void> {
  const form = byId('controls');
  const display = addChoice(form, 'Display', Object.keys(DISPLAYS));
  const light = addChoice(form, 'Light', ['Lamp', 'Sun']);
  const lightDegrees = addSlider(form, 'Light position', [-130, 130], -30);
  const { scene, mirror, placeLight } = await createGarden();

  ({ requestFrame } = await createStage(byId('stage'), {
    ...HOUSE_LOOK,
    scene,
    headlight: 0,
    ambient: 0.26,
    layers: LAYERS,
    label: 'A house and its shadow before a large mirror',
    views(viewportOf) {
      const radians = (lightDegrees() * Math.PI) / 180;
      const shining = placeLight(
        [LIGHT_RADIUS * Math.sin(radians), LIGHT_HEIGHT, LIGHT_RADIUS * Math.cos(radians)],
        light() === 'Sun',
      );
      const [note, eyes] = DISPLAYS[display()];
      byId('note').textContent = note;
      return eyes(viewportOf(picture))
        .map((eye) => ({ ...eye, lights: [shining] }))
        .flatMap((eye): View[] => [
          eye,
          ...mirrorViews(eye.camera, mirror).map((reflection) => ({
            ...eye,
            ...reflection,
            background: MIRROR_SKY,
          })),
        ]);
    },
  }));
  form.addEventListener('input', requestFrame);
}

void startPage(start);
