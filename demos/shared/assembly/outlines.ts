// Closed outlines in the plane. They run counter-clockwise; `hole` turns one round.

export type Point = readonly [number, number];
export type Outline = readonly Point[];

/** The belt runs counter-clockwise round a positive radius, and clockwise round a negative one. */
export interface Pulley {
  centre: Point;
  radius: number;
}

export const TURN = 2 * Math.PI;
const ORIGIN: Point = [0, 0];

export function polar(radius: number, angle: number, [x, y]: Point = ORIGIN): Point {
  return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
}

/** `count` angles, evenly round a turn. */
export function around(count: number, first = 0): number[] {
  return Array.from({ length: count }, (_, i) => first + (i * TURN) / count);
}

export function hole(outline: Outline): Outline {
  return outline.toReversed();
}

export function turned(outline: Outline, angle: number): Outline {
  return outline.map(([x, y]) => polar(Math.hypot(x, y), Math.atan2(y, x) + angle));
}

function sidesFor(radius: number): number {
  return Math.abs(radius) < 8 ? 32 : Math.abs(radius) < 40 ? 64 : 128;
}

export function circle(radius: number, centre = ORIGIN, sides = sidesFor(radius)): Outline {
  return around(sides).map((angle) => polar(radius, angle, centre));
}

/** With both ends. */
export function arc(radius: number, from: number, to: number, centre = ORIGIN): Point[] {
  const steps = Math.ceil((sidesFor(radius) * Math.abs(to - from)) / TURN);
  return Array.from({ length: steps + 1 }, (_, i) => polar(radius, from + ((to - from) * i) / steps, centre));
}

/** The direction of the outward normal along the tangent from one pulley to the next. */
function tangentNormal(from: Pulley, to: Pulley): number {
  const [x, y] = [to.centre[0] - from.centre[0], to.centre[1] - from.centre[1]];
  const cosine = (from.radius - to.radius) / Math.hypot(x, y);
  return Math.atan2(y, x) - Math.acos(Math.max(-1, Math.min(1, cosine)));
}

/** A smooth outline of arcs and the tangents between them. */
function belt(pulleys: Pulley[]): Outline {
  const points = pulleys.flatMap((pulley, i) => {
    const from = tangentNormal(pulleys[(i + pulleys.length - 1) % pulleys.length], pulley);
    const to = tangentNormal(pulley, pulleys[(i + 1) % pulleys.length]);
    const sense = Math.sign(pulley.radius);
    const sweep = (((sense * (to - from)) % TURN) + TURN) % TURN;
    return arc(pulley.radius, from, from + sense * sweep, pulley.centre);
  });
  // Pulleys that touch share a point.
  return points.filter(([x, y], i) => {
    const [nextX, nextY] = points[(i + 1) % points.length];
    return Math.hypot(nextX - x, nextY - y) > 1e-3;
  });
}

export function roundedSquare(halfSide: number, radius: number): Outline {
  const reach = Math.SQRT2 * (halfSide - radius);
  return belt(around(4, TURN / 8).map((angle) => ({ centre: polar(reach, angle), radius })));
}

/** A circle with a round, filleted lug at each of the angles. */
export function lugged(radius: number, angles: number[], reach: number, lugRadius: number): Outline {
  const fillet = lugRadius;
  const toFillet = radius + fillet;
  const aside = Math.acos((reach ** 2 + toFillet ** 2 - (lugRadius + fillet) ** 2) / (2 * reach * toFillet));
  return belt(
    angles.flatMap((angle) => [
      { centre: polar(toFillet, angle - aside), radius: -fillet },
      { centre: polar(reach, angle), radius: lugRadius },
      { centre: polar(toFillet, angle + aside), radius: -fillet },
      { centre: ORIGIN, radius },
    ]),
  );
}

/** The opening between a hub, a rim and two spokes, which lie along +x and +y. */
export function quadrantWindow(hub: number, rim: number, spokeWidth: number, fillet: number): Outline {
  const offset = spokeWidth / 2 + fillet;
  const [inner, outer] = [hub + fillet, rim - fillet].map((reach) => Math.sqrt(reach ** 2 - offset ** 2));
  return belt([
    { centre: [inner, offset], radius: fillet },
    { centre: [outer, offset], radius: fillet },
    { centre: ORIGIN, radius: rim },
    { centre: [offset, outer], radius: fillet },
    { centre: [offset, inner], radius: fillet },
    { centre: ORIGIN, radius: -hub },
  ]);
}

/** A circle with a keyway towards +y, whose floor or roof is at `height`. */
export function keyed(radius: number, height: number): Outline {
  const points = circle(radius);
  const top = points.length / 4;
  const [right, left] = [points[top - KEYWAY_SIDES / 2], points[top + KEYWAY_SIDES / 2]];
  return points.toSpliced(
    top - KEYWAY_SIDES / 2 + 1,
    KEYWAY_SIDES - 1,
    [right[0], height],
    [left[0], height],
  );
}

/** A keyway takes the place of this many sides of its circle. */
const KEYWAY_SIDES = 6;

export function keywayHalfWidth(radius: number): number {
  return radius * Math.sin((TURN * KEYWAY_SIDES) / 2 / sidesFor(radius));
}
