import cap from '../../../../shaders/common/cap.wgsl';
import type { StructValues } from '../../../gpu/struct.ts';
import { premultiplied } from '../../../scene/color.ts';
import { clipPlaneFromWorld } from '../../../viewing/clip-space.ts';
import type { SampleGrid } from '../../../viewing/sample-grid.ts';
import { hatchAngleDegreesOf } from '../../options/drawing-options.ts';
import type { FrameSettings } from '../../options/frame-settings.ts';
import { objectColor } from '../../residency/object-record.ts';
import type { SectionStore, StoredCap } from '../../residency/section-store.ts';

/** The fields of the shaders' `Sections`. */
export function sectionsValues(
  settings: FrameSettings,
  { capTriangleCount, cutEdgeCount }: SectionStore,
): StructValues {
  const { clipPlanes, cutaway, clipSpace, drawing, samplesPerSide } = settings;
  const [knives, normals] = [0, 1].map(() => new Float64Array(4 * cap.constants.MAX_KNIVES));
  [...clipPlanes, ...cutaway].forEach((plane, i) => {
    knives.set(clipPlaneFromWorld(clipSpace, plane), 4 * i);
    normals.set([-plane[0], -plane[1], -plane[2]], 4 * i);
  });
  return {
    knives,
    normals,
    hatchColor: premultiplied(drawing.hatch.color),
    hatchSpacingPixels: samplesPerSide * drawing.hatch.spacingPixels,
    hatchWidthPixels: samplesPerSide * drawing.hatch.widthPixels,
    capTriangleCount,
    cutEdgeCount,
  };
}

/** The fields of the shaders' `Cap`. Hatching counts from the picture's top left corner, as an SVG's does. */
export function capValues(
  { slot, object, knife }: StoredCap,
  { drawing, samplesPerSide }: FrameSettings,
  grid: SampleGrid,
): StructValues {
  const radians = (hatchAngleDegreesOf(drawing, object.id) * Math.PI) / 180;
  const spacing = samplesPerSide * drawing.hatch.spacingPixels;
  const x = (Math.sin(radians) * grid.pictureWidth) / 2 / spacing;
  const y = (Math.cos(radians) * grid.pictureHeight) / 2 / spacing;
  return {
    slot,
    objectId: object.id,
    knife,
    isHighlighted: Number(object.highlighted),
    color: objectColor(object),
    hatching: [x, -y, x + y],
  };
}
