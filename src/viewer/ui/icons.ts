import { svg } from './dom.ts';

const EYE = 'M2 10s3-5.5 8-5.5S18 10 18 10s-3 5.5-8 5.5S2 10 2 10z';

/** Strokes in a square of 20. */
const PATHS = {
  file: 'M2.5 15V5a1 1 0 0 1 1-1h4l2 2.2h7a1 1 0 0 1 1 1V15a1 1 0 0 1-1 1h-13a1 1 0 0 1-1-1z',
  parts: 'M3 4h9M5 4v11.5h3M5 9.75h3M11 9.75h6M11 15.5h6',
  view: 'M10 2.5l6.5 3.7v7.6L10 17.5l-6.5-3.7V6.2zM3.5 6.2L10 10l6.5-3.8M10 10v7.5',
  style: 'M10 3a7 7 0 1 0 0 14a7 7 0 1 0 0-14v14M10 6.5h6M10 10h7M10 13.5h6',
  section:
    'M10 2v16M10 5H3.5v10H10M13 5h.5M16.5 7V5H16M16.5 9.7v.6M16.5 13v2H16M13 15h.5M3.5 11l6-6M5 15l5-5',
  measure: 'M2.5 13.5l11-11l4 4l-11 11zM5.5 10.5l1.7 1.7M8 8l1.7 1.7M10.5 5.5l1.7 1.7',
  animation: 'M6 3.8v12.4L16 10z',
  reset: 'M3.7 8A6.6 6.6 0 1 1 3.8 12.3M3.2 3.7V8h4.3',
  fullscreen: 'M3.5 7.5v-4h4M12.5 3.5h4v4M16.5 12.5v4h-4M7.5 16.5h-4v-4',
  help: 'M10 2.5a7.5 7.5 0 1 0 0 15a7.5 7.5 0 1 0 0-15M7.8 8a2.2 2.2 0 1 1 3.3 1.9c-.7.4-1.1.8-1.1 1.5M10 14v.1',
  close: 'M5.5 5.5l9 9M14.5 5.5l-9 9',
  branch: 'M8 6l4 4l-4 4',
  shown: `${EYE}M10 8a2 2 0 1 0 0 4a2 2 0 1 0 0-4`,
  hidden: `${EYE}M4 16.5l12-13`,
};

export function icon(name: keyof typeof PATHS): SVGElement {
  return svg(
    'svg',
    { class: 'icon', viewBox: '0 0 20 20', 'aria-hidden': 'true' },
    svg('path', { d: PATHS[name] }),
  );
}
