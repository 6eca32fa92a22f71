import { mixed, type Vector3 } from '../../viewing/matrix.ts';
import { project } from '../../viewing/project.ts';
import type { Viewer } from '../viewer.ts';
import { measurementOf } from '../wording.ts';
import { svg } from './dom.ts';

const END_RADIUS_PIXELS = 4;
const LABEL_RISE_PIXELS = 10;

/** Shows the distance that is being measured, over the frame on the canvas. */
export function rulerElements({ state, camera }: Viewer): SVGElement[] {
  if (!camera || !state.ends) return [];
  const places = state.ends
    .map((end) => project(end, camera, { x: 0, y: 0, ...state.size }))
    .filter((place): place is Vector3 => place !== undefined);
  const dots = places.map(([cx, cy]) => svg('circle', { cx, cy, r: END_RADIUS_PIXELS }));
  if (places.length < 2) return dots;
  const [[x1, y1], [x2, y2]] = places;
  const [x, y] = mixed(places[0], 0.5, places[1], 0.5);
  return [
    svg('line', { x1, y1, x2, y2, class: 'halo' }),
    svg('line', { x1, y1, x2, y2 }),
    ...dots,
    svg('text', { x, y: y - LABEL_RISE_PIXELS }, measurementOf(state.ends, state.unit)?.distance ?? ''),
  ];
}
