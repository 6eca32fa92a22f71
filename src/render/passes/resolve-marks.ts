import shader from '../../../shaders/resolve-marks.wgsl';
import { OVER } from '../../gpu/recorder.ts';
import type { Frame } from './shared/frame.ts';

/** Only for styles that leave surfaces blank: `resolve` shades lines and points with the rest. */
export function resolveMarks({ settings, recorder, queues, output, bindings, variant }: Frame): void {
  if (settings.shadesSurfaces || !variant.HIDES_LINES || settings.colorBy === 'overdraw') return;
  const program = { shaders: [shader], constants: variant };
  recorder.drawRectangles(output, [{ program, bindings, output: { blend: OVER } }], queues.resolveDraw);
}
