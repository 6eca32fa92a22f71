import { Scene, type View } from 'zmin';
import {
  aspectOf,
  type BuiltCamera,
  type Pose,
  perspective,
  poseFromAngles,
  type Rectangle,
  splitViewport,
  type Vector3,
  viewFromPose,
  zoom,
} from 'zmin/viewing';
import { addChoice, addSlider, addSwitch } from '../shared/controls.ts';
import { addParts, cuboid, HOUSE_LOOK, houseParts, meshOfBlocks, treeParts } from '../shared/house.ts';
import { OrbitControls } from '../shared/orbit-controls.ts';
import { linesThrough, Overlay, volumeEdges } from '../shared/overlay.ts';
import { byId, startPage } from '../shared/page.ts';
import { createStage } from '../shared/stage.ts';
import { cartTransform, MOTIONS, type Motion } from './motions.ts';

const DRAWINGS = {
  top: { azimuthDegrees: 0, elevationDegrees: 90, distance: 18, target: [0, 0, 0.4] },
  front: { azimuthDegrees: 0, elevationDegrees: 0, distance: 12, target: [0, 1.7, 0] },
  right: { azimuthDegrees: 90, elevationDegrees: 0, distance: 12, target: [0, 1.7, 0.4] },
};
const DRAWING_LOOK = { style: 'hidden-line', lineColor: '#d5dbe6' } as const;
const PATH_STEPS = 96;
const WIDE_PIXEL_ASPECT = 3;
/** How much of the camera's view volume the drawings outline. */
const OUTLINED_DISTANCE = 1.2;

const form = byId('controls');
const motion = addChoice(form, 'Motion', Object.keys(MOTIONS) as Motion[]);
const time = addSlider(form, 'Time', [0, 1], 0);
const hasScissor = addSwitch(form, 'Scissor');
const hasWidePixels = addSwitch(form, 'Wide pixels');
const pixelAspect = (): number => (hasWidePixels() ? WIDE_PIXEL_ASPECT : 1);

function cameraAt(pose: Pose, aspect: number, far?: number): BuiltCamera {
  const lens = perspective({ fovYDegrees: 48, aspect, near: 0.05, far });
  const magnification = Math.min(aspect, 1) * (motion() === 'Zoom' ? 1 + 2 * time() : 1);
  return { view: viewFromPose(pose), projection: zoom(lens, magnification) };
}

/** The same picture again in wire, cut to the middle third. */
function scissored(view: View & { viewport: Rectangle }): View {
  return {
    ...view,
    scissor: splitViewport(view.viewport, { columns: 3 })[1],
    style: 'wire',
    lineColor: '#6fd3ae',
    background: '#101a1c',
  };
}

async function start(): Promise<void> {
  const scene = new Scene();
  addParts(scene, [...(await houseParts()), ...(await treeParts([[-2.9, -1.4]]))]);
  // With the cart in a layer of its own, a pane whose camera is still need not draw the house again.
  const cart = scene.add(
    await meshOfBlocks([
      cuboid([-0.35, 0, -0.16], [0.35, 0.2, 0.16]),
      cuboid([-0.25, 0.2, -0.14], [0.12, 0.36, 0.14]),
    ]),
    { color: '#f2c14e', layer: 1 },
  );

  const onChange = (): void => stage.requestFrame();
  const drawings = Object.entries(DRAWINGS).map(([id, angles]) => {
    const pane = byId(id);
    const controls = new OrbitControls(pane, {
      home: poseFromAngles(angles),
      minDistance: 2,
      maxDistance: 60,
      fovDegrees: 30,
      turns: false,
      onChange,
    });
    return { pane, controls, overlay: new Overlay(pane) };
  });
  const cameraPane = byId('camera');
  const cameraOverlay = new Overlay(cameraPane);
  let picked: Vector3 | undefined;

  const stage = await createStage(byId('panes'), {
    ...HOUSE_LOOK,
    scene,
    label: 'A plan, two elevations and a perspective of a house',
    pixelAspect,
    views(viewportOf) {
      const pose = MOTIONS[motion()](time());
      const path = linesThrough(
        Array.from({ length: PATH_STEPS + 1 }, (_, i) => MOTIONS[motion()](i / PATH_STEPS).eye),
      );
      cart.transform = cartTransform(time());

      const viewport = viewportOf(cameraPane);
      const aspect = aspectOf(viewport, pixelAspect());
      const seen = { camera: cameraAt(pose, aspect), viewport };
      const volume = volumeEdges(cameraAt(pose, aspect, OUTLINED_DISTANCE));
      cameraOverlay.draw(seen.camera, {}, { picked });
      const drawn = drawings.map(({ pane, controls, overlay }): View => {
        const camera = controls.camera(aspectOf(viewportOf(pane), pixelAspect()), 'parallel');
        overlay.draw(camera, { path, volume }, { picked });
        return { ...DRAWING_LOOK, camera, viewport: viewportOf(pane) };
      });
      return [...drawn, seen, ...(hasScissor() ? [scissored(seen)] : [])];
    },
  });

  form.addEventListener('input', onChange);
  stage.onPick(byId('panes'), (result) => {
    picked = result?.point;
    onChange();
  });
}

void startPage(start);
