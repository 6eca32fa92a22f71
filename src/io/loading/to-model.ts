import type { Mesh } from '../../mesh/mesh.ts';
import { offersOf } from '../choices.ts';
import type { Model, ModelNode } from '../model.ts';
import { type ContentsNode, fittingsOf, type ModelContents, nodesOf } from '../model-contents.ts';
import { toModelCamera } from './model-camera.ts';

function treeOf(root: ContentsNode, meshes: Mesh[]): ModelNode {
  const path: (ModelNode & { children: ModelNode[] })[] = [];
  for (const { node, depth } of nodesOf(root)) {
    const { name, transform, mesh } = node;
    path[depth] = {
      name,
      transform,
      mesh: mesh === undefined ? undefined : meshes[mesh],
      children: [],
      ...fittingsOf(node),
    };
    path[depth - 1]?.children.push(path[depth]);
  }
  return path[0];
}

/** With the meshes that have been made of its own, in their order. */
export function modelOf(contents: Omit<ModelContents, 'meshes'>, meshes: Mesh[]): Model {
  const { name, cameras, warnings } = contents;
  const root = { ...treeOf(contents.root, meshes), name };
  const mesh = root.children.length === 0 ? root.mesh : undefined;
  return { name, root, mesh, cameras: cameras.map(toModelCamera), warnings, ...offersOf(contents) };
}
