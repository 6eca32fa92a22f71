import { type Model, type ModelNode, type Part, partsOf } from '../../io/model.ts';
import { Mesh } from '../../mesh/mesh.ts';
import { type PackedMeshes, packMeshes, unpackMeshes } from '../../mesh/packed-meshes.ts';
import { Scene } from '../../scene/scene.ts';

/** A model as plain data, which can leave a thread and enter a page. It is flat, however deep its tree. */
export interface PlainModel {
  meshes: PackedMeshes;
  parts: (Omit<Part, 'mesh'> & { mesh?: number })[];
}

export function toPlainModel({ root }: Model): PlainModel {
  const numbers = new Map<Mesh, number>();
  const parts = partsOf(root).map(({ mesh, ...part }) => {
    if (mesh && !numbers.has(mesh)) numbers.set(mesh, numbers.size);
    return { ...part, mesh: mesh && numbers.get(mesh) };
  });
  return { meshes: packMeshes(Array.from(numbers.keys(), ({ geometry }) => geometry)), parts };
}

export function toModel({ meshes: plainMeshes, parts }: PlainModel): Model {
  const meshes = unpackMeshes(plainMeshes).map((geometry) => new Mesh(geometry));
  const path: (ModelNode & { children: ModelNode[] })[] = [];
  for (const { name, transform, mesh, depth } of parts) {
    path[depth] = { name, transform, mesh: mesh === undefined ? undefined : meshes[mesh], children: [] };
    path[depth - 1]?.children.push(path[depth]);
  }
  return { name: path[0].name, root: path[0], mesh: undefined, cameras: [], warnings: [] };
}

export function sceneOf(models: PlainModel[]): Scene {
  const scene = new Scene();
  for (const model of models) scene.add(toModel(model));
  return scene;
}
