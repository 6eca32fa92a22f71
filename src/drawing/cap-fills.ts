// Caps as areas of colour.

import { mat4d } from 'wgpu-matrix';
import { clipPolygon } from '../clipping/sutherland-hodgman.ts';
import type { Polygon } from '../mesh/sections/chord.ts';
import type { ObjectState } from '../scene/object-slots.ts';
import { clipPlaneFromWorld } from '../viewing/clip-space.ts';
import { rowTimes, scaled, type Vector4 } from '../viewing/matrix.ts';
import { Area } from './area.ts';

import { sendOccluders } from './occluders.ts';
import { type Placement, screenFromClip } from './placement.ts';
import type { Polyline } from './polylines.ts';
import type { Cap } from './sections.ts';
import type { VectorView } from './view.ts';

/** The caps in one plane, in the order of painting, and what lies in front of them. */
export interface CapFills {
  fills: { object: ObjectState; loops: Polyline[] }[];
  covered: Polyline[];
}

function onScreen(plane: Vector4, view: VectorView): Vector4 {
  return rowTimes(clipPlaneFromWorld(view.clipSpace, plane), mat4d.inverse(screenFromClip(view)));
}

/** Whether the side that the plane removes is towards the eye. Otherwise a cap is behind its own solid. */
export function facesEye(plane: Vector4, view: VectorView): boolean {
  return onScreen(plane, view)[2] > 0;
}

function areaInFront(plane: Vector4, caps: Cap[], placements: Placement[], view: VectorView): Polyline[] {
  const area = new Area();
  const front = [scaled(onScreen(plane, view), -1)];
  const add = (polygon: Polygon): void => area.add(clipPolygon(polygon, front));
  for (const placement of placements) {
    sendOccluders(placement, view, {
      rounding: 0,
      enter: () => true,
      triangle: (points, ...corners) =>
        add(corners.map((at) => [points[at], points[at + 1], points[at + 2]])),
    });
  }
  for (const cap of caps) if (cap.plane !== plane) cap.polygons.forEach(add);
  return area.takeLoops();
}

/** `caps` are in rising precedence. */
export function capFillsOf(caps: Cap[], placements: Placement[], view: VectorView): CapFills[] {
  // Clip planes leave a convex region, and so nothing in front of a cap. Nor is there anything in a cutaway.
  const isEyeInCorner = view.cutaway.every((plane) => facesEye(plane, view));
  const planes = new Set(caps.map(({ plane }) => plane).filter((plane) => facesEye(plane, view)));
  return [...planes].map((plane) => ({
    fills: caps
      .filter((cap) => cap.plane === plane)
      .map(({ placement, polygons }) => {
        const area = new Area();
        for (const polygon of polygons) area.add(polygon);
        return { object: placement.object, loops: area.takeLoops() };
      }),
    covered: isEyeInCorner || !view.cutaway.includes(plane) ? [] : areaInFront(plane, caps, placements, view),
  }));
}
