import { mat4d, vec3d } from 'wgpu-matrix';
import { Scene, type SceneNode, type View } from 'zmin';
import {
  aspectOf,
  type BuiltCamera,
  poseFromAngles,
  poseFromView,
  type Rectangle,
  type Vector3,
  vanishingPoints,
  viewVolumeCorners,
} from 'zmin/viewing';
import { addParts, cuboid, HOUSE_LOOK, houseParts, meshOfBlocks } from '../shared/house.ts';
import { OrbitControls } from '../shared/orbit-controls.ts';
import { type Line, Overlay, volumeEdges } from '../shared/overlay.ts';
import { byId, element, startPage } from '../shared/page.ts';
import { createStage } from '../shared/stage.ts';
import { CATALOGUE } from './catalogue.ts';

/** The view volume has this layer to itself, so that the camera's own pictures can leave it out. */
const VOLUME_LAYER = 1;
const WITHOUT_VOLUME: View['layers'] = [{}, { compare: 'never' }];
const GUIDE_LENGTH = 1e3;
/** The corners of the front wall, from which guides run to the vanishing points. */
const GUIDE_STARTS: Vector3[] = [
  [1, 0, 1.2],
  [1, 1.2, 1.2],
  [-1, 0, 1.2],
  [-1, 1.2, 1.2],
];

/** Along each axis that has a vanishing point. */
function guidesOf(camera: BuiltCamera): Line[] {
  return vanishingPoints(camera, { width: 1, height: 1 }).flatMap((point, axis) => {
    const along = (start: Vector3, distance: number): Vector3 => start.with(axis, distance) as Vector3;
    return point
      ? GUIDE_STARTS.map((start): Line => [along(start, -GUIDE_LENGTH), along(start, GUIDE_LENGTH)])
      : [];
  });
}

/** Lines from the eye to the near plane. A parallel camera has no eye to speak of, so they come in from afar. */
function projectorsOf(camera: BuiltCamera): { eye?: Vector3; projectors: Line[] } {
  const corners = viewVolumeCorners(camera);
  const eye = camera.projection[11] === 0 ? undefined : poseFromView(camera.view, 1).eye;
  const start = (i: number): Vector3 =>
    eye ?? ([...vec3d.lerp(corners[i], corners[i + 4], -0.35)] as Vector3);
  return { eye, projectors: [0, 1, 2, 3].map((i) => [start(i), corners[i]]) };
}

/** The canonical volume is a box, and the camera's inverse is a projective transform that puts it in the world. */
function showVolume(volume: SceneNode, camera: BuiltCamera): void {
  volume.transform = mat4d.inverse(mat4d.multiply(camera.projection, camera.view));
}

async function start(): Promise<void> {
  const scene = new Scene();
  addParts(scene, await houseParts());
  const { bounds } = scene;
  const volume = scene.add(await meshOfBlocks([cuboid([-1, -1, 0], [1, 1, 1])]), {
    layer: VOLUME_LAYER,
    color: '#2c3f42',
  });

  let [chosen] = CATALOGUE;
  const [picture, outside] = [byId('picture'), byId('outside')];
  const [guides, outlines] = [new Overlay(picture), new Overlay(outside)];
  const title = picture.appendChild(element('h2', {}));
  const ownView = (entry: typeof chosen, viewport: Rectangle): View & { camera: BuiltCamera } => ({
    camera: entry.camera(aspectOf(viewport), bounds),
    viewport,
    layers: WITHOUT_VOLUME,
  });

  const controls = new OrbitControls(outside, {
    home: poseFromAngles({
      target: [0.4, 1.1, 0.8],
      azimuthDegrees: -52,
      elevationDegrees: 26,
      distance: 21,
    }),
    minDistance: 4,
    maxDistance: 60,
    fovDegrees: 32,
    onChange: () => pair.requestFrame(),
  });
  const pair = await createStage(byId('pair'), {
    ...HOUSE_LOOK,
    scene,
    label: 'The chosen projection of a house, and its view volume from outside',
    views(viewportOf) {
      const own = ownView(chosen, viewportOf(picture));
      const viewport = viewportOf(outside);
      const camera = controls.camera(aspectOf(viewport));
      const { eye, projectors } = projectorsOf(own.camera);
      showVolume(volume, own.camera);
      guides.draw(own.camera, { guide: guidesOf(own.camera) });
      outlines.draw(camera, { volume: volumeEdges(own.camera), projector: projectors }, { eye });
      // Only the volume's far walls are drawn, as a backdrop to the house.
      return [own, { camera, viewport, layers: [{}, { style: 'shaded', cull: 'front' }] }];
    },
  });

  const buttons = CATALOGUE.map((entry) =>
    element('button', { type: 'button', onclick: () => choose(entry) }, element('span', {}), entry.name),
  );
  function choose(entry: typeof chosen): void {
    chosen = entry;
    title.textContent = entry.name;
    byId('note').textContent = entry.note;
    buttons.forEach((button, i) => {
      button.ariaPressed = `${CATALOGUE[i] === entry}`;
    });
    pair.requestFrame();
  }
  byId('gallery').append(...buttons);
  choose(chosen);

  await createStage(byId('gallery'), {
    ...HOUSE_LOOK,
    scene,
    device: pair.device,
    label: 'The house in every projection',
    lineWidthPixels: 0.5,
    views: (viewportOf) =>
      CATALOGUE.map((entry, i) => ({
        ...ownView(entry, viewportOf(buttons[i].children[0])),
        background: '#14161b',
      })),
  });
}

void startPage(start);
