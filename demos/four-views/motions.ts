import { mat4d } from 'wgpu-matrix';
import { dolly, flyAlong, follow, lookAround, orbit, type Pose, pan, roll, walk } from 'zmin/viewing';

const HOME: Pose = { eye: [2.6, 1.9, 4], target: [0, 1, 0], up: [0, 1, 0] };
const CART_TRACK_RADIUS = 2.2;

const FLIGHT = [HOME.eye, [4.2, 0.6, -0.5], [0.5, 4, -3.4], [-4, 1.4, 0], [-0.6, 0.7, 4.2]].map((eye, i) => ({
  timeSeconds: i / 4,
  eye,
  target: HOME.target,
}));

/** The cart goes once round the house as `time` goes from 0 to 1. */
export function cartTransform(time: number): Float64Array {
  return mat4d.translate(mat4d.rotationY(2 * Math.PI * (time + 0.22)), [0, 0, CART_TRACK_RADIUS]);
}

/** Each gives the pose at a time from 0 to 1. */
export const MOTIONS = {
  Fly: (time) => flyAlong(FLIGHT, time),
  Orbit: (time) => orbit(HOME, { elevationDegrees: 360 * time }),
  Follow: (time) =>
    follow(HOME, {
      transform: cartTransform(time),
      relativePose: { eye: [-2.4, 1.3, 1], target: [0, 0.5, -0.5] },
    }),
  Walk: (time) => walk(HOME, { forward: 2 * time, right: -1.5 * time }),
  'Look around': (time) =>
    lookAround(HOME, { rightDegrees: 30 * Math.sin(2 * Math.PI * time), upDegrees: 15 * time }),
  Pan: (time) => pan(HOME, { right: -2 * time, up: time }),
  Dolly: (time) => dolly(HOME, 1 - 0.5 * time),
  Zoom: () => HOME,
  Roll: (time) => roll(HOME, 360 * time),
} satisfies Record<string, (time: number) => Pose>;

export type Motion = keyof typeof MOTIONS;
