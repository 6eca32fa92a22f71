import type { FrameStats } from 'zmin';
import { element } from '../shared/page.ts';
import { counterRow } from '../shared/statistics.ts';

/** The first row of a group is its heading, and the last is what was left to draw. */
function groupOf(counts: Record<string, number>): HTMLElement {
  const rows = Object.entries(counts).map(([label, count]) => counterRow(label, count));
  return element('tbody', {}, ...rows);
}

export function showCounters(table: HTMLElement, { objects, clusters, triangles }: FrameStats): void {
  table.replaceChildren(
    groupOf({ Objects: objects.total, 'in view': objects.total - objects.outside }),
    groupOf({
      Clusters: clusters.total,
      'at the right level': clusters.candidates - clusters.otherLevel,
      occluded: clusters.occluded,
      drawn: clusters.drawn,
    }),
    groupOf({
      Triangles: triangles.total,
      tested: triangles.outside + triangles.facingAway + triangles.noSample + triangles.rasterized,
      rasterized: triangles.rasterized,
    }),
  );
}
