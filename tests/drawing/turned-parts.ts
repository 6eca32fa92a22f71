import earcut from 'earcut';

/** Counter-clockwise. `radius` may depend on the number of the corner. */
export const ring = (radius, sides, turn = 0) =>
  Array.from({ length: sides }, (_, i) => {
    const [reach, angle] = [
      typeof radius === 'number' ? radius : radius(i),
      turn + (2 * Math.PI * i) / sides,
    ];
    return [reach * Math.cos(angle), reach * Math.sin(angle)];
  });

/** An outline with a hole, from one z to another. The triangles of its outer wall come first. */
export function tube(outline, hole, back, front) {
  const points = [...outline, ...hole.toReversed()];
  const count = points.length;
  const wall = (first, length) =>
    Array.from({ length }, (_, i) => {
      const [a, b] = [first + i, first + ((i + 1) % length)];
      return [a, b, count + b, a, count + b, count + a];
    }).flat();
  const face = earcut(points.flat(), [outline.length]);
  return {
    positions: [back, front].flatMap((z) => points.flatMap((point) => [...point, z])),
    indices: [
      ...wall(0, outline.length),
      ...wall(outline.length, hole.length),
      ...face.toReversed(),
      ...face.map((corner) => count + corner),
    ],
  };
}
