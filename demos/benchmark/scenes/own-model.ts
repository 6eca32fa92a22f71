import { mat4d, vec3d } from 'wgpu-matrix';
import { type ContentsNode, type ModelContents, readModel, ZminError } from 'zmin';
import { fitToUnitSphere } from '../assets.ts';
import type { BenchmarkScene, Geometry } from '../scene.ts';
import { assemblyOf } from './assembly.ts';

/** All of a model's triangles as one plain mesh, which is what every contender can draw alike. */
export function flattened({ meshes, root }: ModelContents): Geometry {
  const points: number[] = [];
  const corners: number[] = [];
  const visit = (node: ContentsNode, above: Float64Array): void => {
    const transform = node.transform ? mat4d.multiply(above, node.transform) : above;
    for (const child of node.children) visit(child, transform);
    if (node.mesh === undefined) return;
    const { positions, indices, lines, points: dots } = meshes[node.mesh];
    const count = indices?.length ?? (lines || dots ? 0 : positions.length / 3);
    const order = mat4d.determinant(transform) < 0 ? [0, 2, 1] : [0, 1, 2];
    for (let i = 0; i < count; i++) {
      const corner = i - (i % 3) + order[i % 3];
      corners.push(points.length / 3 + (indices?.[corner] ?? corner));
    }
    for (let at = 0; at < positions.length; at += 3) {
      points.push(...vec3d.transformMat4([positions[at], positions[at + 1], positions[at + 2]], transform));
    }
  };
  visit(root, mat4d.identity());
  if (corners.length === 0) throw new ZminError('file', 'the model has no triangles to measure');
  return { positions: fitToUnitSphere(points), indices: Uint32Array.from(corners), levelsOfDetail: false };
}

/** A user's model, under its own name, as the assembly is seen. */
export async function ownModelScene(files: File[]): Promise<BenchmarkScene> {
  const geometry = flattened(await readModel(files));
  return assemblyOf(files.map((file) => file.name).join(', '), () => geometry);
}
