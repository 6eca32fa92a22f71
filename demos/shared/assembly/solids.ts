// Closed solids along the z axis.

import earcut from 'earcut';
import { around, type Outline, type Point, polar } from './outlines.ts';

/** Three corners a triangle, unwelded. */
export interface Solid {
  positions: number[];
}

/** A height, and the outlines and holes of the solid there. */
export type Section = readonly [z: number, ...outlines: Outline[]];

type Corner = readonly [number, number, number];

function addQuad(positions: number[], a: Corner, b: Corner, c: Corner, d: Corner): void {
  positions.push(...a, ...b, ...c, ...a, ...c, ...d);
}

function sidesOf(outline: Outline): [Point, Point][] {
  return outline.map((point, i) => [point, outline[(i + 1) % outline.length]]);
}

function signedArea(outline: Outline): number {
  return sidesOf(outline).reduce((sum, [a, b]) => sum + (a[0] * b[1] - a[1] * b[0]) / 2, 0);
}

function encloses(outline: Outline, [x, y]: Point): boolean {
  const crossings = sidesOf(outline).filter(
    ([a, b]) => a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]),
  );
  return crossings.length % 2 === 1;
}

/** The outlines of the ledge between two sections: the sides of both, without those that they share. */
function ledgeBetween(below: Outline[], above: Outline[]): Outline[] {
  const sides = new Map<string, [Point, Point]>();
  const ended = below.filter((outline) => !above.includes(outline));
  const begun = above.filter((outline) => !below.includes(outline)).map((outline) => outline.toReversed());
  if (ended.length === 0 || begun.length === 0) return [...ended, ...begun];
  for (const [a, b] of [...ended, ...begun].flatMap(sidesOf)) {
    if (!sides.delete(`${b} ${a}`)) sides.set(`${a} ${b}`, [a, b]);
  }
  const successors = new Map([...sides.values()].map(([a, b]) => [`${a}`, b]));
  const outlines: Point[][] = [];
  for (const first of successors.values()) {
    const outline: Point[] = [];
    for (let point: Point | undefined = first; point && successors.has(`${point}`); ) {
      outline.push(point);
      const key: string = `${point}`;
      point = successors.get(key);
      successors.delete(key);
    }
    outlines.push(outline);
  }
  return outlines;
}

/** One of the two sections must lie within the other, so that all of the ledge faces one way. */
function addLedge(positions: number[], z: number, below: Outline[], above: Outline[]): void {
  const outlines = ledgeBetween(below, above);
  const facing = Math.sign(outlines.reduce((sum, outline) => sum + signedArea(outline), 0));
  const holes = new Set(outlines.filter((outline) => facing * signedArea(outline) < 0));
  const smallestFirst = outlines
    .filter((outline) => !holes.has(outline))
    .sort((a, b) => facing * (signedArea(a) - signedArea(b)));
  for (const outline of smallestFirst) {
    const points = [...outline];
    const holeStarts: number[] = [];
    for (const hole of holes) {
      if (!encloses(outline, hole[0])) continue;
      holes.delete(hole);
      holeStarts.push(points.length);
      points.push(...hole);
    }
    // earcut drops a point that lines up with two others, as those of a symmetric part do. A slight bend prevents it.
    const corners = earcut(
      points.flatMap(([x, y]) => [x + 1e-7 * y * y, y + 2e-7 * x * x]),
      holeStarts,
    );
    for (const corner of facing > 0 ? corners : corners.toReversed()) positions.push(...points[corner], z);
  }
}

/**
 * A solid through sections of rising z. Two at one height make a ledge. Two at different heights are joined
 * point by point, and one without outlines repeats the last.
 */
export function stacked(...sections: Section[]): Solid {
  const positions: number[] = [];
  let [lastZ] = sections[0];
  let last: Outline[] = [];
  for (const [z, ...given] of sections) {
    const outlines = given.length > 0 ? given : last;
    if (z === lastZ) addLedge(positions, z, last, outlines);
    else {
      outlines.forEach((outline, i) => {
        const lower = sidesOf(last[i]);
        sidesOf(outline).forEach(([a, b], k) => {
          addQuad(positions, [...lower[k][0], lastZ], [...lower[k][1], lastZ], [...b, z], [...a, z]);
        });
      });
    }
    [lastZ, last] = [z, outlines];
  }
  addLedge(positions, lastZ, last, []);
  return { positions };
}

/** Turns a counter-clockwise outline of (radius, z) round the z axis. */
export function revolved(profile: Outline, sides: number): Solid {
  const positions: number[] = [];
  const angles = around(sides);
  const at = ([radius, z]: Point, step: number): Corner => [...polar(radius, angles[step % sides]), z];
  for (const [a, b] of sidesOf(profile)) {
    for (let step = 0; step < sides; step++) {
      if (a[0] > 0) positions.push(...at(a, step), ...at(a, step + 1), ...at(b, step + 1));
      if (b[0] > 0) positions.push(...at(a, step), ...at(b, step + 1), ...at(b, step));
    }
  }
  return { positions };
}
