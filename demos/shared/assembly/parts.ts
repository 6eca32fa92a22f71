// The parts of a planetary gearbox, in millimetres. Its axis is z, and the input is towards +z.

import { externalTeeth, internalTeeth, pitchRadius } from './gears.ts';
import {
  arc,
  around,
  circle,
  hole,
  keyed,
  keywayHalfWidth,
  lugged,
  type Outline,
  type Point,
  polar,
  quadrantWindow,
  roundedSquare,
  TURN,
  turned,
} from './outlines.ts';
import { revolved, type Section, type Solid, stacked } from './solids.ts';

export const TEETH = { sun: 18, planet: 22, ring: 62 };
export const PLANET_ORBIT = pitchRadius(TEETH.sun) + pitchRadius(TEETH.planet);
export const PLANET_ANGLES = around(4, TURN / 8);
export const BOLT_CIRCLE = 93;
export const BOLT_ANGLES = around(8, TURN / 16);
export const BEARING = { bore: 12, outside: 26, width: 13, ballCircle: 19, ballRadius: 4, balls: 10 };

/** A key sits in a shaft of this radius, from `start` to `end` along it. */
export interface KeySeat {
  radius: number;
  start: number;
  end: number;
}

export const KEY_SEATS = {
  sun: { radius: 10, start: -7, end: 13 },
  input: { radius: 10, start: 58, end: 80 },
  carrier: { radius: 10, start: -46, end: -18 },
  output: { radius: 10, start: -120, end: -94 },
} satisfies Record<string, KeySeat>;

const KEY_DEPTH = 3.5;
const KEY_RISE = 2.5;
const PIN_RADIUS = 6;
const BUSH_RADIUS = 9;
const BOLT_RADIUS = 4;

const CASING = lugged(89, BOLT_ANGLES, BOLT_CIRCLE, 10);
const BOLT_HOLES = BOLT_ANGLES.map((angle) => bore(BOLT_RADIUS + 0.4, polar(BOLT_CIRCLE, angle)));

function bore(radius: number, centre?: Point): Outline {
  return hole(circle(radius, centre));
}

function keyedBore({ radius }: KeySeat): Outline {
  return hole(keyed(radius, radius + KEY_RISE + 0.3));
}

export function housing(): Solid {
  const flange = [
    roundedSquare(98, 18),
    ...around(4, TURN / 8).map((angle) => bore(6.5, polar(80 * Math.SQRT2, angle))),
  ];
  const [drum, seat, cavity] = [circle(80), bore(BEARING.outside), bore(72)];
  return stacked(
    [-82, circle(35), seat],
    [-80, circle(37), seat],
    [-70],
    [-70, ...flange, seat],
    [-69],
    [-69, ...flange, bore(22)],
    [-60],
    [-60, drum, bore(22)],
    [-56],
    [-56, drum, cavity],
    [-19],
    [-19, CASING, cavity, ...BOLT_HOLES],
    [-11],
  );
}

export function ringGear(): Solid {
  return stacked([-11, CASING, hole(internalTeeth(TEETH.ring)), ...BOLT_HOLES], [15]);
}

export function cover(): Solid {
  const windows = around(4).map((angle) => hole(turned(quadrantWindow(37, 82, 11, 6), angle)));
  const seat = bore(BEARING.outside);
  return stacked(
    [15, CASING, ...BOLT_HOLES, bore(82.5)],
    [20],
    [20, CASING, ...BOLT_HOLES, ...windows, bore(22)],
    [26],
    [26, circle(32), bore(22)],
    [33],
    [33, circle(32), seat],
    [44.5],
    [46, circle(30.5), seat],
  );
}

/** `angle` turns the teeth, and leaves the keyway at the top. */
export function sunGear(angle: number): Solid {
  const seat = keyedBore(KEY_SEATS.sun);
  return stacked([-10, turned(externalTeeth(TEETH.sun), angle), seat], [13], [13, circle(16), seat], [17]);
}

export function planetGear(): Solid {
  const [teeth, seat] = [externalTeeth(TEETH.planet), bore(BUSH_RADIUS)];
  const recessed = [teeth, bore(20.5), circle(12), seat];
  return stacked([-9, ...recessed], [-5], [-5, teeth, seat], [8], [8, ...recessed], [12]);
}

