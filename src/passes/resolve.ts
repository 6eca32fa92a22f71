import shader from '../../shaders/resolve.wgsl';
import { type Frame, fades } from './frame.ts';
import { planWork } from './plan.ts';

export function resolve(frame: Frame): void {
  const { settings, recorder, queues, targets, totals, pageBindings } = frame;
  const shades = settings.style === 'shaded' || settings.style === 'shaded-wire';
  const draws = shades ? pageBindings : pageBindings.slice(0, 1);
  const constants = {
    SHADES: shades,
    SMOOTH: shades && settings.shading === 'smooth' && totals.objectsWithNormals > 0,
    HAS_LINES: settings.style !== 'shaded',
    HAS_PAGES: draws.length > 1,
    FADES: shades && fades(settings),
  };
  planWork(frame);
  const { colorView, color } = targets;
  recorder.drawFullScreen(
    { shaders: [shader], constants },
    draws,
    queues.resolveDraw,
    colorView,
    color.format,
  );
}
