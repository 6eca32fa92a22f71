import { showFailure } from './page.ts';

function onPixelRatioChange(listener: () => void): void {
  const changed = (): void => {
    onPixelRatioChange(listener);
    listener();
  };
  matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener('change', changed, { once: true });
}

/**
 * Returns a function that asks for a frame. A change of the canvas's size or pixel ratio asks too.
 * `draw` gets the size in device pixels, and resolves when the GPU is done. All that is asked for
 * meanwhile becomes one more frame, so a slow GPU never falls behind. The canvas is `aria-busy` until
 * it shows the latest state.
 */
export function drawOnDemand(
  canvas: HTMLCanvasElement,
  draw: (width: number, height: number) => Promise<void>,
): () => void {
  let isStale = false;
  let isDrawing = false;

  async function catchUp(): Promise<void> {
    isDrawing = true;
    canvas.ariaBusy = 'true';
    while (isStale) {
      await new Promise(requestAnimationFrame);
      isStale = false;
      const { width, height } = canvas.getBoundingClientRect();
      const pixels = (length: number): number => Math.max(1, Math.round(length * devicePixelRatio));
      await draw(pixels(width), pixels(height)).catch(showFailure);
    }
    isDrawing = false;
    canvas.ariaBusy = 'false';
  }

  function requestFrame(): void {
    isStale = true;
    if (!isDrawing) void catchUp();
  }

  new ResizeObserver(requestFrame).observe(canvas);
  onPixelRatioChange(requestFrame);
  return requestFrame;
}
