// Where a ray enters a solid through a face that a plane has cut.

import { mat4d, vec3d } from 'wgpu-matrix';
import { valueAt } from '../clipping/vertices.ts';
import { type Knives, regionWithin, storedBox, storedPlanes } from '../mesh/sections/region.ts';
import { sectionOf } from '../mesh/sections/section.ts';
import type { Vector4 } from '../viewing/matrix.ts';
import type { Ray } from '../viewing/ray.ts';
import type { ObjectState } from './object-slots.ts';

export interface CapHit {
  distance: number;
  plane: Vector4;
  /** Where caps overlap, the one with the least shows. */
  area: number;
}

/** `across` has the ray's two planes, in the mesh's stored coordinates. */
export function capsAlong(
  ray: Ray,
  across: Vector4[],
  { mesh, transform }: ObjectState,
  knives: Knives,
): CapHit[] {
  const { geometry } = mesh;
  const worldFromStored = mat4d.translate([...transform], geometry.offset);
  const planes = storedPlanes(geometry, worldFromStored, knives);
  const { length } = knives.clipPlanes;
  const region = regionWithin(storedBox(geometry), {
    bounds: planes.slice(0, length),
    corner: planes.slice(length),
  });
  if (!region || region.bounds.length + region.corner.length === 0) return [];

  /** Seen along the ray, it is on the same side of every side of a polygon that it passes through. */
  const isPierced = (polygon: number[][]): boolean => {
    const flat = polygon.map((point) => across.map((plane) => valueAt(plane, point)));
    const sides = flat.map(
      ([u, v], i) => u * flat[(i + 1) % flat.length][1] - v * flat[(i + 1) % flat.length][0],
    );
    const [least, greatest] = [Math.min(...sides), Math.max(...sides)];
    return (least >= 0 && greatest > 0) || (greatest <= 0 && least < 0);
  };
  return sectionOf({ geometry, worldFromStored, region, planes, wantsCaps: true }).faces.flatMap(
    ({ knife, polygons, area }) => {
      const plane = [...knives.clipPlanes, ...knives.cutaway][knife];
      const approach = vec3d.dot(plane, ray.direction);
      return approach > 0 && polygons.some(isPierced)
        ? [{ distance: -valueAt(plane, ray.origin) / approach, plane, area }]
        : [];
    },
  );
}
