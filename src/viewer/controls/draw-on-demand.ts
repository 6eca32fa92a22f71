// When to draw. The viewer and pages with a canvas of their own share this.

import { badArgument, describe } from '../../arguments.ts';
import type { Size } from '../../gpu/image.ts';
import { checkOptions } from '../../option-names.ts';

/** Calls `listener` when the element's size or the screen's pixel ratio changes, until `signal` ends that. */
export function watchSize(element: Element, listener: () => void, signal?: AbortSignal): void {
  const observer = new ResizeObserver(listener);
  observer.observe(element);
  signal?.addEventListener('abort', () => observer.disconnect());

  // A query holds for one ratio, so each change needs a new one.
  const watchRatio = (): void => {
    const changed = (): void => {
      watchRatio();
      listener();
    };
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener('change', changed, {
      once: true,
      signal,
    });
  };
  watchRatio();
}

export function sizeInPixels(css: Size, pixelRatio: number): Size {
  const [width, height] = [css.width, css.height].map((side) => Math.max(1, Math.round(side * pixelRatio)));
  return { width, height };
}

/** Draws one frame at a time. All that is requested meanwhile becomes one more, so a slow GPU never falls behind. */
export class DrawingLoop {
  readonly #draw: () => Promise<void>;
  readonly #onIdle: () => void;
  #isRequested = false;
  #isRunning = false;

  /** `draw` handles its own errors. */
  constructor(draw: () => Promise<void>, onIdle: () => void) {
    this.#draw = draw;
    this.#onIdle = onIdle;
  }

  /** Whether a frame has been requested since the latest one began. */
  get isRequested(): boolean {
    return this.#isRequested;
  }

  request(): void {
    this.#isRequested = true;
    if (!this.#isRunning) void this.#run();
  }

  async #run(): Promise<void> {
    this.#isRunning = true;
    while (this.#isRequested) {
      await new Promise(requestAnimationFrame);
      this.#isRequested = false;
      await this.#draw();
    }
    this.#isRunning = false;
    this.#onIdle();
  }
}

export interface DrawOnDemandOptions {
  /** Is given what `draw` throws. Later requests are still drawn. Default: `reportError`. */
  onError?(error: unknown): void;
  /** Ends the drawing and the watching. */
  signal?: AbortSignal;
}

/**
 * Returns a function that asks for a frame. A change of the canvas's size, which CSS must set, or of the
 * pixel ratio asks too. `draw` gets the size in device pixels, and resolves when the GPU is done: all that is
 * asked for meanwhile becomes one more frame. The canvas is `aria-busy` until it shows the latest state.
 *
 * @example
 * const requestFrame = drawOnDemand(canvas, async (width, height) => {
 *   renderer.resize(width, height);
 *   renderer.render(scene, { camera });
 *   await renderer.finished();
 * });
 * canvas.addEventListener('click', requestFrame);
 */
export function drawOnDemand(
  canvas: HTMLCanvasElement,
  draw: (width: number, height: number) => Promise<void>,
  options: DrawOnDemandOptions = {},
): () => void {
  if (typeof canvas?.getBoundingClientRect !== 'function') {
    throw badArgument(`canvas must be an element of the page, not ${describe(canvas)}`);
  }
  if (typeof draw !== 'function') throw badArgument(`draw must be a function, not ${describe(draw)}`);
  checkOptions(options, ['onError', 'signal'], 'drawOnDemand');
  const { onError = reportError, signal } = options;

  async function drawAtCurrentSize(): Promise<void> {
    const { width, height } = sizeInPixels(canvas.getBoundingClientRect(), devicePixelRatio);
    if (!signal?.aborted) await draw(width, height);
  }

  const loop = new DrawingLoop(
    // A handler that throws must not stall the loop.
    () => drawAtCurrentSize().catch(onError).catch(reportError),
    () => {
      canvas.ariaBusy = 'false';
    },
  );

  function requestFrame(): void {
    canvas.ariaBusy = 'true';
    loop.request();
  }

  if (!signal?.aborted) watchSize(canvas, requestFrame, signal);
  return requestFrame;
}
