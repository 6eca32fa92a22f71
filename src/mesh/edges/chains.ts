import { cornersByVertex } from '../normals.ts';

/** Segments in order along paths. Place 2s + k is end k of segment s. */
export interface Chains {
  /** Chain c has the steps from `starts[c]` up to `starts[c + 1]`. */
  starts: Uint32Array;
  /** The place at which each step enters its segment. It leaves at `place ^ 1`. */
  steps: Uint32Array;
}

/**
 * Joins segments, given by two vertices each, into as few chains as pairing them off at each vertex allows.
 * Where more than two meet, `pairOff` may reorder their places: the first is joined to the second, and so on.
 */
export function joinIntoChains(
  ends: Uint32Array,
  vertexCount: number,
  pairOff: (places: Uint32Array) => void,
): Chains {
  const { starts: vertexStarts, corners: places } = cornersByVertex(ends, vertexCount);
  const partners = new Int32Array(ends.length).fill(-1);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const start = vertexStarts[vertex];
    const end = vertexStarts[vertex + 1];
    if (end - start > 2) pairOff(places.subarray(start, end));
    for (let i = start; i + 1 < end; i += 2) {
      partners[places[i]] = places[i + 1];
      partners[places[i + 1]] = places[i];
    }
  }

  const steps = new Uint32Array(ends.length / 2);
  const isTaken = new Uint8Array(steps.length);
  const starts = [0];
  let count = 0;
  const follow = (first: number): void => {
    if (isTaken[first >> 1]) return;
    for (let place = first; place >= 0 && !isTaken[place >> 1]; place = partners[place ^ 1]) {
      isTaken[place >> 1] = 1;
      steps[count++] = place;
    }
    starts.push(count);
  };
  for (let place = 0; place < ends.length; place++) if (partners[place] < 0) follow(place);
  // What is left are loops.
  for (let place = 0; place < ends.length; place += 2) follow(place);
  return { starts: new Uint32Array(starts), steps };
}

/** Each place is compared with this many others at most, which bounds the work at a hub. */
const MAX_CANDIDATES = 16;

/** A `pairOff` that joins the straightest pairs first. `points` has `width` coordinates a vertex. */
export function straightestFirst(
  ends: Uint32Array,
  points: ArrayLike<number>,
  width: number,
): (places: Uint32Array) => void {
  const cosineBetween = (a: number, b: number): number => {
    let dot = 0;
    let aSquared = 0;
    let bSquared = 0;
    for (let axis = 0; axis < width; axis++) {
      const alongA = points[width * ends[a ^ 1] + axis] - points[width * ends[a] + axis];
      const alongB = points[width * ends[b ^ 1] + axis] - points[width * ends[b] + axis];
      dot += alongA * alongB;
      aSquared += alongA * alongA;
      bSquared += alongB * alongB;
    }
    return dot / Math.sqrt(aSquared * bSquared);
  };
  const swap = (places: Uint32Array, i: number, j: number): void => {
    const place = places[i];
    places[i] = places[j];
    places[j] = place;
  };
  return (places) => {
    for (let first = 0; first + 2 < places.length; first += 2) {
      const end = Math.min(places.length, first + MAX_CANDIDATES);
      let least = Infinity;
      let bestI = first;
      let bestJ = first + 1;
      for (let i = first; i < end; i++) {
        for (let j = i + 1; j < end; j++) {
          const cosine = cosineBetween(places[i], places[j]);
          if (!(cosine < least)) continue;
          least = cosine;
          bestI = i;
          bestJ = j;
        }
      }
      swap(places, first, bestI);
      swap(places, first + 1, bestJ);
    }
  };
}
