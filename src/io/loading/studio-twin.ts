// Tangents, more texture coordinates and transmission change how a mesh is cut into clusters and simplified, and the
// plain look's pictures must never change. So a mesh is built without them. The first frame in the studio look builds
// its twin, which has them.

import { attributeFlagsOf } from '../../mesh/attributes.ts';
import { type CheckedMaterial, clusterFlagsOf, summaryOf } from '../../mesh/check-material.ts';
import {
  type CheckedSource,
  checkSource,
  fitToMaterials,
  type KnownMaterials,
} from '../../mesh/check-source.ts';
import { type Geometry, withChanges } from '../../mesh/geometry.ts';
import { PLAIN_SLOTS } from '../../mesh/material.ts';
import { Mesh, type Twin } from '../../mesh/mesh.ts';
import { type MeshSource, primitiveCountOf } from '../../mesh/mesh-source.ts';
import type { Sliced } from '../../mesh/slices.ts';
import { runBuild } from './run-build.ts';

type Materials = readonly CheckedMaterial[];

/** What a mesh is built from. */
export interface Recipe {
  source: CheckedSource;
  materials: Materials;
  twin?: Recipe;
}

/** Meshes that share a list go on sharing one. */
const plainLists = new WeakMap<Materials, Materials>();

function withoutFinish(material: CheckedMaterial): CheckedMaterial {
  const slots = PLAIN_SLOTS.filter((slot) => material.textures[slot]);
  const textures = Object.fromEntries(slots.map((slot) => [slot, material.textures[slot]]));
  const plain = { ...material, finish: undefined, textures };
  return { ...plain, clusterFlags: clusterFlagsOf(plain) };
}

/** With `isForStudio`, the mesh is its own twin. */
export function* recipeOf(given: MeshSource, known?: KnownMaterials, isForStudio = false): Sliced<Recipe> {
  const [source, materials] = yield* checkSource(given, known);
  const { hasFinishTextures, hasTransmission, attributes } = summaryOf(materials);
  const whole = { source, materials };
  if (isForStudio || !(source.tangents || hasFinishTextures || hasTransmission)) return whole;

  const plain = plainLists.get(materials) ?? materials.map(withoutFinish);
  plainLists.set(materials, plain);
  const unread = attributeFlagsOf(source) & attributes & ~summaryOf(plain).attributes;
  if (!(source.tangents || unread || hasTransmission)) return whole;
  const copy = structuredClone({ ...source, tangents: undefined });
  yield* fitToMaterials(copy, plain);
  return { source: copy, materials: plain, twin: whole };
}

/** `geometry` has been built from the recipe's source. */
export function meshOf(
  geometry: Geometry,
  recipe: Omit<Recipe, 'source'>,
  creaseAngleDegrees: number | undefined,
): Mesh {
  const mesh = new Mesh(withChanges(geometry, { materials: recipe.materials }));
  if (recipe.twin) mesh.twin = twinOf(mesh, recipe.twin, creaseAngleDegrees);
  return mesh;
}

/** Twins are built one after another, or a thousand meshes would start a thousand workers. */
let lastBuild: Promise<unknown> = Promise.resolve();

function twinOf(mesh: Mesh, recipe: Recipe, creaseAngleDegrees: number | undefined): Twin {
  const waiting = [recipe];
  const twin: Twin = {
    build() {
      for (const { source, materials } of waiting.splice(0)) {
        const order = { sources: [source], triangleCount: primitiveCountOf(source), creaseAngleDegrees };
        twin.building = lastBuild.then(async () => {
          const [geometry] = await runBuild({ ...order, levelsOfDetail: mesh.hasLevels }, {});
          twin.mesh = meshOf(geometry, { materials }, creaseAngleDegrees);
          return twin.mesh;
        });
        lastBuild = twin.building.catch(() => {});
      }
      return twin.building as Promise<Mesh>;
    },
  };
  return twin;
}
