// What a polygon encloses, whether or not it crosses itself.

type Point = readonly number[];

export function distinct(points: readonly Point[]): Point[] {
  return points.filter(
    (point, i) =>
      points.findIndex((other) => Math.hypot(other[0] - point[0], other[1] - point[1]) < 1e-9) === i,
  );
}

function heightAt([from, to]: Point[], x: number): number {
  return from[1] + ((to[1] - from[1]) * (x - from[0])) / (to[0] - from[0]);
}

/** The area that the nonzero rule shades. It is summed over upright strips, within which no two sides cross. */
export function shadedArea(polygon: readonly Point[]): number {
  const sides = polygon
    .map((from, i) => [from, polygon[(i + 1) % polygon.length]])
    .filter(([from, to]) => from[0] !== to[0]);
  const crossings = sides.flatMap((a) =>
    sides.map((b) => {
      const [atZero, atOne] = [0, 1].map((x) => heightAt(a, x) - heightAt(b, x));
      return atZero / (atZero - atOne);
    }),
  );
  const cuts = [...polygon.map(([x]) => x), ...crossings.filter(Number.isFinite)].sort((a, b) => a - b);
  let area = 0;
  for (let i = 1; i < cuts.length; i++) {
    const x = (cuts[i - 1] + cuts[i]) / 2;
    const met = sides
      .filter(([from, to]) => from[0] < x !== to[0] < x)
      .sort((a, b) => heightAt(a, x) - heightAt(b, x));
    let winding = 0;
    for (const [k, side] of met.entries()) {
      if (winding !== 0) area += (cuts[i] - cuts[i - 1]) * (heightAt(side, x) - heightAt(met[k - 1], x));
      winding += Math.sign(side[1][0] - side[0][0]);
    }
  }
  return area;
}
