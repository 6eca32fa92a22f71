import { vec3d } from 'wgpu-matrix';
import { type PickResult, Scene } from 'zmin';
import { aspectOf, poseFromAngles, type Vector3 } from 'zmin/viewing';
import { addAssembly } from '../shared/assembly/assembly.ts';
import { addChoice, addSlider, addSwitch } from '../shared/controls.ts';
import { Cutter } from '../shared/cutter.ts';
import { OrbitControls } from '../shared/orbit-controls.ts';
import { type Line, Overlay } from '../shared/overlay.ts';
import { byId, element, startPage } from '../shared/page.ts';
import { createStage } from '../shared/stage.ts';

const NORMAL_MILLIMETRES = 25;

function describe(picked: PickResult | undefined): HTMLElement[] {
  if (!picked) return [];
  const listed = (values: number[], digits: number): string =>
    values.map((value) => (Number(value.toFixed(digits)) + 0).toFixed(digits)).join(', ');
  const isCap = picked.triangle < 0;
  return Object.entries({
    Part: picked.object?.name ?? '',
    Triangle: isCap ? 'none: a cut face' : `${picked.triangle}`,
    Weights: isCap ? 'none' : listed(picked.barycentrics, 2),
    Point: `${listed(picked.point, 1)} mm`,
    Normal: listed(picked.normal, 2),
  }).flatMap(([term, value]) => [element('dt', {}, term), element('dd', {}, value)]);
}

function normalOf({ point, normal }: PickResult): Line {
  return [point, [...vec3d.addScaled(point, normal, NORMAL_MILLIMETRES)] as Vector3];
}

async function start(): Promise<void> {
  const [form, picture] = [byId('controls'), byId('picture')];
  const overlay = new Overlay(picture);
  const onChange = (): void => stage.requestFrame();
  const cut = addChoice(form, 'Cut', ['Remove the corner', 'Remove each side']);
  const cutters = ['x', 'y', 'z'].map((name, axis) => ({
    name,
    isOn: addSwitch(form, `${name} plane`, axis < 2),
    cutter: new Cutter(axis, overlay, onChange),
  }));
  const explode = addSlider(form, 'Explode', [0, 2], 1);

  const scene = new Scene();
  const gearbox = await addAssembly(scene);
  const controls = new OrbitControls(picture, {
    home: poseFromAngles({ target: [0, -5, -10], azimuthDegrees: 58, elevationDegrees: 20, distance: 830 }),
    minDistance: 100,
    maxDistance: 3000,
    fovDegrees: 30,
    onChange,
  });

  let picked: PickResult | undefined;
  function showPicked(result: PickResult | undefined): void {
    if (picked?.object) picked.object.highlighted = false;
    picked = result;
    if (picked?.object) picked.object.highlighted = true;
    byId('picked').replaceChildren(...describe(picked));
    onChange();
  }

  const stage = await createStage(byId('stage'), {
    scene,
    label: 'A planetary gearbox, cut open and taken apart',
    cap: 'color',
    views(viewportOf) {
      gearbox.explode = explode();
      const viewport = viewportOf(picture);
      const camera = controls.camera(aspectOf(viewport));
      for (const { cutter, isOn } of cutters) if (!isOn()) cutter.hide();
      const active = cutters.filter(({ isOn }) => isOn());
      const outlines = Object.fromEntries(
        active.map(({ name, cutter }) => [name, cutter.show(camera, scene.bounds)]),
      );
      overlay.draw(
        camera,
        { ...outlines, normal: picked ? [normalOf(picked)] : [] },
        { picked: picked?.point },
      );
      const planes = active.map(({ cutter }) => cutter.plane);
      return [{ camera, viewport, [cut() === 'Remove the corner' ? 'cutaway' : 'clipPlanes']: planes }];
    },
  });
  stage.onPick(picture, showPicked);
  // The picked point may move or be cut away.
  form.addEventListener('input', () => showPicked(undefined));
}

void startPage(start);
