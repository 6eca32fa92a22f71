import { setTimeout } from 'node:timers/promises';
import { afterEach, expect, test, vi } from 'vitest';
import { drawOnDemand } from '../../demos/shared/draw-on-demand.ts';

afterEach(() => vi.unstubAllGlobals());

test('what is asked for while the GPU is busy waits for it, and becomes one frame', async () => {
  vi.stubGlobal('devicePixelRatio', 1);
  vi.stubGlobal('requestAnimationFrame', queueMicrotask);
  vi.stubGlobal('matchMedia', () => new EventTarget());
  vi.stubGlobal(
    'ResizeObserver',
    class {
      observe() {}
    },
  );
  const canvas = { ariaBusy: null, getBoundingClientRect: () => ({ width: 4, height: 3 }) };
  const finishers = [];
  const requestFrame = drawOnDemand(canvas, () => new Promise((finish) => finishers.push(finish)));
  const stateAfter = async (action) => {
    action();
    await setTimeout();
    return { frames: finishers.length, busy: canvas.ariaBusy };
  };

  for (let i = 0; i < 3; i++) expect(await stateAfter(requestFrame)).toEqual({ frames: 1, busy: 'true' });
  expect(await stateAfter(finishers[0])).toEqual({ frames: 2, busy: 'true' });
  expect(await stateAfter(finishers[1])).toEqual({ frames: 2, busy: 'false' });
});
