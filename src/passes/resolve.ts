import shader from '../../shaders/resolve.wgsl';
import type { Draw } from '../gpu/recorder.ts';
import type { Frame } from './frame.ts';
import { planResolve } from './plan.ts';

export function resolve(frame: Frame): void {
  const { settings, recorder, queues, output, totals, pageBindings } = frame;
  const backdrop = {
    SHADES: false,
    SMOOTH: false,
    HAS_MATERIALS: false,
    HAS_LIGHTS: false,
    SEES_THROUGH: false,
    HAS_PAGES: false,
    HAS_PROJECTIVE: false,
    FADES: false,
    COLOR_BY: 0,
  };
  const surfaces = {
    ...backdrop,
    SHADES: true,
    SMOOTH: settings.shading === 'smooth' && totals.objectsWithNormals > 0,
    HAS_LIGHTS: frame.variant.HAS_LIGHTS,
    HAS_PROJECTIVE: totals.projectiveObjects > 0,
    HAS_PAGES: pageBindings.length > 1,
    SEES_THROUGH: !frame.variant.TAKES_OPAQUE,
    FADES: frame.variant.FADES,
    COLOR_BY: shader.constants[`COLOR_BY_${settings.colorBy.toUpperCase()}`],
  };

  const draws: Draw[] = [{ program: { shaders: [shader], constants: backdrop }, bindings: pageBindings[0] }];
  if (settings.shadesSurfaces) {
    for (const bindings of pageBindings)
      draws.push({ program: { shaders: [shader], constants: surfaces }, bindings });
  }
  planResolve(frame);
  recorder.drawRectangles(output, draws, queues.resolveDraw);
}
