import { badArgument, describe, finiteNumbers } from '../arguments.ts';
import { Mesh } from '../mesh/mesh.ts';
import type { Camera } from '../viewing/camera.ts';
import type { Offers } from './choices.ts';
import { type Fittings, fittingsOf } from './model-contents.ts';

/** A part of a model. One that is listed under several parents is instanced under each. */
export interface ModelNode extends Fittings {
  readonly name: string;
  /** From this part's coordinates to its parent's, column-major. Default: the identity. */
  readonly transform?: ArrayLike<number>;
  readonly mesh?: Mesh;
  readonly children: readonly ModelNode[];
}

/**
 * A camera of the file, in the model's coordinates.
 *
 * @example
 * renderer.render(scene, { camera: model.cameras[0].forAspect(canvas.width / canvas.height) });
 */
export interface ModelCamera extends Camera {
  readonly name: string;
  /** The width over height that `projection` is for: the file's, or else 16/9. */
  readonly aspect: number;
  readonly view: Float64Array;
  readonly projection: Float64Array;
  /** The same camera for a picture of another aspect. It sees as much from top to bottom. */
  forAspect(aspect: number): Camera;
}

/** What `loadModel` made of a file: a tree of parts, of which each `add` makes new nodes. */
export interface Model extends Offers {
  readonly name: string;
  readonly root: ModelNode;
  /** The root's mesh, if the root has no children. */
  readonly mesh: Mesh | undefined;
  readonly cameras: readonly ModelCamera[];
  /** What was odd about the file, or left out of it. */
  readonly warnings: readonly string[];
}

/** A checked copy of a `ModelNode`. */
export interface Part {
  name: string;
  transform: number[] | undefined;
  mesh: Mesh | undefined;
  fittings: Fittings | undefined;
  /** The root's is 0. */
  depth: number;
}

function checkedPart(node: ModelNode, depth: number): Part {
  if (typeof node?.name !== 'string' || !Array.isArray(node.children)) {
    throw badArgument(
      `each part of a model must have a name and an array of children, unlike ${describe(node)}`,
    );
  }
  const { name, mesh, transform } = node;
  if (mesh !== undefined && !(mesh instanceof Mesh)) {
    throw badArgument(
      `the mesh of part ${describe(name)} must be what createMesh made, not ${describe(mesh)}`,
    );
  }
  const copy =
    transform === undefined ? undefined : finiteNumbers(transform, 16, `${describe(name)}.transform`);
  return { name, transform: copy, mesh, fittings: fittingsOf(node), depth };
}

/** Depth first, each part before its children. */
export function partsOf(root: ModelNode): Part[] {
  const parts = [checkedPart(root, 0)];
  const path = [{ node: root, nextChild: 0 }];
  const onPath = new Set([root]);
  for (let step = path.at(-1); step; step = path.at(-1)) {
    if (step.nextChild === step.node.children.length) {
      onPath.delete(step.node);
      path.pop();
      continue;
    }
    const node = step.node.children[step.nextChild++];
    if (onPath.has(node)) throw badArgument(`part ${describe(node.name)} of the model contains itself`);
    parts.push(checkedPart(node, path.length));
    onPath.add(node);
    path.push({ node, nextChild: 0 });
  }
  return parts;
}
