import shader from '../../../shaders/resolve.wgsl';
import type { Program } from '../../gpu/pipelines.ts';
import type { Draw } from '../../gpu/recorder.ts';
import { planResolve } from './plan.ts';
import type { Frame } from './shared/frame.ts';
import { shadingOf } from './shared/variants.ts';

/** All of the overrides off, so that the pipelines which shade nothing are the same for every scene. */
const BACKDROP = {
  SHADES: false,
  FILLS_PICTURE: false,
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
  const { settings, recorder, queues, output, pageBindings, variant } = frame;
  const drawOf = (constants: Program['constants'], bindings = pageBindings[0]): Draw => ({
    program: { shaders: [shader], constants: { ...BACKDROP, ...constants } },
    bindings,
  });
  const surfaces = { SHADES: true, FADES: variant.FADES };

  const draws: Draw[] = [
    { ...drawOf({ FILLS_PICTURE: !settings.shadesSurfaces }), vertices: queues.backdropDraw },
  ];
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
  }
  planResolve(frame);
  recorder.drawRectangles(output, draws, queues.resolveDraw);
}
