import cluster from '../../../shaders/common/cluster.wgsl';
import { StructArray, type StructValues } from '../../gpu/struct.ts';
import type { ClusterTable, MeshLevels } from '../../mesh/mesh.ts';

const { MAX_CLUSTER_TRIANGLES, SHAPE_LEVEL_SHIFT, SHAPE_SINGLE_SIDED, SHAPE_CUT_OUT, SHAPE_SEE_THROUGH } =
  cluster.constants;
const MATERIAL_SHAPE = SHAPE_SINGLE_SIDED | SHAPE_CUT_OUT | SHAPE_SEE_THROUGH;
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

function exactValues(_: number, shape: number): StructValues {
  return { shape, parentError: NO_PARENT_ERROR };
}

/** Lines and points come first: every level has them, and they win ties with the mesh's own triangles. */
function headers(
  marks: PlacedClusters | undefined,
  surfaceCount: number,
  surfaceOf: (entry: number) => [PlacedClusters, number],
  surfaceValues: (entry: number, shape: number) => StructValues,
): ClusterHeaders {
  const markCount = marks?.table.count ?? 0;
  const count = markCount + surfaceCount;
  const clusterOf = (header: number): [PlacedClusters, number] =>
    marks && header < markCount ? [marks, header] : surfaceOf(header - markCount);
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
        structs.set(
          (header < markCount ? exactValues : surfaceValues)(header - markCount, table.shapes[i]),
          header,
        );
      }
      return structs.bytes;
    },
    sourceTriangle(header, triangle) {
      const [{ table }, i] = clusterOf(header);
      return table.sourceTriangles[i * MAX_CLUSTER_TRIANGLES + triangle];
    },
  };
}

export function exactHeaders(exact: PlacedClusters, marks: PlacedClusters | undefined): ClusterHeaders {
  return headers(marks, exact.table.count, (entry) => [exact, entry], exactValues);
}

/** The exact clusters are among these too, with the same words. */
export function levelHeaders(
  exact: PlacedClusters,
  marks: PlacedClusters | undefined,
  coarse: PlacedClusters,
  levels: MeshLevels,
): ClusterHeaders {
  // Without a material at each vertex, coarse clusters know nothing of the mesh's only one.
  const common = exact.table.shapes.reduce((flags, shape) => flags & shape, MATERIAL_SHAPE);
  return headers(
    marks,
    levels.clusters.length,
    (header) => {
      const number = levels.clusters[header];
      return number < exact.table.count ? [exact, number] : [coarse, number - exact.table.count];
    },
    (header, shape) => ({
      shape: (shape | common) + levels.depths[header] * 2 ** SHAPE_LEVEL_SHIFT,
      ownSphere: four(levels.ownSpheres, header),
      parentSphere: four(levels.parentSpheres, header),
      ownError: levels.ownErrors[header],
      parentError: levels.parentErrors[header],
    }),
  );
}
