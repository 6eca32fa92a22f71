import { LINE_CLASSES } from '../render/options/drawing-options.ts';
import { Coverage } from './coverage.ts';
import { Probe } from './probe.ts';
import { SegmentTree } from './segment-tree.ts';
import { lengthPixelsOf, RESOLUTION_PIXELS, SegmentList, type Segments } from './segments.ts';

/** Lines that meet at more than this angle cross, however short they are. */
const PARALLEL_RADIANS = 0.02;
/** Segments are sorted by their slant as well as by their place, so that a search meets few that cross. */
const PIXELS_PER_RADIAN = 100;

/** Depth has done its work, and gives way to the angle from the horizontal. */
function putSlantsForDepths({ ends }: Segments): void {
  for (let at = 0; at < ends.length; at += 6) {
    ends[at + 2] = ends[at + 5] = Math.atan2(
      Math.abs(ends[at + 4] - ends[at + 1]),
      Math.abs(ends[at + 3] - ends[at]),
    );
  }
}

/** Covers what lies along one stretch of a segment of any other. */
function coverAlong(
  coverage: Coverage,
  tree: SegmentTree,
  segments: Segments,
  probe: Probe,
  segment: number,
  from: number,
  to: number,
): void {
  const { ends } = segments;
  const length = lengthPixelsOf(segments, segment);
  const x = ends[6 * segment];
  const y = ends[6 * segment + 1];
  const alongX = (ends[6 * segment + 3] - x) / length;
  const alongY = (ends[6 * segment + 4] - y) / length;
  const start = from * length;
  const end = to * length;
  probe.minX = x + Math.min(start * alongX, end * alongX) - RESOLUTION_PIXELS;
  probe.maxX = x + Math.max(start * alongX, end * alongX) + RESOLUTION_PIXELS;
  probe.minY = y + Math.min(start * alongY, end * alongY) - RESOLUTION_PIXELS;
  probe.maxY = y + Math.max(start * alongY, end * alongY) + RESOLUTION_PIXELS;

  probe.minZ = ends[6 * segment + 2] - PARALLEL_RADIANS;
  probe.maxZ = ends[6 * segment + 2] + PARALLEL_RADIANS;
  probe.planeCount = probe.cornerCount = 2;
  for (let side = 0; side < 2; side++) {
    const sign = 1 - 2 * side;
    probe.planes[4 * side] = -sign * alongY;
    probe.planes[4 * side + 1] = sign * alongX;
    probe.planes[4 * side + 3] = RESOLUTION_PIXELS + sign * (x * alongY - y * alongX);
    probe.corners[2 * side] = x + (side ? end : start) * alongX;
    probe.corners[2 * side + 1] = y + (side ? end : start) * alongY;
  }

  for (let i = tree.search(probe) - 1; i >= 0; i--) {
    const other = tree.found[i];
    const at = 6 * other;
    const run = (ends[at + 3] - ends[at]) * alongX + (ends[at + 4] - ends[at + 1]) * alongY;
    const rise = (ends[at + 4] - ends[at + 1]) * alongX - (ends[at + 3] - ends[at]) * alongY;
    if (!(Math.abs(rise) < PARALLEL_RADIANS * Math.abs(run))) continue;
    const ahead = (ends[at] - x) * alongX + (ends[at + 1] - y) * alongY;
    const aside = (ends[at + 1] - y) * alongX - (ends[at] - x) * alongY;
    const first = Math.max(0, ((run > 0 ? start : end) - ahead) / run);
    const last = Math.min(1, ((run > 0 ? end : start) - ahead) / run);
    const distance = Math.max(Math.abs(aside + first * rise), Math.abs(aside + last * rise));
    if (!(first < last && distance < RESOLUTION_PIXELS)) continue;
    coverage.cover(other, first, last);
    tree.shrink(other, ...coverage.openWithin(other, 0, 1));
  }
}

/** Leaves one of the lines that coincide on the page: that of the earliest list, and in it of the earliest class. */
export function withoutRepeats(lists: Segments[]): Segments[] {
  const all: Segments = {
    ends: new Float64Array(lists.reduce((sum, { ends }) => sum + ends.length, 0)),
    pens: lists.map(({ pens }) => pens).reduce((joined, pens) => joined.concat(pens)),
  };
  const starts = [0];
  lists.forEach(({ ends, pens }, i) => {
    all.ends.set(ends, 6 * starts[i]);
    starts.push(starts[i] + pens.length);
  });

  putSlantsForDepths(all);
  const coverage = new Coverage(all);
  const tree = new SegmentTree(all.ends, PIXELS_PER_RADIAN);
  const probe = new Probe();
  return lists.map((_, i) => {
    const kept = new SegmentList();
    for (const kind of [...LINE_CLASSES, 'hatch']) {
      for (let segment = starts[i]; segment < starts[i + 1]; segment++) {
        if (all.pens[segment].kind !== kind) continue;
        tree.shrink(segment, 0, 0);
        coverage.forEachStretch(segment, (from, to, isRepeat) => {
          if (isRepeat) return;
          kept.addStretch(all, segment, from, to);
          coverAlong(coverage, tree, all, probe, segment, from, to);
        });
      }
    }
    return kept.finish();
  });
}
