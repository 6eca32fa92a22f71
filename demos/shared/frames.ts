// The drawing loop of the pages with many triangles.

import type { FrameStats, Renderer, RenderOptions, Scene } from 'zmin';
import { drawOnDemand } from 'zmin/controls';
import { passesFor } from './adapter.ts';
import { byId, showFailure, showStatus } from './page.ts';

export type Look = 'studio' | 'plain';

export interface Frames {
  /** What to draw now, in a canvas of this aspect. It may ask for the next frame. */
  frame(aspect: number): Promise<[Scene, RenderOptions]> | [Scene, RenderOptions];
  showCounters(stats: FrameStats): void;
}

const REST_MILLISECONDS = 150;

export function lookIn(parameters: URLSearchParams): Look {
  return parameters.get('look') === 'plain' ? 'plain' : 'studio';
}

/**
 * Returns a function to call after a change. That is drawn in one pass, and in all of them once nothing has changed for a
 * moment. Nothing here waits for passes or pages: the renderer adds them by itself, and this only looks.
 */
export function drawFrames(canvas: HTMLCanvasElement, renderer: Renderer, frames: Frames): () => void {
  let isStale = true;
  let changeTime = 0;
  let lackingPasses: [Scene, RenderOptions] | undefined;

  async function draw(width: number, height: number): Promise<void> {
    if (isStale || width !== renderer.width || height !== renderer.height) {
      isStale = false;
      renderer.resize(width, height);
      const [scene, options] = await frames.frame(width / height);
      const startTime = performance.now();
      renderer.render(scene, { ...options, passes: 1 });
      const { passes } = await renderer.presented();
      lackingPasses = passes && [scene, { ...options, passes: passesFor(renderer.device) }];
      changeTime = performance.now();
      byId('frame').textContent = `${width}×${height} in ${(changeTime - startTime).toFixed(1)} ms`;
    } else if (lackingPasses && performance.now() - changeTime > REST_MILLISECONDS) {
      renderer.render(...lackingPasses);
      lackingPasses = undefined;
    }
    const stats = await renderer.presented();
    frames.showCounters(stats);
    showStatus('ready');
    if (lackingPasses || stats.passes?.drawn !== stats.passes?.total || stats.streaming?.isFinal === false)
      requestFrame();
  }

  const requestFrame = drawOnDemand(canvas, draw, { onError: showFailure });
  return () => {
    isStale = true;
    requestFrame();
  };
}
