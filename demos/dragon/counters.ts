import type { FrameStats } from 'zmin';
import { element } from '../shared/page.ts';
import { counterRow } from '../shared/statistics.ts';

interface Stage {
  name: string;
  total: number;
  /** What became of the total. The last is what was left to draw. */
  fates: Record<string, number>;
}

function stagesOf({ objects, clusters, triangles }: FrameStats): Stage[] {
  const testedClusters =
    clusters.outside + clusters.facingAway + clusters.noSample + clusters.occluded + clusters.drawn;
  const testedTriangles =
    triangles.outside + triangles.facingAway + triangles.noSample + triangles.rasterized;
  return [
    {
      name: 'Objects',
      total: objects.total,
      fates: { 'out of view': objects.outside, drawn: objects.total - objects.outside },
    },
    {
      name: 'Clusters',
      total: clusters.total,
      fates: {
        'in culled objects': clusters.total - testedClusters,
        'out of view': clusters.outside,
        'facing away': clusters.facingAway,
        'between samples': clusters.noSample,
        occluded: clusters.occluded,
        drawn: clusters.drawn,
      },
    },
    {
      name: 'Triangles',
      total: triangles.total,
      fates: {
        'in culled clusters': triangles.total - testedTriangles,
        'out of view': triangles.outside,
        'facing away': triangles.facingAway,
        'between samples': triangles.noSample,
        rasterized: triangles.rasterized,
      },
    },
  ];
}

function stageRows({ name, total, fates }: Stage): HTMLElement {
  const bars = Object.entries(fates).map(([fate, count]) => {
    const bar = counterRow(fate, count);
    bar.style.setProperty('--share', `${(100 * count) / total}%`);
    return bar;
  });
  return element('tbody', {}, counterRow(name, total), ...bars);
}

export function showCounters(table: HTMLElement, stats: FrameStats): void {
  const { clipped, large } = stats.triangles;
  const footer = element('tfoot', {}, counterRow('clipped', clipped), counterRow('drawn by tiles', large));
  table.replaceChildren(...stagesOf(stats).map(stageRows), footer);
}
