import { MeshoptClusterizer } from 'meshoptimizer/clusterizer';
import { createMesh } from 'zmin';
import { spreadOf } from '../statistics.ts';
import { judged, millisecondsOf, type Study } from '../study.ts';

const ROUNDS = 3;
const MAX_RATIO = 6;
/** Vertices, triangles and cone weight, as zmin asks for them. */
const MESHLET_SHAPE = [128, 128, 0.5] as const;

export const build: Study = {
  name: 'build',
  async run({ assets }) {
    const { positions, indices } = await assets.dragon();
    await MeshoptClusterizer.ready;
    const [meshlets, meshes]: number[][] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      meshlets.push(
        await millisecondsOf(() => MeshoptClusterizer.buildMeshlets(indices, positions, 3, ...MESHLET_SHAPE)),
      );
      meshes.push(await millisecondsOf(() => createMesh({ positions, indices })));
    }
    const [baseline, whole] = [meshlets, meshes].map((times) => spreadOf(times).median);
    return {
      title: 'Build',
      note: `Milliseconds for the dragon, as medians of ${ROUNDS} turns. createMesh welds it, and builds its clusters and all levels.`,
      head: ['createMesh', 'One buildMeshlets', 'Ratio', 'Goal'],
      rows: [[whole.toFixed(0), baseline.toFixed(0), ...judged(whole / baseline, MAX_RATIO)]],
    };
  },
};
