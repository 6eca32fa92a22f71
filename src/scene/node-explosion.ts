// An exploded view is measured on the assembled parts, hidden ones too: hiding a part moves no other.

import { type Bounds, emptyBounds } from '../viewing/bounds.ts';
import { compose, IDENTITY, includeImage, type Transform } from './node-transform.ts';
import { nextBeside } from './node-tree.ts';
import type { SceneNode } from './scene-node.ts';

/** Fills in `assembledBox` for each node with children under `top`, from the bottom up. */
function measureAssemblies(top: SceneNode): void {
  const unmeasured: SceneNode[] = [];
  for (let node: SceneNode | undefined = top; node; ) {
    const child: SceneNode | undefined = node.assembledBox ? undefined : node.firstChild;
    if (child) unmeasured.push(node);
    node = child ?? nextBeside(node, top);
  }
  for (const node of unmeasured.reverse()) {
    const box = node.mesh?.bounds ?? emptyBounds();
    for (let child = node.firstChild; child; child = child.next) {
      includeImage(box, assembledBox(child), child.local);
    }
    node.assembledBox = box;
  }
}

/** Round the node and its descendants, in its own coordinates. */
function assembledBox(node: SceneNode): Bounds {
  if (node.firstChild && !node.assembledBox) measureAssemblies(node);
  return node.assembledBox ?? node.mesh?.geometry.bounds ?? emptyBounds();
}

/** From the part's coordinates to its assembly's, once it has moved away from the assembly's centre. */
export function explodedTransform(part: SceneNode, assembly: SceneNode, factor: number): Transform {
  const whole = assembledBox(assembly);
  const own = emptyBounds();
  includeImage(own, assembledBox(part), part.local);
  const shift = [0, 1, 2].map(
    (axis) => (factor * (own.min[axis] - whole.min[axis] + (own.max[axis] - whole.max[axis]))) / 2,
  );
  // A part without geometry has no centre.
  if (!shift.every(Number.isFinite)) return part.local;
  return compose(IDENTITY.toSpliced(12, 3, ...shift), part.local);
}
