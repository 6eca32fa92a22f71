// What a drawing should hold, found by brute force: each edge is walked in small steps, and the reference
// says what lies in front of each.

import { applyRow, identity, multiply, rowOf, transformPoint } from '../reference/matrices.ts';
import { depthAt, projectTriangles, valueAt } from '../reference/projected-triangles.ts';
import { add, cross, dot, normalize, scale, subtract, vectorAt } from '../reference/vectors.ts';

export const STEP_PIXELS = 0.1;
export const CREASE_ANGLE_DEGREES = 5;

const mix = (a, b, t) => a.map((value, i) => value + t * (b[i] - value));

function worldTriangles({ positions, indices, transform = identity() }) {
  return Array.from({ length: indices.length / 3 }, (_, t) =>
    vectorAt(indices, t).map((vertex) => transformPoint(transform, vectorAt(positions, vertex))),
  );
}

/** Borders, creases and silhouettes. An angle is that of the mesh, before any transform stretches it. */
function edgesOf(object, isFront) {
  const unmoved = worldTriangles({ ...object, transform: identity() });
  const edges = new Map();
  for (const [t, corners] of worldTriangles(object).entries()) {
    const [a, b, c] = unmoved[t];
    const normal = normalize(cross(subtract(b, a), subtract(c, a)));
    const front = isFront(corners);
    corners.forEach((corner, k) => {
      const ends = [corner, corners[(k + 1) % 3]].sort();
      const twin = edges.get(`${ends}`);
      if (
        twin?.front === front &&
        dot(twin.normal, normal) > Math.cos((CREASE_ANGLE_DEGREES * Math.PI) / 180)
      )
        edges.delete(`${ends}`);
      else edges.set(`${ends}`, { ends, normal, front });
    });
  }
  return [...edges.values()].map(({ ends }) => ends);
}

function cutsOf(triangles, plane) {
  const crossings = (corners) =>
    corners.flatMap((a, k) => {
      const [from, to] = [a, corners[(k + 1) % 3]].map((corner) => applyRow(plane, corner));
      return from * to < 0 ? [mix(a, corners[(k + 1) % 3], from / (from - to))] : [];
    });
  return triangles.map(crossings).filter((ends) => ends.length === 2);
}

/** A long stretch of the line that two planes share. */
function seamOf(p, q) {
  const along = cross(p, q);
  const point = scale(
    add(scale(cross(q, along), -p[3]), scale(cross(along, p), -q[3])),
    1 / dot(along, along),
  );
  return [-20, 20].map((distance) => add(point, scale(normalize(along), distance)));
}

/** Even steps on the screen along the stretch of a segment that is in view. */
function stepsAlong({ width, height, camera }, ends) {
  const matrix = multiply(camera.projection, camera.view);
  let [a, b] = ends.map((point) => [...[0, 1, 2, 3].map((i) => applyRow(rowOf(matrix, i), point)), ...point]);
  const sides = [0, 1].flatMap((axis) => [1, -1].map((sign) => (clip) => clip[3] + sign * clip[axis]));
  for (const inside of [(clip) => clip[2], (clip) => clip[3] - clip[2], ...sides]) {
    const [from, to] = [inside(a), inside(b)];
    if (from < 0 && to < 0) return [];
    if (from < 0) a = mix(a, b, from / (from - to));
    else if (to < 0) b = mix(a, b, from / (from - to));
  }
  const [first, last] = [a, b].map(([x, y, , w, ...point]) =>
    [((w + x) * width) / 2, ((w - y) * height) / 2, 1, ...point].map((value) => value / w),
  );
  const count = Math.ceil(Math.hypot(last[0] - first[0], last[1] - first[1]) / STEP_PIXELS);
  return Array.from({ length: count }, (_, i) => {
    const [x, y, inverseW, ...point] = mix(first, last, (i + 0.5) / count);
    return { x, y, point: scale(point, 1 / inverseW) };
  });
}

/** With planes, the camera must be a perspective from `eye` that is outside all solids. */
export function sampleLines(scene, { clipPlanes = [], cutaway = [], cap = false, eye = undefined } = {}) {
  const planes = [...clipPlanes, ...cutaway];
  const isKept = (point, slack) =>
    clipPlanes.every((plane) => applyRow(plane, point) >= -slack) &&
    (cutaway.length === 0 || cutaway.some((plane) => applyRow(plane, point) >= -slack));
  const isOnCut = (point) => isKept(point, 1e-9) && !isKept(point, -1e-9);
  const projected = [...projectTriangles(scene, 1)].filter(({ drawn }) => drawn);

  function sample(ends, isWanted) {
    const steps = stepsAlong(scene, ends);
    const near = projected.filter(({ bounds }) =>
      bounds.every((bound) =>
        [steps[0], steps.at(-1)].some((step) => step && valueAt(bound, step.x, step.y) >= 0),
      ),
    );
    return steps.flatMap(({ x, y, point }) => {
      const depth = -applyRow(rowOf(scene.camera.view, 2), point);
      const hits = near
        .filter(({ bounds }) => bounds.every((bound) => valueAt(bound, x, y) >= 0))
        .map((triangle) => ({ object: triangle.object, depth: depthAt(triangle, x, y) }))
        .filter((hit) => hit.depth < depth - 1e-7 * Math.abs(depth));
      const isInSolid = (share) =>
        scene.objects.some(
          (_, object) => hits.filter((hit) => hit.object === object && hit.depth < share * depth).length % 2,
        );
      if (!isWanted(point, isInSolid)) return [];
      const isCap = (plane) => {
        const share = applyRow(plane, eye) / (applyRow(plane, eye) - applyRow(plane, point));
        return share > 0 && share < 1 - 1e-7 && isOnCut(mix(eye, point, share)) && isInSolid(share);
      };
      const isSurface = (hit) => !eye || isKept(mix(eye, point, hit.depth / depth), 0);
      return [{ x, y, isHidden: hits.some(isSurface) || (cap && planes.some(isCap)) }];
    });
  }

  const matrix = multiply(scene.camera.projection, scene.camera.view);
  const isFront = (corners) => {
    const [a, b, c] = corners.map((corner) => [0, 1, 3].map((i) => applyRow(rowOf(matrix, i), corner)));
    return dot(a, cross(b, c)) > 0;
  };
  const meshes = scene.objects.map(worldTriangles);
  const seams = cap ? planes.flatMap((p, i) => planes.slice(0, i).map((q) => seamOf(p, q))) : [];
  // The seam of a clip plane and a cutaway's plane is an edge only at the corner that is cut away.
  const isInCorner = (point) => cutaway.every((plane) => applyRow(plane, point) <= 1e-9);
  const isOnSurfaceOf = (point, plane) => !cutaway.includes(plane) || isInCorner(point);
  const ownersOf = (point) => planes.filter((plane) => Math.abs(applyRow(plane, point)) < 1e-9);
  const isOnOwnCut = (point) =>
    isKept(point, 1e-9) && ownersOf(point).every((plane) => isOnSurfaceOf(point, plane));
  return [
    ...scene.objects
      .flatMap((object) => edgesOf(object, isFront))
      .flatMap((ends) => sample(ends, (point) => isKept(point, 0))),
    ...planes.flatMap((plane) => cutsOf(meshes.flat(), plane)).flatMap((ends) => sample(ends, isOnOwnCut)),
    ...seams.flatMap((ends) => sample(ends, (point, isInSolid) => isOnOwnCut(point) && isInSolid(1))),
  ];
}
