import shader from '../../../shaders/resolve-caps.wgsl';
import type { Frame } from './shared/frame.ts';

export function resolveCaps({ settings, recorder, queues, output, bindings, variant }: Frame): void {
  const constants = {
    ...variant,
    HAS_MATERIALS: false,
    IS_LIT: settings.shadesSurfaces,
    IS_FILLED: settings.drawing.cap === 'color',
    IS_HATCHED: settings.drawing.cap === 'hatched',
  };
  recorder.drawRectangles(
    output,
    [{ program: { shaders: [shader], constants }, bindings }],
    queues.resolveDraw,
  );
}
