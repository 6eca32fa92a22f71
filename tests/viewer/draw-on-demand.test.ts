import { setTimeout } from 'node:timers/promises';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { drawOnDemand } from 'zmin/controls';

const canvas = { ariaBusy: null, getBoundingClientRect: () => ({ width: 4, height: 3 }) };
let ratioQuery: EventTarget;
let isObserved = false;

beforeEach(() => {
  vi.stubGlobal('devicePixelRatio', 1);
  vi.stubGlobal('reportError', vi.fn());
  vi.stubGlobal('requestAnimationFrame', queueMicrotask);
  vi.stubGlobal('matchMedia', () => (ratioQuery = new EventTarget()));
  vi.stubGlobal(
    'ResizeObserver',
    class {
      observe = () => (isObserved = true);
      disconnect = () => (isObserved = false);
    },
  );
});

afterEach(() => vi.unstubAllGlobals());

async function changeRatio(ratio) {
  vi.stubGlobal('devicePixelRatio', ratio);
  ratioQuery.dispatchEvent(new Event('change'));
  await setTimeout();
}

test('what is asked for while the GPU is busy waits for it, and becomes one frame', async () => {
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

test('each change of the pixel ratio draws at the new size, until the signal ends that', async () => {
  const [draw, ending] = [vi.fn(), new AbortController()];
  const requestFrame = drawOnDemand(canvas, draw, { signal: ending.signal });
  await changeRatio(2);
  await changeRatio(1.5);
  expect(isObserved).toBe(true);
  ending.abort();
  requestFrame();
  await changeRatio(3);
  expect(draw.mock.calls.map((size) => size.join('x'))).toEqual(['8x6', '6x5']);
  expect(isObserved).toBe(false);
});

test('a frame that fails is reported, and the next is drawn', async () => {
  const [failure, onError] = [new Error('no frame'), vi.fn()];
  for (const options of [{ onError }, {}]) {
    const draw = vi.fn().mockRejectedValueOnce(failure);
    drawOnDemand(canvas, draw, options);
    await changeRatio(2);
    await changeRatio(1);
    expect(draw).toHaveBeenCalledTimes(2);
    expect((options.onError ?? reportError).mock.calls).toEqual([[failure]]);
  }
});

test('bad arguments are named', () => {
  expect(() => drawOnDemand(null, vi.fn())).toThrow('canvas must be an element of the page, not null');
  expect(() => drawOnDemand(canvas)).toThrow('draw must be a function');
  expect(() => drawOnDemand(canvas, vi.fn(), { onerror() {} })).toThrow('did you mean onError?');
});
