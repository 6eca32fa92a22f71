import { Mesh, type MeshData, type MeshLevels } from '../../geometry/mesh.ts';
import { Scene } from '../../scene/scene.ts';

/** A mesh as plain data, which can leave a thread and enter a page. */
export interface PlainMesh {
  data: MeshData;
  levels?: MeshLevels;
}

export function toPlainMesh({ data, levels }: Mesh): PlainMesh {
  return { data, levels };
}

export function sceneOf(meshes: PlainMesh[]): Scene {
  const scene = new Scene();
  for (const { data, levels } of meshes) scene.add(new Mesh(data, levels));
  return scene;
}
