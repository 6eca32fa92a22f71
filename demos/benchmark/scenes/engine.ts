// A flat-twin engine in millimetres, tessellated as CAD programs do it: flat faces are fans of slivers between
// their holes, and rods and bores are strips of their whole length. Much of it is hidden inside.

import { externalTeeth } from '../../shared/assembly/gears.ts';
import { arc, around, circle, hole, polar, roundedSquare, TURN } from '../../shared/assembly/outlines.ts';
import { revolved, type Section, type Solid, stacked } from '../../shared/assembly/solids.ts';
import type { Point } from '../scene.ts';

const STUDS = around(4, TURN / 8).map((angle) => polar(62, angle));
const STUD_HOLES = STUDS.map((centre) => hole(circle(5, centre, 16)));
const BORE = hole(circle(42, undefined, 108));
const VALVES = [-20, 20];
const SHAFT_HEIGHTS = [10, -70];

function moved({ positions }: Solid, move: (x: number, y: number, z: number) => Point): Solid {
  const corners = Array.from({ length: positions.length / 3 }, (_, i) =>
    move(positions[3 * i], positions[3 * i + 1], positions[3 * i + 2]),
  );
  return { positions: corners.flat() };
}

function shifted(solid: Solid, [dx, dy]: readonly number[], dz = 0): Solid {
  return moved(solid, (x, y, z) => [x + dx, y + dy, z + dz]);
}

function rod(radius: number, from: number, to: number): Solid {
  const [end, middle] = [0.8, 1].map((share) => circle(share * radius, undefined, 32));
  return stacked([from, end], [from + 1, middle], [to - 1], [to, end]);
}

/** Cooling fins, 9 mm apart, with tapered rims. */
function fins(count: number, from: number, outline: (inset: number) => Section[1]): Solid[] {
  return Array.from({ length: count }, (_, i) => {
    const section = (z: number, inset: number): Section => [
      from + 9 * i + z,
      outline(inset),
      BORE,
      ...STUD_HOLES,
    ];
    return stacked(section(0, 1.5), section(2, 0), section(4, 1.5));
  });
}

function spring(from: number): Solid[] {
  return Array.from({ length: 6 }, (_, i) => revolved(circle(1.8, [11, from + 6 * i], 8), 24));
}

/** One cylinder, along z. */
function cylinder(): Solid[] {
  const dome = arc(24, 0, TURN / 4).map(([out, up]): Section => [336 + up, roundedSquare(46 + out, 8 + out)]);
  const grooves = [150, 156, 162].flatMap((z): Section[] => [
    [z],
    [z, circle(38)],
    [z + 3],
    [z + 3, circle(41)],
  ]);
  return [
    stacked([70, circle(48), BORE], [286]),
    ...fins(15, 80, (inset) => circle(72 - inset, undefined, 64)),
    ...fins(8, 218, (inset) => roundedSquare(72 - inset, 32 - inset)),
    stacked([287, roundedSquare(70, 32)], ...dome),
    stacked([110, circle(41)], ...grooves, [172]),
    rod(9, 20, 120),
    ...STUDS.map((centre) => shifted(rod(4.5, 60, 300), centre)),
    ...VALVES.flatMap((x) => [rod(4, 200, 340), ...spring(295)].map((solid) => shifted(solid, [x, 0]))),
    ...VALVES.map((x) => shifted(rod(5, 60, 290), [x, -80])),
  ];
}

/** The crankcase with its shafts and gears, along z. */
function crankcase(): Solid[] {
  const outline = (inset: number): Section[1] =>
    roundedSquare(76 - inset, 24 - inset).map(([x, y]) => [x, y > 0 ? y + 10 : y - 50]);
  const bolts = around(12).map((angle) => polar(58, angle, [0, 10]));
  const holes = [
    ...SHAFT_HEIGHTS.map((y) => hole(circle(13, [0, y]))),
    ...bolts.map((centre) => hole(circle(3, centre))),
  ];
  const cover = stacked([104, outline(0), ...holes], [112], [116, outline(4), ...holes]);
  const boss = revolved([[13, 116], ...arc(8, -TURN / 4, TURN / 4, [20, 124]), [13, 132]], 48);
  const end = [
    cover,
    ...SHAFT_HEIGHTS.map((y) => shifted(boss, [0, y])),
    ...SHAFT_HEIGHTS.map((y) => shifted(stacked([80, externalTeeth(30)], [96]), [0, y])),
    ...bolts.map((centre) => shifted(stacked([116, circle(5, undefined, 6)], [121]), centre)),
  ];
  return [
    stacked([-104, outline(1), hole(outline(7))], [104]),
    ...SHAFT_HEIGHTS.map((y) => shifted(rod(12, -140, 140), [0, y])),
    ...end,
    ...end.map((solid) => moved(solid, (x, y, z) => [-x, y, -z])),
  ];
}

/** The cylinders point along x, to either side. */
export function engineSolids(): Solid[] {
  const cylinders = cylinder().flatMap((solid) =>
    [1, -1].map((side) => moved(solid, (x, y, z) => [side * z, y, side * (15 - x)])),
  );
  return [...crankcase(), ...cylinders];
}
