// Fills outlines by the nonzero rule, with a sweep. They need not be linked up, and may touch, nest or cross.

export type Point2 = [number, number];

interface Side {
  low: Point2;
  high: Point2;
  winding: number;
  /** Where it meets the end of the band in hand. */
  endX: number;
  /** If a trapezoid is growing on its right: that one's other side, where it began, and when it last grew. */
  partner?: Side;
  since: number;
  band: number;
}

function xAt({ low, high }: Side, y: number): number {
  const t = (y - low[1]) / (high[1] - low[1]);
  return (1 - t) * low[0] + t * high[0];
}

/** The first place in a band where neighbours change places. */
function firstCrossing(sides: Side[], start: number, end: number): { index: number; y: number } | undefined {
  let first: { index: number; y: number } | undefined;
  for (let index = 0; index + 1 < sides.length; index++) {
    const overshoot = sides[index].endX - sides[index + 1].endX;
    if (!(overshoot > 0)) continue;
    const gap = Math.max(0, xAt(sides[index + 1], start) - xAt(sides[index], start));
    const y = Math.min(end, start + ((end - start) * gap) / (gap + overshoot));
    if (!first || y < first.y) first = { index, y };
  }
  return first;
}

/** The area inside directed segments, as trapezoids of four corners each. Each is as tall as its sides allow. */
export function trapezoidsOf(outline: readonly [Point2, Point2][]): Point2[][] {
  const waiting = outline
    .filter(([from, to]) => from[1] !== to[1])
    .map(([from, to]): Side => {
      const [low, high, winding] = from[1] < to[1] ? [from, to, 1] : [to, from, -1];
      return { low, high, winding, endX: 0, since: 0, band: 0 };
    })
    .sort((a, b) => b.low[1] - a.low[1]);
  const levels = new Float64Array(new Set(waiting.flatMap(({ low, high }) => [low[1], high[1]]))).sort();
  const trapezoids: Point2[][] = [];
  let growing: Side[] = [];
  let band = 0;

  function finish(left: Side, y: number): void {
    const { partner: right, since } = left;
    left.partner = undefined;
    if (!right || y === since) return;
    const corner = (side: Side, level: number): Point2 => [xAt(side, level), level];
    trapezoids.push([corner(left, since), corner(right, since), corner(right, y), corner(left, y)]);
  }

  function startBand(sides: Side[], y: number): void {
    const lefts: Side[] = [];
    let winding = 0;
    band++;
    for (const side of sides) {
      if (winding === 0) lefts.push(side);
      winding += side.winding;
      if (winding !== 0) continue;
      const left = lefts[lefts.length - 1];
      left.band = band;
      if (left.partner === side) continue;
      finish(left, y);
      left.partner = side;
      left.since = y;
    }
    for (const left of growing) if (left.band !== band) finish(left, y);
    growing = lefts;
  }

  let active: Side[] = [];
  levels.forEach((level, i) => {
    const end = levels[i + 1] ?? level;
    active = active.filter(({ high }) => high[1] > level);
    while (waiting.at(-1)?.low[1] === level) active.push(...waiting.splice(-1));
    for (const side of active) side.endX = xAt(side, end);
    active.sort((a, b) => xAt(a, level) - xAt(b, level) || a.endX - b.endX);
    startBand(active, level);
    // Each exchange brings the sides nearer to their order at the end, so rounding cannot make this go on.
    for (let next = firstCrossing(active, level, end); next; next = firstCrossing(active, next.y, end)) {
      active.splice(next.index, 2, active[next.index + 1], active[next.index]);
      startBand(active, next.y);
    }
  });
  return trapezoids;
}
