// A ray is where two planes meet. Planes can be carried back into a mesh's coordinates through any transform,
// even one with no inverse, and there the two give each vertex a place in a picture taken along the ray.

import { vec3d } from 'wgpu-matrix';
import { ascending, finite } from '../arguments.ts';
import { cornerVertex } from '../mesh/cluster.ts';
import { searchSurface } from '../mesh/cluster-search.ts';
import { type Clusters, clusterTriangles, cornersOf } from '../mesh/geometry.ts';
import { CLUSTER_CUT_OUT, CLUSTER_SINGLE_SIDED } from '../mesh/layout.ts';
import { checkOptions, otherRenderNames } from '../option-names.ts';
import { checked, namesOf } from '../option-table.ts';
import { isEmpty, rangeOver } from '../viewing/bounds.ts';
import { CLIP_OPTIONS, type ClipOptions } from '../viewing/clip-options.ts';
import { directionFrom, mixed, pointFrom, rowTimes, type Vector3, type Vector4 } from '../viewing/matrix.ts';
import { axesAcross, type Ray } from '../viewing/ray.ts';
import { type CapHit, capsAlong } from './cap-at.ts';
import { isCutOut } from './cut-outs.ts';
import { isMirroring } from './node-transform.ts';
import type { ObjectState } from './object-slots.ts';
import type { ObjectNode } from './scene-node.ts';
import type { SlotBox } from './slot-boxes.ts';
import { type SurfacePoint, surfaceOfCorners } from './surface-at.ts';

/** The options that it shares with `render` mean the same, as seen along the ray. It ignores the others. */
export interface RaycastOptions extends ClipOptions {
  /** Hits before this distance do not count. Default: 0. */
  near?: number;
  /** Nor do those beyond this one. Default: `Infinity`. */
  far?: number;
  /** As in `render`: with either fill, a ray stops at the cut face of a closed solid. Default: false. */
  cap?: false | 'color' | 'hatched';
  /** Leaves out the objects for which it gives false. */
  filter?: (object: ObjectNode) => boolean;
}

/** The first surface that a ray meets. */
export interface RaycastHit extends SurfacePoint {
  object: ObjectNode;
  /** As in `readIds`. */
  objectId: number;
  /** The triangle's number in the source of the object's mesh. It is -1 on a cap, and may be for a baked mesh until `loadExact`. */
  triangle: number;
  /** From the ray's origin, in the units of the world. */
  distance: number;
}

type SearchObjects = (passes: (box: SlotBox) => boolean, visit: (object: ObjectNode) => void) => void;

/** The ray's two planes, the distance along it, and w: as functions of a mesh's stored positions. */
type RayPlanes = [u: Vector4, v: Vector4, along: Vector4, w: Vector4];

interface Candidate {
  object: ObjectNode;
  planes: RayPlanes;
  /** No hit on it is nearer. */
  leastDistance: number;
}

interface Found {
  object: ObjectNode;
  clusters: Clusters;
  cluster: number;
  place: number;
  triangle: number;
}

const OPTION_NAMES = ['near', 'far', 'cap', 'filter', ...namesOf(CLIP_OPTIONS)] as const;
const IGNORED_NAMES = otherRenderNames(OPTION_NAMES);

/** Bounds are widened by this share, for the rounding of positions to f32. */
const SLACK = 1e-5;

function valueAt(plane: Vector4, points: ArrayLike<number>, at: number): number {
  return plane[0] * points[at] + plane[1] * points[at + 1] + plane[2] * points[at + 2] + plane[3];
}

/** How much a plane's value may differ over a sphere from that at its centre. */
function spread(plane: Vector4, spheres: ArrayLike<number>, at: number): number {
  return (1 + SLACK) * spheres[at + 3] * Math.sqrt(plane[0] ** 2 + plane[1] ** 2 + plane[2] ** 2);
}

/** The least distance of a hit in a sphere: `Infinity` if there is none beyond `near`. */
function leastDistanceIn(
  [u, v, along, w]: RayPlanes,
  spheres: ArrayLike<number>,
  at: number,
  near: number,
): number {
  if (Math.abs(valueAt(u, spheres, at)) > spread(u, spheres, at)) return Infinity;
  if (Math.abs(valueAt(v, spheres, at)) > spread(v, spheres, at)) return Infinity;
  if (w[0] !== 0 || w[1] !== 0 || w[2] !== 0 || w[3] <= 0) return near;
  const [middle, reach] = [valueAt(along, spheres, at) / w[3], spread(along, spheres, at) / w[3]];
  return middle + reach < near ? Infinity : middle - reach;
}

