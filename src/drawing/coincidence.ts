import { LINE_CLASSES } from '../scene/drawing-options.ts';
import { Coverage, Probe } from './coverage.ts';
import { lengthPixelsOf, RESOLUTION_PIXELS, SegmentList, type Segments } from './segments.ts';

/** Lines that meet at more than this sine cross, however short they are. */
const PARALLEL_SINE = 0.1;

/** Covers what lies along one stretch of a segment of any other. */
function coverAlong(
  coverage: Coverage,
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

  for (let i = coverage.search(probe) - 1; i >= 0; i--) {
    const at = 6 * coverage.found[i];
    const run = (ends[at + 3] - ends[at]) * alongX + (ends[at + 4] - ends[at + 1]) * alongY;
    const rise = (ends[at + 4] - ends[at + 1]) * alongX - (ends[at + 3] - ends[at]) * alongY;
    if (!(Math.abs(rise) < PARALLEL_SINE * Math.abs(run))) continue;
    const ahead = (ends[at] - x) * alongX + (ends[at + 1] - y) * alongY;
    const aside = (ends[at + 1] - y) * alongX - (ends[at] - x) * alongY;
    const first = Math.max(0, ((run > 0 ? start : end) - ahead) / run);
    const last = Math.min(1, ((run > 0 ? end : start) - ahead) / run);
    const distance = Math.max(Math.abs(aside + first * rise), Math.abs(aside + last * rise));
    if (first < last && distance < RESOLUTION_PIXELS) coverage.cover(coverage.found[i], first, last);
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

  const coverage = new Coverage(all);
  const probe = new Probe();
  return lists.map((_, i) => {
    const kept = new SegmentList();
    for (const kind of [...LINE_CLASSES, 'hatch']) {
      for (let segment = starts[i]; segment < starts[i + 1]; segment++) {
        if (all.pens[segment].kind !== kind) continue;
        coverage.retire(segment);
        coverage.forEachStretch(segment, (from, to, isRepeat) => {
          if (isRepeat) return;
          kept.addStretch(all, segment, from, to);
          coverAlong(coverage, all, probe, segment, from, to);
        });
      }
    }
    return kept.finish();
  });
}
