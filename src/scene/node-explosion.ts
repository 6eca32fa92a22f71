// An exploded view is measured on the assembled parts, hidden ones too: hiding a part moves no other.

import { type Bounds, emptyBounds } from '../viewing/bounds.ts';
import { type GraphNode, nextBeside } from './graph-node.ts';
import { compose, IDENTITY, includeImage, type Transform } from './node-transform.ts';

/** Fills in `assembledBox` for each node with children under `top`, from the bottom up. */
function measureAssemblies(top: GraphNode): void {
  const unmeasured: GraphNode[] = [];
  for (let node: GraphNode | undefined = top; node; ) {
    const child: GraphNode | undefined = node.assembledBox ? undefined : node.firstChild;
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
function assembledBox(node: GraphNode): Bounds {
  if (node.firstChild && !node.assembledBox) measureAssemblies(node);
  return node.assembledBox ?? node.mesh?.geometry.bounds ?? emptyBounds();
}

/** From the part's coordinates to its assembly's, once it has moved away from the assembly's centre. */
export function explodedTransform(part: GraphNode, assembly: GraphNode, factor: number): Transform {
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