class Raycast {
  readonly #ray: Ray;
  readonly #worldPlanes: RayPlanes;
  readonly #near: number;
  readonly #clipPlanes: Vector4[];
  readonly #cutaway: Vector4[];
  readonly #hitsCounterClockwise: boolean;
  readonly #hitsClockwise: boolean;
  /** The only side on which a single-sided material is hit, unless `cull` has the say. */
  readonly #singleSide: 'counter-clockwise' | 'clockwise' | undefined;
  readonly #hasCaps: boolean;
  #cap: (CapHit & { object: ObjectNode }) | undefined;
  #distance: number;
  #found: Found | undefined;

  constructor(ray: Ray, options: RaycastOptions) {
    const { near = 0, far = Infinity } = options;
    const { cull, frontFace, clipPlanes = [], cutaway = [] } = checked(CLIP_OPTIONS, options);
    const { origin, direction } = ray;
    this.#ray = ray;
    const through = (normal: Vector3): Vector4 => [...normal, -vec3d.dot(normal, origin)];
    this.#worldPlanes = [...[...axesAcross(direction), direction].map(through), [0, 0, 0, 1]] as RayPlanes;
    ascending(finite(near, 'near'), far === Infinity ? far : finite(far, 'far'), 'near', 'far');
    [this.#near, this.#distance] = [near, far];
    [this.#clipPlanes, this.#cutaway] = [clipPlanes, cutaway];
    this.#singleSide = cull ? undefined : frontFace;
    this.#hasCaps = Boolean(options.cap);
    const hits = ['front', 'back'].map((side) => cull !== side && cull !== 'both');
    if (frontFace === 'clockwise') hits.reverse();
    [this.#hitsCounterClockwise, this.#hitsClockwise] = hits;
  }

  run(searchObjects: SearchObjects, filter: RaycastOptions['filter']): RaycastHit | undefined {
    const candidates: Candidate[] = [];
    searchObjects(
      (box) => this.#mayMeet(box),
      (object) => {
        const candidate = object.state && this.#candidateOf(object, object.state);
        if (candidate && (filter?.(object) ?? true)) candidates.push(candidate);
      },
    );
    for (const candidate of candidates.sort((a, b) => a.leastDistance - b.leastDistance)) {
      if (candidate.leastDistance <= this.#distance) this.#castAtObject(candidate);
    }
    if (this.#cap && (!this.#found || this.#cap.distance < this.#distance)) {
      const { object, distance, plane } = this.#cap;
      const point = mixed(this.#ray.origin, 1, this.#ray.direction, distance);
      const normal = plane.slice(0, 3).map((value) => 0 - value) as Vector3;
      return { object, objectId: object.id, triangle: -1, distance, barycentrics: [0, 0, 0], point, normal };
    }
    if (!this.#found) return undefined;
    const { object, clusters, cluster, place, triangle } = this.#found;
    const { offset } = object.mesh.geometry;
    const surface = surfaceOfCorners(cornersOf(clusters, cluster, place, offset), object.world, this.#ray);
    return { object, objectId: object.id, triangle, distance: this.#distance, ...surface };
  }

  #mayMeet(box: SlotBox): boolean {
    if (!box.isWhole) return true;
    if (isEmpty(box)) return false;
    const slack = SLACK * vec3d.distance(box.min, box.max);
    const reaches = (plane: number, from: number, to: number): boolean => {
      const [least, greatest] = rangeOver(box, this.#worldPlanes[plane]);
      return least - slack <= to && greatest + slack >= from;
    };
    return reaches(0, 0, 0) && reaches(1, 0, 0) && reaches(2, this.#near, this.#distance);
  }

  #candidateOf(object: ObjectNode, { mesh: { geometry }, transform }: ObjectState): Candidate | undefined {
    const inMesh = (worldPlane: Vector4): Vector4 => {
      const plane = rowTimes(worldPlane, transform);
      plane[3] = valueAt(plane, geometry.offset, 0);
      return plane;
    };
    const planes = this.#worldPlanes.map(inMesh) as RayPlanes;
    const leastDistance = leastDistanceIn(planes, geometry.sphere, 0, this.#near);
    return leastDistance < Infinity ? { object, planes, leastDistance } : undefined;
  }

  #castAtObject(candidate: Candidate): void {
    const isMirrored = isMirroring(candidate.object.world);
    if (this.#hasCaps) this.#castAtCaps(candidate);
    searchSurface(
      candidate.object.mesh.geometry,
      (spheres, at) =>
        leastDistanceIn(candidate.planes, spheres, at, this.#near) <=
        Math.min(this.#distance, Number.MAX_VALUE),
      (clusters, cluster) => this.#castAtCluster(candidate, clusters, cluster, isMirrored),
    );
  }

  #castAtCaps({ object, planes }: Candidate): void {
    const knives = { clipPlanes: this.#clipPlanes, cutaway: this.#cutaway };
    for (const cap of capsAlong(this.#ray, planes.slice(0, 2), object.state as ObjectState, knives)) {
      const rival = this.#cap;
      const isAhead =
        !rival || (cap.distance - rival.distance || cap.area - rival.area || object.id - rival.object.id) < 0;
      if (isAhead && cap.distance >= this.#near && cap.distance <= this.#distance)
        this.#cap = { ...cap, object };
    }
  }

  #castAtCluster(
    { object, planes }: Candidate,
    clusters: Clusters,
    cluster: number,
    isMirrored: boolean,
  ): void {
    const { positions, triangleWords } = clusterTriangles(clusters, cluster);
    const sourceTriangles = clusters.sourceTrianglesOf(cluster);
    const [u, v, along, w] = planes;
    const descriptor = clusters.descriptorOf(cluster);
    const side = descriptor & CLUSTER_SINGLE_SIDED ? this.#singleSide : undefined;
    const hitsCounterClockwise = this.#hitsCounterClockwise && side !== 'clockwise';
    const hitsClockwise = this.#hitsClockwise && side !== 'counter-clockwise';
    // Neighbours get the same number for a shared edge but for its sign, so no ray slips between them.
    const sideOf = (from: number, to: number): number =>
      valueAt(u, positions, from) * valueAt(v, positions, to) -
      valueAt(v, positions, from) * valueAt(u, positions, to);

    for (let place = 0; place < triangleWords.length; place++) {
      const a = 3 * cornerVertex(triangleWords[place], 0);
      const b = 3 * cornerVertex(triangleWords[place], 1);
      const c = 3 * cornerVertex(triangleWords[place], 2);
      const weightA = sideOf(b, c);
      const weightB = sideOf(c, a);
      const weightC = sideOf(a, b);
      if (Math.min(weightA, weightB, weightC) < 0 && Math.max(weightA, weightB, weightC) > 0) continue;

      const sum = weightA + weightB + weightC;
      if (sum === 0 || !(sum < 0 !== isMirrored ? hitsCounterClockwise : hitsClockwise)) continue;
      const weights = [weightA / sum, weightB / sum, weightC / sum];
      if (
        descriptor & CLUSTER_CUT_OUT &&
        isCutOut(object.mesh.geometry, { clusters, c: cluster, t: place }, weights)
      )
        continue;
      const [alongAtHit, wAtHit] = [along, w].map((plane) => {
        const [atA, atB, atC] = [a, b, c].map((corner) => valueAt(plane, positions, corner));
        return atA + (weightB * (atB - atA) + weightC * (atC - atA)) / sum;
      });
      if (wAtHit > 0)
        this.#offer(alongAtHit / wAtHit, {
          object,
          clusters,
          cluster,
          place,
          triangle: sourceTriangles[place] | 0,
        });
    }
  }

  #offer(distance: number, hit: Found): void {
    if (distance < this.#near || distance > this.#distance) return;
    const rival = distance === this.#distance && this.#found;
    if (rival && (rival.object.id - hit.object.id || rival.triangle - hit.triangle) < 0) return;
    const point = mixed(this.#ray.origin, 1, this.#ray.direction, distance);
    const removes = (plane: Vector4): boolean => valueAt(plane, point, 0) < 0;
    if (this.#clipPlanes.some(removes) || (this.#cutaway.length > 0 && this.#cutaway.every(removes))) return;
    [this.#distance, this.#found] = [distance, hit];
  }
}

export function raycast(
  searchObjects: SearchObjects,
  ray: Record<keyof Ray, ArrayLike<number>>,
  options: RaycastOptions,
): RaycastHit | undefined {
  checkOptions(options, OPTION_NAMES, 'raycast', IGNORED_NAMES);
  const origin = pointFrom(ray?.origin, 'ray.origin');
  const direction = directionFrom(ray.direction, 'ray.direction');
  return new Raycast({ origin, direction }, options).run(searchObjects, options.filter);
}
