import type { Geometry, Point } from '../scene.ts';

/** A convex polygon, counter-clockwise from the front. */
export type Face = Point[];
type Span = readonly [from: number, to: number];
type Outline = (readonly [x: number, z: number])[];

/** The upright walls on an outline that runs counter-clockwise when seen from above. */
function walls(outline: Outline, [bottom, top]: Span): Face[] {
  return outline.map(([x, z], i) => {
    const [nextX, nextZ] = outline[(i + 1) % outline.length];
    return [
      [x, bottom, z],
      [nextX, bottom, nextZ],
      [nextX, top, nextZ],
      [x, top, z],
    ];
  });
}

function rectangle([left, right]: Span, [back, front]: Span): Outline {
  return [
    [left, front],
    [right, front],
    [right, back],
    [left, back],
  ];
}

/** A level rectangle that faces up. */
export function level(xs: Span, y: number, zs: Span): Face {
  return rectangle(xs, zs).map(([x, z]) => [x, y, z]);
}

export function reversed(face: Face): Face {
  return face.toReversed();
}

/** A box without its top and bottom. */
export function post(xs: Span, ys: Span, zs: Span): Face[] {
  return walls(rectangle(xs, zs), ys);
}

export function box(xs: Span, ys: Span, zs: Span): Face[] {
  return [...post(xs, ys, zs), level(xs, ys[1], zs), reversed(level(xs, ys[0], zs))];
}

/** An upright prism, open at both ends. */
export function column(x: number, ys: Span, z: number, radius: number, sides: number): Face[] {
  const angles = Array.from({ length: sides }, (_, i) => (2 * Math.PI * i) / sides);
  return walls(
    angles.map((angle) => [x + radius * Math.cos(angle), z - radius * Math.sin(angle)]),
    ys,
  );
}

export function geometryOf(faces: Face[]): Geometry {
  const indices: number[] = [];
  let first = 0;
  for (const { length } of faces) {
    for (let corner = 2; corner < length; corner++) indices.push(first, first + corner - 1, first + corner);
    first += length;
  }
  return { positions: Float32Array.from(faces.flat(2)), indices: Uint32Array.from(indices) };
}