export function bush(): Solid {
  return stacked([-12, circle(BUSH_RADIUS), bore(PIN_RADIUS)], [12.5]);
}

export function pin(): Solid {
  const socket = hole(circle(3.5, undefined, 6));
  const head = (radius: number): Outline => circle(radius, undefined, 64);
  return stacked(
    [-22, circle(PIN_RADIUS)],
    [12.5],
    [12.5, head(8)],
    [13],
    [13, head(8), socket],
    [15],
    [16, head(7), socket],
  );
}

export function carrier(): Solid {
  const seat = keyedBore(KEY_SEATS.carrier);
  const pinHoles = PLANET_ANGLES.map((angle) => bore(PIN_RADIUS, polar(PLANET_ORBIT, angle)));
  const plate = lugged(40, PLANET_ANGLES, PLANET_ORBIT, 14);
  return stacked([-52, circle(19), seat], [-22], [-22, plate, seat, ...pinHoles], [-12]);
}

function keyway({ radius, start, end }: KeySeat): Section[] {
  return [[start], [start, keyed(radius, radius - KEY_DEPTH)], [end], [end, circle(radius)]];
}

function step(z: number, radius: number): Section[] {
  return [[z], [z, circle(radius)]];
}

export function inputShaft(): Solid {
  return stacked(
    [-10, circle(9)],
    [-9, circle(10)],
    ...keyway(KEY_SEATS.sun),
    ...step(17, 14.5),
    ...step(33, BEARING.bore),
    ...step(52, 10),
    ...keyway(KEY_SEATS.input),
    [84.5],
    [86, circle(8.5)],
  );
}

export function outputShaft(): Solid {
  return stacked(
    [-126, circle(8.5)],
    [-124.5, circle(10)],
    ...keyway(KEY_SEATS.output),
    ...step(-88, BEARING.bore),
    ...step(-69, 14.5),
    ...step(-52, 10),
    ...keyway(KEY_SEATS.carrier),
    [-13],
    [-12, circle(9)],
  );
}

export function key({ radius, start, end }: KeySeat): Solid {
  const [side, floor, top] = [keywayHalfWidth(radius), radius - KEY_DEPTH, radius + KEY_RISE];
  const outline: Outline = [
    [-side, floor],
    [side, floor],
    [side, top],
    [-side, top],
  ];
  return stacked([start, outline], [end]);
}

/** It passes through the cover, the ring gear and the housing. */
export function bolt(): Solid {
  const hexagon = (radius: number): Outline => circle(radius, undefined, 6);
  return stacked(
    [-29, circle(BOLT_RADIUS - 0.8)],
    [-28.2, circle(BOLT_RADIUS)],
    [27.5],
    [27.5, hexagon(7.5)],
    [32],
    [33, hexagon(6.3)],
  );
}

export function washer(): Solid {
  return stacked([26, circle(8.5), bore(BOLT_RADIUS + 0.2)], [27.5]);
}

export function nut(): Solid {
  return stacked([-25.5, circle(7.5, undefined, 6), bore(BOLT_RADIUS)], [-19]);
}

/** A ring of the ball bearing, centred on z = 0, with a groove for the balls. */
export function race(side: 'inner' | 'outer'): Solid {
  const { bore, outside, width, ballCircle, ballRadius } = BEARING;
  const [outwards, back] = side === 'outer' ? [1, outside] : [-1, bore];
  const [grooveRadius, halfAngle, chamfer] = [ballRadius + 0.05, 0.85, 0.7];
  const shoulder = grooveRadius * Math.cos(halfAngle);
  const depth = Math.abs(back - ballCircle);
  const profile: Point[] = [
    [shoulder, -width / 2],
    [depth - chamfer, -width / 2],
    [depth, chamfer - width / 2],
    [depth, width / 2 - chamfer],
    [depth - chamfer, width / 2],
    [shoulder, width / 2],
    ...arc(grooveRadius, halfAngle, -halfAngle),
  ];
  return revolved(
    profile.map(([offset, z]) => [ballCircle + outwards * offset, outwards * z]),
    64,
  );
}

export function ball(): Solid {
  const meridian = arc(BEARING.ballRadius, -TURN / 4, TURN / 4).slice(1, -1);
  return revolved([[0, -BEARING.ballRadius], ...meridian, [0, BEARING.ballRadius]], 24);
}
