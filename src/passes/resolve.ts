import shader from '../../shaders/resolve.wgsl';
import marksShader from '../../shaders/resolve-marks.wgsl';
import type { Program } from '../gpu/pipelines.ts';
import { type Draw, OVER } from '../gpu/recorder.ts';
import type { Frame } from './frame.ts';
import { planResolve } from './plan.ts';
import { shadingOf } from './variants.ts';

/** All of the overrides off, so that the pipelines which shade nothing are the same for every scene. */
const BACKDROP = {
  SHADES: false,
  IS_SHADED_ALREADY: false,
  SMOOTH: false,
  HAS_MATERIALS: false,
  HAS_TEXTURES: false,
  HAS_LIGHTS: false,
  HAS_TURNED: false,
  SEES_THROUGH: false,
  HAS_PAGES: false,
  HAS_PROJECTIVE: false,
  FADES: false,
  COLOR_BY: 0,
};

export function resolve(frame: Frame): void {
  const { settings, recorder, queues, output, totals, pageBindings, variant } = frame;
  const drawOf = (constants: Program['constants'], bindings = pageBindings[0]): Draw => ({
    program: { shaders: [shader], constants: { ...BACKDROP, ...constants } },
    bindings,
  });
  const surfaces = { SHADES: true, FADES: variant.FADES };

  const draws = [drawOf({})];
  if (frame.shadesTriangles) {
    draws.push(drawOf({ ...surfaces, IS_SHADED_ALREADY: true }));
  } else if (settings.shadesSurfaces) {
    const constants = {
      ...surfaces,
      ...shadingOf(frame),
      HAS_PAGES: pageBindings.length > 1,
      SEES_THROUGH: !variant.TAKES_OPAQUE,
    };
    draws.push(...pageBindings.map((bindings) => drawOf(constants, bindings)));
  } else if (totals.objectsWithMarks > 0 && frame.variant.HIDES_LINES && settings.colorBy !== 'overdraw') {
    const program = { shaders: [marksShader], constants: frame.variant };
    draws.push({ program, bindings: frame.bindings, output: { blend: OVER } });
  }
  planResolve(frame);
  recorder.drawRectangles(output, draws, queues.resolveDraw);
}
