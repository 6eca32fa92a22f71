import type { Bounds } from 'zmin';
import {
  type BuiltCamera,
  type FitCameraOptions,
  fitCamera,
  frustum,
  lookAt,
  type ProjectionKind,
  perspective,
  phigsCamera,
  pointPerspective,
  poseFromAngles,
  screenCamera,
  viewFromPlacement,
  viewFromPose,
} from 'zmin/viewing';

export interface Entry {
  name: string;
  note: string;
  camera(aspect: number, bounds: Bounds): BuiltCamera;
}

const TARGET = [0, 1.1, 0];

/** How far a picture of this aspect reaches across and up, if its shorter side reaches `half`. */
function reachOf(aspect: number, half: number): [number, number] {
  return [half * Math.max(aspect, 1), half / Math.min(aspect, 1)];
}

function lensOf(aspect: number, slope: number): { aspect: number; fovYDegrees: number } {
  return { aspect, fovYDegrees: (Math.atan(reachOf(aspect, slope)[1]) * 360) / Math.PI };
}

function parallel(view: FitCameraOptions['view'], half = 1.75, recedingDegrees?: number): Entry['camera'] {
  return (aspect, bounds) =>
    fitCamera(bounds, { aspect, view, recedingDegrees, orthoHeight: 2 * reachOf(aspect, half)[1] });
}

function converging(points: 1 | 2 | 3, eye: number[], slope: number, far: number): Entry['camera'] {
  return (aspect) =>
    pointPerspective({ points, eye, target: TARGET, ...lensOf(aspect, slope), near: 1.5, far });
}

function phigs(kind: ProjectionKind): Entry['camera'] {
  return (aspect) => {
    const [right, top] = reachOf(aspect, kind === 'parallel' ? 2.2 : 2.7);
    const window = { left: -right, right, bottom: -top, top };
    return phigsCamera({
      kind,
      referencePoint: TARGET,
      normal: [-1, 0, 1],
      projectionPoint: [0, 2.5, 5],
      window,
      frontPlane: 2.2,
      backPlane: -2.2,
    });
  };
}

const ENTRIES: [name: string, note: string, camera: Entry['camera']][] = [
  [
    'Field of view',
    'A symmetric frustum, from an azimuth, an elevation, a twist and a distance.',
    (aspect) => ({
      view: viewFromPose(
        poseFromAngles({ target: TARGET, azimuthDegrees: 32, elevationDegrees: 16, distance: 5.2 }),
      ),
      projection: perspective({ ...lensOf(aspect, 0.46), near: 2, far: 7.4 }),
    }),
  ],
  [
    'One-point',
    'The picture plane is parallel to the front, so only depth converges.',
    converging(1, [2.6, 2.4, 4.4], 0.6, 6.2),
  ],
  [
    'Two-point',
    'The picture plane is upright, so verticals stay vertical.',
    converging(2, [3.1, 0.6, 3.5], 0.48, 7),
  ],
  [
    'Three-point',
    'The picture plane is tilted, and all three axes converge.',
    converging(3, [2.6, 4.2, 3], 0.46, 7.6),
  ],
  [
    'Off-axis',
    'The camera faces the right wall squarely, but its window is shifted aside.',
    (aspect) => {
      const [x, y] = reachOf(aspect, 1.05);
      return {
        view: viewFromPlacement({ rotation: [0, Math.SQRT1_2, 0, Math.SQRT1_2], translation: [5, 1.1, 3] }),
        projection: frustum({ left: 1.2 - x, right: 1.2 + x, bottom: -y, top: y, near: 2, far: 6.8 }),
      };
    },
  ],
  [
    'Free view plane',
    'An eye and a leaning screen, each placed by itself.',
    (aspect) => {
      const [x, y] = reachOf(aspect, 1.7);
      const corner = (right: number, up: number): number[] => [right - 0.8, 1.4 + up, 1.6 - 0.25 * up];
      const screen = { bottomLeft: corner(-x, -y), bottomRight: corner(x, -y), topLeft: corner(-x, y) };
      return screenCamera({ eye: [-2.8, 2.2, 5.5], screen, near: 2.5, far: 7.8 });
    },
  ],
  [
    'Left-handed',
    'The same coordinates, read in a left-handed frame with reversed depth.',
    (aspect) => {
      const conventions = { handedness: 'left', depth: 'reversed' } as const;
      const projection = perspective({ ...lensOf(aspect, 0.46), near: 2, far: 7.4, ...conventions });
      return { view: lookAt([2.6, 2.5, 4.2], TARGET, [0, 1, 0], 'left'), projection, ...conventions };
    },
  ],
  ['Isometric', 'All three axes are foreshortened alike.', parallel('iso', 2.1)],
  ['Dimetric', 'Width and height share a scale, and depth has half of it.', parallel('dimetric', 2)],
  ['Trimetric', 'Each axis has a scale of its own.', parallel('trimetric', 2)],
  ['Cavalier', 'The front keeps its shape, and depth recedes at full length.', parallel('cavalier', 2.4)],
  ['Cabinet', 'The front keeps its shape, and depth recedes at half length.', parallel('cabinet', 2)],
  [
    'Plan oblique',
    'The plan keeps its shape, and heights rise straight from it.',
    parallel({ azimuthDegrees: 35, elevationDegrees: 90, depthScale: 1 }, 2.8, -90),
  ],
  [
    'PHIGS parallel',
    "Projectors run as the line from the projection point to the window's centre.",
    phigs('parallel'),
  ],
  ['Front', 'An elevation: true widths and heights.', parallel('front')],
  ['Back', 'An elevation: true widths and heights.', parallel('back')],
  ['Left', 'An elevation: true depths and heights.', parallel('left')],
  ['Right', 'An elevation: true depths and heights.', parallel('right')],
  ['Top', 'The plan: true widths and depths.', parallel('top')],
  ['Bottom', 'The plan from below.', parallel('bottom')],
  [
    'PHIGS perspective',
    'The same specification as PHIGS parallel, with projectors through the projection point.',
    phigs('perspective'),
  ],
];

export const CATALOGUE: Entry[] = ENTRIES.map(([name, note, camera]) => ({ name, note, camera }));
