import { createRenderer, type PickResult, type RenderOptions, type Scene, type View } from 'zmin';
import { drawOnDemand } from 'zmin/controls';
import type { Rectangle } from 'zmin/viewing';
import { adapterOf } from './adapter.ts';
import { element, showFailure, showStatus } from './page.ts';

export interface StageOptions extends Omit<RenderOptions, 'camera' | 'views'> {
  scene: Scene;
  /** Describes the picture to those who cannot see it. */
  label: string;
  /** Called for each frame. `viewportOf` gives the area of the canvas that an element covers. */
  views(viewportOf: (pane: Element) => Rectangle): View[];
  /** A pixel's width over its height. Default: 1. */
  pixelAspect?(): number;
  device?: GPUDevice;
}

export interface Stage {
  device: GPUDevice;
  requestFrame(): void;
  /** Calls back with what a click on the pane hit. A drag is no click. */
  onPick(pane: HTMLElement, listener: (picked: PickResult | undefined) => void): void;
}

const PAGE_COLOR = '#14161b';
const PANE_COLOR = '#222731';
const CLICK_SLACK_PIXELS = 4;

/** Lays a canvas behind the children of `host`, so that CSS places the viewports. */
export async function createStage(host: HTMLElement, options: StageOptions): Promise<Stage> {
  const { scene, label, views, pixelAspect, device, ...look } = options;
  const canvas = element('canvas', { role: 'img', ariaLabel: label, ariaBusy: 'true' });
  host.prepend(canvas);
  const renderer = await createRenderer({ canvas, device, onError: showFailure });
  const { isSoftware } = adapterOf(renderer.device);

  function pixelAt(clientX: number, clientY: number): [number, number] {
    const { left, top, width, height } = canvas.getBoundingClientRect();
    return [((clientX - left) * canvas.width) / width, ((clientY - top) * canvas.height) / height];
  }

  function viewportOf(pane: Element): Rectangle {
    const { left, top, right, bottom } = pane.getBoundingClientRect();
    const [[x, y], [endX, endY]] = [pixelAt(left, top), pixelAt(right, bottom)];
    return { x, y, width: endX - x, height: endY - y };
  }

  async function draw(width: number, height: number): Promise<void> {
    renderer.resize(Math.ceil(width / (pixelAspect?.() ?? 1)), height);
    const inPanes = views(viewportOf).map((view) => ({ background: PANE_COLOR, ...view }));
    // Fine pixels need no smoothing, and a software driver has no time for it.
    const samples = devicePixelRatio >= 2 || isSoftware ? 1 : 4;
    renderer.render(scene, { background: PAGE_COLOR, samples, ...look, views: inPanes });
    await renderer.finished();
    showStatus('ready');
  }

  const requestFrame = drawOnDemand(canvas, draw, { onError: showFailure });

  function onPick(pane: HTMLElement, listener: (picked: PickResult | undefined) => void): void {
    let press: PointerEvent | undefined;
    pane.addEventListener('pointerdown', (event) => {
      press = event;
    });
    pane.addEventListener('click', ({ clientX, clientY }) => {
      const isStill =
        press && Math.hypot(clientX - press.clientX, clientY - press.clientY) <= CLICK_SLACK_PIXELS;
      if (isStill)
        renderer
          .pick(...pixelAt(clientX, clientY))
          .then(listener)
          .catch(showFailure);
      press = undefined;
    });
  }

  return { device: renderer.device, requestFrame, onPick };
}
