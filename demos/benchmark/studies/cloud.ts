import { createMesh, createRenderer, type MeshSource, type RenderOptions, Scene } from 'zmin';
import { HEIGHT, viewpointAt, WIDTH } from '../conditions.ts';
import { dragon } from '../scenes/dragon.ts';
import { spreadOf } from '../statistics.ts';
import { millisecondsOf, type Study } from '../study.ts';

const POINTS = [2_000_000, 20_000_000];
const FRAMES = 3;
const LOOKS: Pick<RenderOptions, 'lodError' | 'lodScope'>[] = [
  { lodError: 0 },
  { lodError: 1, lodScope: 'all' },
  { lodError: 2, lodScope: 'all' },
];
/** Steps by the inverse powers of the plastic number spread evenly over a square, with no rows. */
const STEPS = [0.7548776662466927, 0.5698402909980532];

/** A scan of hills, two units square. */
function cloudOf(count: number): MeshSource {
  const positions = new Float32Array(3 * count);
  for (let i = 0; i < count; i++) {
    const [x, z] = STEPS.map((step) => 2 * ((i * step) % 1) - 1);
    positions.set([x, 0.1 * Math.sin(7 * x) * Math.sin(5 * z), z], 3 * i);
  }
  return { positions, points: new Uint32Array(count).map((_, i) => i) };
}

async function rowsFor(device: GPUDevice, count: number): Promise<string[][]> {
  const [source, scene] = [cloudOf(count), new Scene()];
  const building = await millisecondsOf(async () => scene.add(await createMesh(source)));
  const renderer = await createRenderer({ device, width: WIDTH, height: HEIGHT });
  const rows: string[][] = [];
  try {
    for (const look of LOOKS) {
      const times: number[] = [];
      for (let frame = 0; frame <= FRAMES; frame++) {
        const draw = (): Promise<void> => {
          renderer.render(scene, { camera: viewpointAt(dragon, frame), ...look });
          return renderer.finished();
        };
        times.push(await millisecondsOf(draw));
      }
      const { clusters } = await renderer.stats();
      // The first frame uploads and compiles.
      const figures = [count, building, look.lodError ?? 0, clusters.drawn, spreadOf(times.slice(1)).median];
      rows.push(figures.map((figure) => Math.round(figure).toLocaleString('en')));
    }
  } finally {
    renderer.destroy();
  }
  return rows;
}

export const cloud: Study = {
  name: 'cloud',
  isSlow: true,
  async run({ device }) {
    const rows: string[][] = [];
    for (const count of POINTS) rows.push(...(await rowsFor(device, count)));
    return {
      title: 'Point clouds',
      note: `Hills of points, seen as the dragon is, with lodScope 'all'. Medians of ${FRAMES} frames.`,
      head: ['Points', 'ms to build', 'lodError', 'Clusters drawn', 'ms a frame'],
      rows,
    };
  },
};
