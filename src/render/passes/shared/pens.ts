import pens from '../../../../shaders/common/pens.wgsl';
import type { StructValues } from '../../../gpu/struct.ts';
import { creaseCosineOf } from '../../../mesh/edges/mesh-edges.ts';
import { premultiplied } from '../../../scene/color.ts';
import type { Stroke } from '../../options/drawing-options.ts';
import type { FrameSettings } from '../../options/frame-settings.ts';

const UNUSED: Stroke = { color: [0, 0, 0, 0], widthPixels: 0 };

/** By pen, in pixels of the frame. */
function strokesOf(settings: FrameSettings): Stroke[] {
  const { drawsWires, drawsFeatures, drawing, samplesPerSide } = settings;
  const strokes = new Array<Stroke>(pens.constants.PEN_COUNT).fill(UNUSED);
  if (drawsWires)
    strokes[pens.constants.PEN_MESH] = { color: settings.lineColor, widthPixels: settings.lineWidthPixels };
  for (const [name, stroke] of Object.entries({ ...drawing.lines, hidden: drawing.hidden })) {
    if (!drawsFeatures || !stroke) continue;
    strokes[pens.constants[`PEN_${name.toUpperCase()}`]] = {
      color: stroke.color,
      widthPixels: samplesPerSide * stroke.widthPixels,
    };
  }
  return strokes;
}

export function penWidthsOf(settings: FrameSettings): number[] {
  return strokesOf(settings).map(({ widthPixels }) => widthPixels);
}

/** The fields of the shaders' `Pens`. */
export function penValues(settings: FrameSettings): StructValues {
  const { drawing, samplesPerSide } = settings;
  const { dashPixels = 1, gapPixels = 0 } = drawing.hidden ?? {};
  return {
    colors: strokesOf(settings).flatMap(({ color }) => premultiplied(color)),
    widths: penWidthsOf(settings),
    dashPixels: samplesPerSide * dashPixels,
    dashPeriodPixels: samplesPerSide * (dashPixels + gapPixels),
    creaseCosine: creaseCosineOf(drawing.creaseAngleDegrees),
  };
}
