import shader from '../../shaders/resolve.wgsl';
import marksShader from '../../shaders/resolve-marks.wgsl';
import { type Draw, OVER } from '../gpu/recorder.ts';
import type { Frame } from './frame.ts';
import { planResolve } from './plan.ts';

export function resolve(frame: Frame): void {
  const { settings, recorder, queues, output, totals, pageBindings } = frame;
  const backdrop = {
    SHADES: false,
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
  // With materials, the savings below would not be worth more pipelines.
  const hasMaterials = totals.objectsWithMaterials > 0;
  const surfaces = {
    ...backdrop,
    SHADES: true,
    SMOOTH: settings.shading === 'smooth' && (hasMaterials || totals.objectsWithNormals > 0),
    HAS_TURNED: hasMaterials || totals.turnedObjects > 0,
    HAS_MATERIALS: hasMaterials,
    HAS_TEXTURES: totals.objectsWithTextures > 0,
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
  } else if (totals.objectsWithMarks > 0 && frame.variant.HIDES_LINES && settings.colorBy !== 'overdraw') {
    const program = { shaders: [marksShader], constants: frame.variant };
    draws.push({ program, bindings: frame.bindings, output: { blend: OVER } });
  }
  planResolve(frame);
  recorder.drawRectangles(output, draws, queues.resolveDraw);
}
