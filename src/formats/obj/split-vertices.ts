import type { PolygonMesh } from '../polygon-list.ts';

/** Marks a corner that has no normal. */
export const NO_NORMAL = 0xffffffff;

/**
 * OBJ numbers positions and normals apart, and a GPU wants one index: makes a vertex of each pair
 * in use, in the order of the positions. Grouping corners by position takes linear time with no
 * hash table, however many normals meet at one position.
 */
export function splitVertices(
  mesh: PolygonMesh,
  fileNormals: Float32Array,
  cornerNormals: Uint32Array,
): PolygonMesh {
  const { corners, sizes } = mesh.polygons;
  const { firstCorner, nextCorner } = linkCornersByPosition(corners, mesh.positions.length / 3);
  const normalCount = fileNormals.length / 3;

  const cornerVertices = new Uint32Array(corners.length);
  // The last vertex made with each normal, and in the extra place with none.
  const latestVertex = new Int32Array(normalCount + 1).fill(-1);
  let vertexCount = 0;
  for (const first of firstCorner) {
    const firstVertexHere = vertexCount;
    for (let corner = first; corner >= 0; corner = nextCorner[corner]) {
      const normal = Math.min(cornerNormals[corner], normalCount);
      if (latestVertex[normal] < firstVertexHere) latestVertex[normal] = vertexCount++;
      cornerVertices[corner] = latestVertex[normal];
    }
  }

  const positions = new Float64Array(3 * vertexCount);
  const normals = new Float32Array(3 * vertexCount);
  for (let corner = 0; corner < corners.length; corner++) {
    const at = 3 * cornerVertices[corner];
    const normal = cornerNormals[corner];
    for (let axis = 0; axis < 3; axis++) {
      positions[at + axis] = mesh.positions[3 * corners[corner] + axis];
      if (normal !== NO_NORMAL) normals[at + axis] = fileNormals[3 * normal + axis];
    }
  }
  return { ...mesh, positions, normals, polygons: { corners: cornerVertices, sizes } };
}

/** A linked list of the corners at each position, ended by -1. */
function linkCornersByPosition(
  corners: Uint32Array,
  positionCount: number,
): { firstCorner: Int32Array; nextCorner: Int32Array } {
  const firstCorner = new Int32Array(positionCount).fill(-1);
  const nextCorner = new Int32Array(corners.length);
  for (let corner = corners.length - 1; corner >= 0; corner--) {
    nextCorner[corner] = firstCorner[corners[corner]];
    firstCorner[corners[corner]] = corner;
  }
  return { firstCorner, nextCorner };
}
