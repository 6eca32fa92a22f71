// The tree is read from the JSON. glTF-Transform would split each matrix into rotation and scale, which
// loses shear and fails on a scale of zero, and would quietly take a node from its first parent.

import { mat4d } from 'wgpu-matrix';
import { BYTES_PER_PART, beyond, limitOf } from '../limits.ts';
import type { ModelFile } from '../model-file.ts';
import { composeMatrix } from '../motion.ts';
import type { Gltf, GltfNode } from './schema.ts';

/** A node of the file at one place in the scene. */
export interface Placement {
  index: number;
  /** The number of the parent's placement, which comes earlier. A root has none. */
  parent: number | undefined;
}

export function localMatrix({ matrix, translation, rotation, scale }: GltfNode): Float64Array | undefined {
  if (matrix) return Float64Array.from(matrix);
  return translation || rotation || scale ? composeMatrix(translation, rotation, scale) : undefined;
}

/** The accessors of a node's GPU instances. It has none if this is empty. */
export function instancingOf({ extensions, mesh }: GltfNode): number[] {
  const { TRANSLATION, ROTATION, SCALE } = extensions.EXT_mesh_gpu_instancing.attributes;
  return mesh === undefined ? [] : [TRANSLATION, ROTATION, SCALE].filter((index) => index !== undefined);
}

/** Nodes that are known to form no cycle, and the default scene among them. */
export class Hierarchy {
  private readonly gltf: Gltf;
  private readonly file: ModelFile;
  /** The first parent of each node. */
  private readonly parents = new Map<number, number>();
  private readonly worldMatrices = new Map<number, Float64Array>();
  /** Of the tree under each node, the node included. */
  private readonly extents: { parts: number; depth: number }[] = [];

  constructor(gltf: Gltf, file: ModelFile) {
    this.gltf = gltf;
    this.file = file;
    for (const [index, { children, matrix }] of gltf.nodes.entries()) {
      const at = { place: `nodes[${index}]` };
      if (matrix && Math.hypot(matrix[3], matrix[7], matrix[11], matrix[15] - 1) > 1e-4) {
        throw file.report.error('the last row of the matrix is not 0, 0, 0, 1; it may be transposed', at);
      }
      if (matrix) [matrix[3], matrix[7], matrix[11], matrix[15]] = [0, 0, 0, 1];
      for (const child of children) {
        if (!this.parents.has(child)) this.parents.set(child, index);
        else file.report.warn('a child of this node has another parent too, and is drawn under each', at);
      }
      if (!this.extents[index]) this.measure(index);
    }
  }

  /** The visible nodes of the default scene, depth first. Their number is checked before any is listed. */
  async placements(loadAccessor: (index: number) => Promise<unknown>): Promise<Placement[]> {
    const { nodes, scenes, scene = 0 } = this.gltf;
    const { limits, report } = this.file;
    const listed = new Set(
      scenes[scene]?.nodes ?? [...nodes.keys()].filter((index) => !this.parents.has(index)),
    );
    const roots = [...listed].filter((index) => !this.hasAncestorIn(index, listed));
    if (roots.length < listed.size)
      report.warn('the scene lists a node together with its ancestor; drew it once');
    let parts = 0;
    for (const root of roots) {
      const at = { place: `nodes[${root}]` };
      parts += this.extents[root].parts;
      if (this.extents[root].depth > limitOf(limits, 'maxDepth'))
        throw report.error(beyond(limits, 'maxDepth'), at);
      if (parts > limitOf(limits, 'maxParts')) throw report.error(beyond(limits, 'maxParts'), at);
    }

    const reached = new Set(roots);
    for (const index of reached) {
      if (!nodes[index].extensions.KHR_node_visibility.visible) continue;
      for (const child of nodes[index].children) reached.add(child);
      for (const accessor of instancingOf(nodes[index])) await loadAccessor(accessor);
    }
    // A node that the file spells out pays for itself.
    this.file.reserve(
      'geometry',
      BYTES_PER_PART * Math.max(parts - nodes.length, 0),
      undefined,
      `its ${parts} parts ask for`,
    );

    const placements: Placement[] = [];
    const waiting = roots.toReversed().map((index): Placement => ({ index, parent: undefined }));
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const { children, extensions } = nodes[next.index];
      if (!extensions.KHR_node_visibility.visible) continue;
      const parent = placements.push(next) - 1;
      for (const index of children.toReversed()) waiting.push({ index, parent });
    }
    return placements;
  }

  /** From a node's space to the model's, through first parents. */
  worldMatrix(index: number): Float64Array {
    const chain: number[] = [];
    let above: number | undefined = index;
    for (; above !== undefined && !this.worldMatrices.has(above); above = this.parents.get(above))
      chain.push(above);
    let matrix = this.worldMatrices.get(above ?? -1) ?? mat4d.identity();
    for (const node of chain.toReversed()) {
      matrix = mat4d.multiply(matrix, localMatrix(this.gltf.nodes[node]) ?? mat4d.identity());
      this.worldMatrices.set(node, matrix);
    }
    return matrix;
  }

  private hasAncestorIn(index: number, nodes: Set<number>): boolean {
    let above = this.parents.get(index);
    for (let left = limitOf(this.file.limits, 'maxDepth'); above !== undefined && left > 0; left--) {
      if (nodes.has(above)) return true;
      above = this.parents.get(above);
    }
    return false;
  }

  private measure(root: number): void {
    const { nodes, accessors } = this.gltf;
    const path = [{ index: root, nextChild: 0 }];
    const onPath = new Set([root]);
    for (let step = path.at(-1); step; step = path.at(-1)) {
      const { children } = nodes[step.index];
      if (step.nextChild < children.length) {
        const index = children[step.nextChild++];
        if (onPath.has(index))
          throw this.file.report.error('the node contains itself: there is a cycle', {
            place: `nodes[${index}]`,
          });
        if (this.extents[index]) continue;
        onPath.add(index);
        path.push({ index, nextChild: 0 });
        continue;
      }
      const extent = { parts: 1 + (accessors[instancingOf(nodes[step.index])[0]]?.count ?? 0), depth: 1 };
      for (const child of children) {
        extent.parts += this.extents[child].parts;
        extent.depth = Math.max(extent.depth, this.extents[child].depth + 1);
      }
      this.extents[step.index] = extent;
      onPath.delete(step.index);
      path.pop();
    }
  }
}
