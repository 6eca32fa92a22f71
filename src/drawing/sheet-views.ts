// Which views a sheet has, and from where each looks.

import { vec3d } from 'wgpu-matrix';
import { badArgument, describe, oneOf } from '../arguments.ts';
import { CLIP_OPTIONS } from '../viewing/clip-options.ts';
import { directionFrom, RADIANS_PER_DEGREE, type Vector3, type Vector4 } from '../viewing/matrix.ts';
import {
  frontFor,
  orientationOf,
  STANDARD_VIEWS,
  type StandardView,
  type ViewDirection,
} from '../viewing/standard-views.ts';
import type { SheetOptions } from './options.ts';

/** The column and the row of each view in the third angle, with the front at 0, 0. The first angle has them opposite. */
const CELLS: Partial<Record<StandardView, [number, number]>> = {
  front: [0, 0],
  top: [0, -1],
  bottom: [0, 1],
  right: [1, 0],
  left: [-1, 0],
  back: [2, 0],
};

export const ARRANGEMENTS = {
  'first-angle': ['front', 'left', 'top', 'iso'],
  'third-angle': ['top', 'iso', 'front', 'right'],
} as const;

const SECTION_LETTERS = 'ABCDEFGH';
const EDGE_ON_COSINE = 1e-6;

export interface Section {
  letter: string;
  plane: Vector4;
}

export interface SheetView {
  /** What a program finds it by. */
  name: string;
  caption: string;
  direction: StandardView | ViewDirection;
  /** Such as the isometric one. Nothing in it has its true length. */
  isPictorial: boolean;
  /** Where it must stand, if it is one of the six. */
  cell?: [column: number, row: number];
  /** What it shows, if it is a section. */
  section?: Section;
  /** The sections whose cutting lines it has. */
  marks: Section[];
}

function standardView(name: StandardView, arrangement: keyof typeof ARRANGEMENTS): SheetView {
  const place = CELLS[name];
  const sign = arrangement === 'first-angle' && name !== 'back' ? -1 : 1;
  return {
    name,
    caption: name === 'iso' ? 'ISOMETRIC' : name.toUpperCase(),
    direction: name,
    isPictorial: !place,
    cell: place && [sign * place[0] + 0, sign * place[1] + 0],
    marks: [],
  };
}

/** From the side that the plane removes. */
function directionFacing(plane: Vector4, up: Vector3): ViewDirection {
  const front = frontFor(up);
  const [x, y, z] = [vec3d.cross(up, front), up, front].map((axis) => -vec3d.dot(axis, plane));
  return {
    azimuthDegrees: Math.hypot(x, z) > EDGE_ON_COSINE ? Math.atan2(x, z) / RADIANS_PER_DEGREE : 0,
    elevationDegrees: Math.atan2(y, Math.hypot(x, z)) / RADIANS_PER_DEGREE,
  };
}

/** With `marksSections`, a view is added for each plane that none of the chosen ones sees edge on. */
export function sheetViewsOf(
  options: SheetOptions,
  arrangement: keyof typeof ARRANGEMENTS,
  marksSections: boolean,
): SheetView[] {
  const { views: names = ARRANGEMENTS[arrangement], sections = [] } = options;
  if (!Array.isArray(names)) throw badArgument(`views must be a list, not ${describe(names)}`);
  const up = directionFrom(options.up ?? [0, 1, 0], 'up');
  const views = Array.from(new Set(names), (name) =>
    standardView(oneOf(name, STANDARD_VIEWS, 'each of views'), arrangement),
  );

  for (const [i, plane] of CLIP_OPTIONS.clipPlanes.check(sections, 'sections').entries()) {
    const section = { letter: SECTION_LETTERS[i], plane };
    const direction = directionFacing(plane, up);
    const seesEdgeOn = (view: SheetView): boolean =>
      !view.isPictorial &&
      !view.section &&
      Math.abs(vec3d.dot(orientationOf(view.direction, up).back, plane)) < EDGE_ON_COSINE;
    const auxiliary: SheetView = {
      name: 'auxiliary',
      caption: 'AUXILIARY',
      direction: { azimuthDegrees: direction.azimuthDegrees + 90, elevationDegrees: 0 },
      isPictorial: false,
      marks: [],
    };
    const others = ARRANGEMENTS[arrangement].map((name) => standardView(name, arrangement));
    const host = [...views, ...others].find(seesEdgeOn) ?? auxiliary;
    if (marksSections && !views.includes(host)) views.push(host);
    host.marks.push(section);
    const caption = `${section.letter}-${section.letter}`;
    views.push({
      name: `section ${section.letter}`,
      caption,
      direction,
      isPictorial: false,
      section,
      marks: [],
    });
  }
  if (views.length === 0) throw badArgument('a sheet needs at least one view or section');
  return views;
}
