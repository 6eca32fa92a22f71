import shader from '../../../shaders/overlay.wgsl';
import { OVER } from '../../gpu/recorder.ts';
import type { Frame } from './shared/frame.ts';

export function overlay({ settings, recorder, queues, output, totals, bindings, peels }: Frame): void {
  const layers = {
    HAS_VEIL: peels !== undefined,
    HAS_HIGHLIGHT: totals.highlightedObjects > 0,
    HAS_LINES: settings.drawsWires || settings.drawsFeatures,
    SHOWS_OVERDRAW: settings.colorBy === 'overdraw',
  };
  if (!Object.values(layers).includes(true)) return;
  const program = { shaders: [shader], constants: layers };
  recorder.drawRectangles(output, [{ program, bindings, output: { blend: OVER } }], queues.resolveDraw);
}
