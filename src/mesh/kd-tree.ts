/** A binary tree over points, in preorder: an inner node's first child follows it. */
export interface KdTree {
  /** The points' numbers, leaf by leaf. */
  order: Uint32Array;
  /** For each node, the points in it if it is a leaf, and otherwise 0. */
  sizes: Uint32Array;
  /** For a leaf, where its points start in `order`; for an inner node, its second child. */
  links: Uint32Array;
}

export function triangleCentres(positions: Float32Array, indices: Uint32Array): Float32Array {
  const centres = new Float32Array(indices.length);
  for (let at = 0; at < indices.length; at += 3) {
    const a = 3 * indices[at];
    const b = 3 * indices[at + 1];
    const c = 3 * indices[at + 2];
    centres[at] = (positions[a] + positions[b] + positions[c]) / 3;
    centres[at + 1] = (positions[a + 1] + positions[b + 1] + positions[c + 1]) / 3;
    centres[at + 2] = (positions[a + 2] + positions[b + 2] + positions[c + 2]) / 3;
  }
  return centres;
}

/** Writes the least x, y, z of a run of points to `box`, and then the greatest. */
function fitBox(points: Float32Array, start: number, end: number, box: Float64Array): void {
  for (let axis = 0; axis < 3; axis++) {
    let least = Infinity;
    let greatest = -Infinity;
    for (let at = 3 * start + axis; at < 3 * end; at += 3) {
      if (points[at] < least) least = points[at];
      if (points[at] > greatest) greatest = points[at];
    }
    box[axis] = least;
    box[3 + axis] = greatest;
  }
}

function longestAxis(box: Float64Array): number {
  const x = box[3] - box[0];
  const y = box[4] - box[1];
  const z = box[5] - box[2];
  return x >= y && x >= z ? 0 : y >= z ? 1 : 2;
}

/** Halves space until no leaf has more than `leafSize` points. Rearranges `points` into the tree's order. */
export function buildKdTree(points: Float32Array, leafSize: number): KdTree {
  const order = new Uint32Array(points.length / 3);
  for (let i = 0; i < order.length; i++) order[i] = i;
  // No leaf is empty, so there are fewer than two nodes a point.
  const sizes = new Uint32Array(2 * order.length);
  const links = new Uint32Array(2 * order.length);
  let nodeCount = 0;
  const box = new Float64Array(6);

  /** Moves the points below the box's middle to the front, and returns where the others start. */
  function partition(start: number, end: number, axis: number): number {
    const middle = (box[axis] + box[3 + axis]) / 2;
    for (let low = start, high = end - 1; ; low++, high--) {
      while (low <= high && points[3 * low + axis] < middle) low++;
      while (low <= high && !(points[3 * high + axis] < middle)) high--;
      if (low > high) return low;
      const number = order[low];
      order[low] = order[high];
      order[high] = number;
      for (let i = 0; i < 3; i++) {
        const value = points[3 * low + i];
        points[3 * low + i] = points[3 * high + i];
        points[3 * high + i] = value;
      }
    }
  }

  function addNode(start: number, end: number): void {
    const node = nodeCount++;
    links[node] = start;
    sizes[node] = end - start;
    if (end - start <= leafSize) return;

    let axis = longestAxis(box);
    let split = partition(start, end, axis);
    if (split === start || split === end) {
      // The box was inherited, and is loose. If a tight one fails too, the points coincide.
      const inherited = [box[0], box[1], box[2], box[3], box[4], box[5]];
      fitBox(points, start, end, box);
      axis = longestAxis(box);
      split = partition(start, end, axis);
      addChildren(node, start, split === start || split === end ? (start + end) >>> 1 : split, end, axis);
      for (let i = 0; i < box.length; i++) box[i] = inherited[i];
    } else {
      addChildren(node, start, split, end, axis);
    }
  }

  function addChildren(node: number, start: number, split: number, end: number, axis: number): void {
    const least = box[axis];
    const greatest = box[3 + axis];
    box[3 + axis] = (least + greatest) / 2;
    addNode(start, split);
    box[axis] = box[3 + axis];
    box[3 + axis] = greatest;
    sizes[node] = 0;
    links[node] = nodeCount;
    addNode(split, end);
    box[axis] = least;
  }

  fitBox(points, 0, order.length, box);
  if (order.length > 0) addNode(0, order.length);
  return { order, sizes: sizes.subarray(0, nodeCount), links: links.subarray(0, nodeCount) };
}

/** The points' numbers, in sets of up to `maxSize` that each lie together. Rearranges `points`. */
export function splitSpatially(points: Float32Array, maxSize: number): Uint32Array[] {
  const { order, sizes, links } = buildKdTree(points, maxSize);
  return [...sizes].flatMap((size, node) =>
    size > 0 ? [order.subarray(links[node], links[node] + size)] : [],
  );
}
