import { createMesh } from 'zmin';
import { hills } from '../scenes/terrain.ts';
import { judged, millisecondsOf, type Study } from '../study.ts';

const WARM_UP_TRIANGLES = 50_000;
const TRIANGLES = [400_000, 4_000_000];
const MAX_RATIO = 13;
const MEBIBYTE = 2 ** 20;

function rowOf(name: string, [small, large]: number[]): string[] {
  return [name, small.toFixed(0), large.toFixed(0), ...judged(large / small, MAX_RATIO)];
}

export const scaling: Study = {
  name: 'scaling',
  isSlow: true,
  async run({ residentBytes }) {
    const sources = TRIANGLES.map(hills);
    // From before the warm-up, since the builds reuse the memory that it leaves free.
    const startBytes = residentBytes?.() ?? 0;
    await createMesh(hills(WARM_UP_TRIANGLES));

    const [times, peaks]: number[][] = [[], []];
    for (const source of sources) {
      let peakBytes = 0;
      const onProgress = (): void => {
        peakBytes = Math.max(peakBytes, residentBytes?.() ?? 0);
      };
      times.push(await millisecondsOf(() => createMesh(source, { onProgress })));
      peaks.push((peakBytes - startBytes) / MEBIBYTE);
    }
    return {
      title: 'Scaling',
      note: 'createMesh of a terrain, with all levels. Memory is known only in Node: the most that the process has grown, at each report of progress.',
      head: ['Cost', ...TRIANGLES.map((count) => `${count.toLocaleString('en')} triangles`), 'Ratio', 'Goal'],
      rows: [rowOf('Milliseconds', times), ...(residentBytes ? [rowOf('MiB', peaks)] : [])],
    };
  },
};
