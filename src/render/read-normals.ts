// The normals of a picture's triangles. The host works them out from the ids, in f64.

import depthShader from '../../shaders/common/depth.wgsl';
import { cornerVertex, holdsLinesAndPoints } from '../mesh/cluster.ts';
import { clusterTriangles } from '../mesh/geometry.ts';
import { MAX_CLUSTER_TRIANGLES } from '../mesh/layout.ts';
import { imageOf, type Transform } from '../scene/node-transform.ts';
import type { ObjectState } from '../scene/scene.ts';
import { scaled, type Vector4 } from '../viewing/matrix.ts';
import { ndcFromPixel } from '../viewing/sample-grid.ts';
import type { DrawnLayer, Picture, PixelRun } from './composite.ts';
import type { Passes } from './passes.ts';
import { capAt, rayAt } from './pick.ts';
import { drawnClusters, layerDepth, readAll } from './read.ts';

const { EMPTY } = depthShader.constants;

/** Writes the unit normal of a triangle, on the side of a homogeneous eye. Returns false if it has none. */
function writeNormal([a, b, c]: Vector4[], eye: Vector4, normals: Float32Array, at: number): boolean {
  const edge = (to: Vector4, axis: number): number => to[axis] * a[3] - a[axis] * to[3];
  const x = edge(b, 1) * edge(c, 2) - edge(b, 2) * edge(c, 1);
  const y = edge(b, 2) * edge(c, 0) - edge(b, 0) * edge(c, 2);
  const z = edge(b, 0) * edge(c, 1) - edge(b, 1) * edge(c, 0);
  const side = (x * edge(eye, 0) + y * edge(eye, 1) + z * edge(eye, 2)) * a[3];
  const length = Math.sqrt(x * x + y * y + z * z) * (side < 0 ? -1 : 1);
  normals[at] = x / length + 0;
  normals[at + 1] = y / length + 0;
  normals[at + 2] = z / length + 0;
  return Number.isFinite(x / length + y / length + z / length);
}

async function layerNormals(
  passes: Passes,
  drawn: DrawnLayer,
  pixels: PixelRun,
): Promise<Float32Array<ArrayBuffer>> {
  const [{ words, clusterOf }, depths] = await Promise.all([
    drawnClusters(passes, drawn, pixels),
    layerDepth(passes, drawn, pixels),
  ]);
  const { settings, view } = drawn.layer;
  const { origin, relativeFromClip } = settings.clipSpace;
  // Depth falls towards the eye.
  const [x, y, z, w] = scaled([...relativeFromClip.subarray(8, 12)], -1);
  const eye: Vector4 = [x + w * origin[0], y + w * origin[1], z + w * origin[2], w];

  const normals = new Float32Array(3 * pixels.count);
  const geometries = new Map<object, ReturnType<typeof clusterTriangles>>();
  let [object, state] = [EMPTY, {} as ObjectState];
  for (let i = 0; i < pixels.count; i++) {
    if (words[2 * i] === EMPTY) continue;
    if (object !== words[2 * i])
      [object, state] = [words[2 * i], passes.resources.residency.stateOf(words[2 * i]) as ObjectState];
    const cluster = clusterOf(words[2 * i + 1]);
    if (cluster && !holdsLinesAndPoints(cluster.clusters.descriptorOf(cluster.c))) {
      const geometry = geometries.get(cluster) ?? clusterTriangles(cluster.clusters, cluster.c);
      geometries.set(cluster, geometry);
      const { positions, triangleWords } = geometry;
      const [transform, { offset }]: [Transform, { offset: ArrayLike<number> }] = [
        state.transform,
        state.mesh.geometry,
      ];
      const corners = [0, 1, 2].map((corner) => {
        const at = 3 * cornerVertex(triangleWords[words[2 * i + 1] % MAX_CLUSTER_TRIANGLES], corner);
        return imageOf(
          transform,
          positions[at] + offset[0],
          positions[at + 1] + offset[1],
          positions[at + 2] + offset[2],
        );
      });
      if (writeNormal(corners, eye, normals, 3 * i)) continue;
    }
    const ray = rayAt(
      settings.clipSpace,
      ndcFromPixel(view.grid, i % view.grid.width, Math.floor(i / view.grid.width)),
      depths[i],
    );
    normals.set(cluster ? scaled(ray.direction, -1) : capAt(ray.origin, settings).normal, 3 * i);
  }
  return normals;
}

/** The objects must stay as they were for the picture until this resolves. */
export function readNormals(passes: Passes, picture: Picture): Promise<Float32Array<ArrayBuffer>> {
  return readAll(passes, picture, layerNormals, (pixels) => new Float32Array(3 * pixels));
}
