import { Scene, type View } from 'zmin';
import type { SvgOptions } from 'zmin/drawing';
import { aspectOf, poseFromAngles } from 'zmin/viewing';
import { addAssembly } from '../shared/assembly/assembly.ts';
import { addChoice, addSlider, addSwitch } from '../shared/controls.ts';
import { Cutter } from '../shared/cutter.ts';
import { OrbitControls } from '../shared/orbit-controls.ts';
import { Overlay } from '../shared/overlay.ts';
import { byId, element, showFailure, startPage } from '../shared/page.ts';
import { createStage } from '../shared/stage.ts';

const PAPER = '#fbfaf6';
const INK = '#1d2530';
const X_RAY_OPACITY = 0.25;
const HIDDEN_MODES = { 'No hidden lines': 'none', Dashed: 'dashed', Faint: 'faint' } as const;
const CUTS = { Quarter: 2, Half: 1, Whole: 0 };

function addLookup<Value>(form: HTMLElement, name: string, values: Record<string, Value>): () => Value {
  const chosen = addChoice(form, name, Object.keys(values));
  return () => values[chosen()];
}

async function saveSvg(scene: Scene, options: SvgOptions): Promise<void> {
  const { drawSvg } = await import('zmin/drawing');
  const href = URL.createObjectURL(new Blob([drawSvg(scene, options)], { type: 'image/svg+xml' }));
  element('a', { href, download: 'gearbox.svg' }).click();
  URL.revokeObjectURL(href);
}

async function start(): Promise<void> {
  const [form, picture] = [byId('controls'), byId('picture')];
  const overlay = new Overlay(picture);
  const onChange = (): void => stage.requestFrame();
  const planeCount = addLookup(form, 'Section', CUTS);
  const hidden = addLookup(form, 'Hidden lines', HIDDEN_MODES);
  const isShaded = addSwitch(form, 'Shaded');
  const explode = addSlider(form, 'Explode', [0, 2], 0);
  const save = element('button', { type: 'button' }, 'Save as SVG');
  form.append(save);
  const cutters = [0, 1].map((axis) => new Cutter(axis, overlay, onChange));

  const scene = new Scene();
  const gearbox = await addAssembly(scene);
  const controls = new OrbitControls(picture, {
    home: poseFromAngles({ target: [0, -5, -10], azimuthDegrees: 52, elevationDegrees: 24, distance: 900 }),
    minDistance: 100,
    maxDistance: 4000,
    fovDegrees: 18,
    onChange,
  });

  const drawing = (aspect: number): Omit<SvgOptions, 'width' | 'height'> => ({
    camera: controls.camera(aspect),
    background: PAPER,
    lineColor: INK,
    hidden: hidden(),
    cap: isShaded() ? 'color' : 'hatched',
    cutaway: cutters.slice(0, planeCount()).map(({ plane }) => plane),
  });

  const stage = await createStage(byId('stage'), {
    scene,
    label: 'A sectioned drawing of a planetary gearbox',
    views(viewportOf): View[] {
      gearbox.explode = explode();
      const viewport = viewportOf(picture);
      const view = drawing(aspectOf(viewport));
      for (const cutter of cutters.slice(planeCount())) cutter.hide();
      const plane = cutters
        .slice(0, planeCount())
        .flatMap((cutter) => cutter.show(view.camera, scene.bounds));
      overlay.draw(view.camera, { plane });
      return [{ ...view, viewport, style: isShaded() ? 'shaded' : 'drawing', featureEdges: true }];
    },
  });
  stage.onPick(picture, (picked) => {
    if (picked?.object) picked.object.opacity = picked.object.opacity < 1 ? 1 : X_RAY_OPACITY;
    onChange();
  });
  form.addEventListener('input', onChange);
  save.addEventListener('click', () => {
    const [width, height] = [overlay.size.width, overlay.size.height].map(Math.round);
    saveSvg(scene, { ...drawing(width / height), width, height, title: gearbox.name }).catch(showFailure);
  });
}

void startPage(start);
