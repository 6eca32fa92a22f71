import cluster from '../../shaders/shared/cluster.wgsl';
import type { ClusterTable, MeshLevels } from '../geometry/mesh.ts';
import { StructArray, type StructValues } from './struct.ts';

const { MAX_CLUSTER_TRIANGLES, SHAPE_LEVEL_SHIFT } = cluster.constants;
const NO_PARENT_ERROR = 3e38;

/** Clusters whose words are on the GPU. */
export interface PlacedClusters {
  table: ClusterTable;
  addresses: Uint32Array;
}

/** A run of `Cluster` structs, of which an object offers some as candidates. */
export interface ClusterHeaders {
  count: number;
  encode(): ArrayBuffer;
  sourceTriangle(header: number, triangle: number): number;
}

function four(values: Float32Array, index: number): Float32Array {
  return values.subarray(4 * index, 4 * index + 4);
}

function headers(
  count: number,
  clusterOf: (header: number) => [PlacedClusters, number],
  levelValues: (header: number, shape: number) => StructValues,
): ClusterHeaders {
  return {
    count,
    encode() {
      const structs = new StructArray(cluster.structs.Cluster, count);
      for (let header = 0; header < count; header++) {
        const [{ table, addresses }, i] = clusterOf(header);
        const cone = four(table.cones, i);
        const bounds = {
          boundingSphere: four(table.spheres, i),
          coneAxis: cone.subarray(0, 3),
          coneCosine: cone[3],
        };
        structs.set(bounds, header).set({ address: addresses[i] }, header);
        structs.set(levelValues(header, table.shapes[i]), header);
      }
      return structs.bytes;
    },
    sourceTriangle(header, triangle) {
      const [{ table }, i] = clusterOf(header);
      return table.sourceTriangles[i * MAX_CLUSTER_TRIANGLES + triangle];
    },
  };
}

export function exactHeaders(exact: PlacedClusters): ClusterHeaders {
  return headers(
    exact.table.count,
    (header) => [exact, header],
    (_, shape) => ({ shape, parentError: NO_PARENT_ERROR }),
  );
}

/** The exact clusters are among these too, with the same words. */
export function levelHeaders(
  exact: PlacedClusters,
  coarse: PlacedClusters,
  levels: MeshLevels,
): ClusterHeaders {
  return headers(
    levels.clusters.length,
    (header) => {
      const number = levels.clusters[header];
      return number < exact.table.count ? [exact, number] : [coarse, number - exact.table.count];
    },
    (header, shape) => ({
      shape: shape + levels.depths[header] * 2 ** SHAPE_LEVEL_SHIFT,
      ownSphere: four(levels.ownSpheres, header),
      parentSphere: four(levels.parentSpheres, header),
      ownError: levels.ownErrors[header],
      parentError: levels.parentErrors[header],
    }),
  );
}
