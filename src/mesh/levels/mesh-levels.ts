import { type PackedCluster, toClusterTable } from '../cluster-table.ts';
import { type MeshLevels, ROOT_ERROR } from '../mesh.ts';
import { enclosingSphere } from './error-bound.ts';
import type { ClusterLinks } from './level-cluster.ts';

/** `links` are those of the exact clusters, and then those of `coarse`. */
export function toMeshLevels(links: ClusterLinks[], coarse: PackedCluster[]): MeshLevels {
  const parentErrors = Float32Array.from(links, ({ parent }) => parent?.error ?? ROOT_ERROR);
  const clusters = Uint32Array.from(links.keys()).sort((a, b) => parentErrors[b] - parentErrors[a] || a - b);
  const roots = links.filter(({ parent }) => !parent).map(({ own }) => own.sphere);
  const levels: MeshLevels = {
    coarse: toClusterTable(coarse),
    sphere: roots.length > 0 ? enclosingSphere(roots) : [0, 0, 0, 0],
    clusters,
    depths: new Uint8Array(links.length),
    ownSpheres: new Float32Array(4 * links.length),
    ownErrors: new Float32Array(links.length),
    parentSpheres: new Float32Array(4 * links.length),
    parentErrors: Float32Array.from(clusters, (c) => parentErrors[c]),
  };
  clusters.forEach((c, entry) => {
    const { depth, own, parent = own } = links[c];
    levels.depths[entry] = depth;
    levels.ownSpheres.set(own.sphere, 4 * entry);
    levels.ownErrors[entry] = own.error;
    levels.parentSpheres.set(parent.sphere, 4 * entry);
  });
  return levels;
}
