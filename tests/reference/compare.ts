// Holds a rendered frame to the reference.
//
// A triangle contends for a pixel if it may cover the centre and may come before every triangle that
// must cover it. The background contends if no triangle must. Every pixel has to show one of its
// contenders at a depth in that contender's range; away from edges there is only one.

import { forEachCentre, projectTriangles } from './projected-triangles.ts';
import { type ReferenceImage, renderReference } from './render.ts';
import type { ReferenceScene } from './scene.ts';
import { depthRange, EDGE_TOLERANCE_PIXELS, mayCover, mayPrecede, mustCover } from './tolerance.ts';

/** A frame to be checked, laid out like a `ReferenceImage`. */
export interface Frame {
  ids: Int32Array;
  depth: Float32Array;
}

export interface Comparison {
  /** Pixels with one contender, which had to show exactly what the reference shows. */
  compared: number;
  /** Pixels with several contenders, which had to show one of them. With `compared`, all pixels. */
  excused: number;
  /** Pixels in which the reference shows a triangle. */
  covered: number;
  /** Pixels that are wrong. */
  mismatched: number;
  /** Descriptions of the first few of those. */
  mismatches: string[];
}

const MISMATCHES_DESCRIBED = 8;

/**
 * Checks the id and the depth of every pixel. The tolerances are in tolerance.ts.
 *
 * @example
 * expect(compareWithReference(scene, { ids, depth }).mismatches).toEqual([]);
 */
export function compareWithReference(scene: ReferenceScene, frame: Frame): Comparison {
  const { width, height } = scene;
  if (frame.ids.length !== 2 * width * height || frame.depth.length !== width * height) {
    throw new RangeError(
      `${frame.ids.length} ids and ${frame.depth.length} depths do not make a ${width}x${height} frame`,
    );
  }

  const reference = renderReference(scene);
  const contest = findContenders(scene, frame.ids);
  const comparison: Comparison = { compared: 0, excused: 0, covered: 0, mismatched: 0, mismatches: [] };
  for (let pixel = 0; pixel < width * height; pixel++) {
    if (reference.ids[2 * pixel] >= 0) comparison.covered++;
    if (contest.contenders[pixel] > 1) comparison.excused++;
    else comparison.compared++;

    if (isAllowed(contest, frame, pixel)) continue;
    if (comparison.mismatched++ < MISMATCHES_DESCRIBED) {
      comparison.mismatches.push(
        `pixel (${pixel % width}, ${Math.floor(pixel / width)}) shows ${describePixel(frame, pixel)}, ` +
          `the reference ${describePixel(reference, pixel)}: ${describeFault(contest, pixel)}`,
      );
    }
  }
  return comparison;
}

interface Contest {
  /** How many contend for each pixel. */
  contenders: Uint32Array;
  /** The depth range of what the frame shows in each pixel; NaN if that is no contender. */
  least: Float64Array;
  greatest: Float64Array;
}

function findContenders(scene: ReferenceScene, shownIds: Int32Array): Contest {
  const hidingDepth = findHidingDepths(scene);
  const contenders = new Uint32Array(hidingDepth.length);
  const least = new Float64Array(hidingDepth.length).fill(Number.NaN);
  const greatest = least.slice();
  const enter = (pixel: number, object: number, triangle: number, from: number, to: number): void => {
    contenders[pixel]++;
    if (shownIds[2 * pixel] !== object || shownIds[2 * pixel + 1] !== triangle) return;
    least[pixel] = from;
    greatest[pixel] = to;
  };

  hidingDepth.forEach((depth, pixel) => {
    if (depth === Infinity) enter(pixel, -1, -1, Infinity, Infinity);
  });
  for (const projected of projectTriangles(scene, EDGE_TOLERANCE_PIXELS)) {
    forEachCentre(projected, scene.width, EDGE_TOLERANCE_PIXELS, (pixel, x, y) => {
      const range = depthRange(projected, x, y);
      if (mayPrecede(projected, range, hidingDepth[pixel]) && mayCover(projected, x, y)) {
        // Even an unbounded range leaves out Infinity, which means an empty pixel.
        const to = Math.min(range.greatest, Number.MAX_VALUE);
        enter(pixel, projected.object, projected.triangle, Math.max(range.least, -Number.MAX_VALUE), to);
      }
    });
  }
  return { contenders, least, greatest };
}

/** For each pixel, the depth beyond which every correct renderer hides a surface. */
function findHidingDepths(scene: ReferenceScene): Float64Array {
  const hidingDepth = new Float64Array(scene.width * scene.height).fill(Infinity);
  for (const projected of projectTriangles(scene, 0)) {
    forEachCentre(projected, scene.width, 0, (pixel, x, y) => {
      if (projected.leastDepth < hidingDepth[pixel] && mustCover(projected, x, y)) {
        hidingDepth[pixel] = Math.min(hidingDepth[pixel], depthRange(projected, x, y).greatest);
      }
    });
  }
  return hidingDepth;
}

function isAllowed({ least, greatest }: Contest, { depth }: Frame, pixel: number): boolean {
  return least[pixel] <= depth[pixel] && depth[pixel] <= greatest[pixel];
}

function describePixel({ ids, depth }: Frame | ReferenceImage, pixel: number): string {
  const [object, triangle] = ids.subarray(2 * pixel, 2 * pixel + 2);
  const surface = object === -1 && triangle === -1 ? 'nothing' : `object ${object} triangle ${triangle}`;
  return `${surface} at depth ${formatDepth(depth[pixel])}`;
}

function describeFault({ contenders, least, greatest }: Contest, pixel: number): string {
  if (!Number.isNaN(least[pixel])) {
    return `the depth must be from ${formatDepth(least[pixel])} to ${formatDepth(greatest[pixel])}`;
  }
  return contenders[pixel] > 1
    ? `it is none of the ${contenders[pixel]} that could win`
    : 'no edge is near enough to excuse it';
}

/** Nine digits tell any two f32 values apart. */
function formatDepth(depth: number): number {
  return Number(depth.toPrecision(9));
}
