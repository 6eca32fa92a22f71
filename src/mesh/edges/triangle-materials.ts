import { MAX_MATERIALS } from '../attributes.ts';
import { attributesOf, cornerVertex, triangleCountOf, vertexCountOf, wordsOf } from '../cluster-table.ts';
import { ATTRIBUTE_MATERIAL } from '../layout.ts';
import type { MeshData } from '../mesh.ts';

/** Each triangle's place in the mesh's `materials`, in the order of the clusters. Undefined if all have the first. */
export function triangleMaterialsOf({
  attributes,
  materials,
  exact,
  drawnTriangleCount,
}: MeshData): Uint32Array | undefined {
  if (!(attributes & ATTRIBUTE_MATERIAL) || materials.length < 2) return undefined;
  const numbers = new Uint32Array(drawnTriangleCount);
  for (let c = 0, at = 0; c < exact.count; c++) {
    const [words, shape] = [wordsOf(exact, c), exact.shapes[c]];
    const rows = attributesOf(words, shape);
    const width = rows.length / vertexCountOf(shape);
    for (let t = 0; t < triangleCountOf(shape); t++) {
      numbers[at++] = rows[width * cornerVertex(words[t], 0)] % MAX_MATERIALS;
    }
  }
  return numbers;
}
