import type { Polygon } from '../mesh/sections/chord.ts';
import { sectionOf } from '../mesh/sections/section.ts';
import type { Vector4 } from '../viewing/matrix.ts';
import { type Placement, project } from './placement.ts';
import type { Pen, SegmentList } from './segments.ts';
import type { VectorView } from './view.ts';

/** A `CutFace` on the screen. */
export interface Cap {
  placement: Placement;
  /** As the view has it. */
  plane: Vector4;
  polygons: Polygon[];
  area: number;
}

/** Adds the lines where planes cut an object, and returns its caps. */
export function addSections(list: SegmentList, placement: Placement, view: VectorView): Cap[] {
  const { object, screenFromStored, rounding } = placement;
  const { lines, faces } = sectionOf({
    ...placement,
    geometry: object.mesh.geometry,
    wantsCaps: view.drawing.cap !== false,
  });
  const onScreen = (points: number[][]): Polygon => points.map((point) => project(screenFromStored, point));

  const pen: Pen = { placement, kind: 'cut', rounding };
  if (view.drawing.lines.cut) for (const line of lines) list.add(pen, onScreen(line).flat(), 0, 3);
  const knives = [...view.clipPlanes, ...view.cutaway];
  return faces.map(({ knife, polygons, area }) => ({
    placement,
    plane: knives[knife],
    polygons: polygons.map(onScreen),
    area,
  }));
}
