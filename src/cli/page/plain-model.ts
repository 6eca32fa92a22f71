import { type Choices, type Offers, offersOf } from '../../io/choices.ts';
import { type Model, type ModelNode, partsOf } from '../../io/model.ts';
import type { Fittings } from '../../io/model-contents.ts';
import { type Geometry, withChanges } from '../../mesh/geometry.ts';
import { Mesh } from '../../mesh/mesh.ts';
import { type PackedMeshes, packMeshes, unpackMeshes } from '../../mesh/packed-meshes.ts';
import type { Subject } from '../../render/capture/capture-tile.ts';
import { Scene } from '../../scene/scene.ts';
import type { ModelPlacement } from '../../viewing/camera-files/file-camera.ts';

/** A model as plain data, which can leave a thread and enter a page. It is flat, however deep its tree. */
export interface PlainModel extends Offers {
  meshes: PackedMeshes;
  /** Each list has an entry for each part, since an object for each would be slow to pass on. */
  names: string[];
  depths: Uint32Array;
  /** -1 for a part without a mesh. */
  meshNumbers: Int32Array;
  /** 16 numbers, of which the first is NaN for a part without a transform. */
  transforms: Float64Array;
  /** By the numbers of the parts that have any. */
  fittings: Record<number, Fittings>;
  /** What it was read with. */
  choices?: Choices;
  /** Where a page can stream it from, if it is baked. The meshes here then have their bounds, and no images. */
  baked?: string | Uint8Array<ArrayBuffer>;
}

function withoutPages(geometry: Geometry): Geometry {
  if (!geometry.pages) return geometry;
  const blank = { width: 1, height: 1, texels: new Uint32Array() };
  const materials = geometry.materials.map((material) => {
    const textures = Object.entries(material.textures).map(([slot, texture]) => [
      slot,
      { ...texture, image: blank },
    ]);
    return { ...material, textures: Object.fromEntries(textures) };
  });
  return withChanges(geometry, { materials });
}

export function toPlainModel(model: Model): PlainModel {
  const parts = partsOf(model.root);
  const fittings = Object.fromEntries(
    parts.flatMap((part, i) => (part.fittings ? [[i, part.fittings]] : [])),
  );
  const numbers = new Map<Mesh, number>();
  const depths = new Uint32Array(parts.length);
  const meshNumbers = new Int32Array(parts.length).fill(-1);
  const transforms = new Float64Array(16 * parts.length).fill(Number.NaN);
  parts.forEach(({ mesh, transform, depth }, i) => {
    if (mesh && !numbers.has(mesh)) numbers.set(mesh, numbers.size);
    if (mesh) meshNumbers[i] = numbers.get(mesh) as number;
    if (transform) transforms.set(transform, 16 * i);
    depths[i] = depth;
  });
  const meshes = packMeshes(Array.from(numbers.keys(), ({ geometry }) => withoutPages(geometry)));
  return {
    meshes,
    names: parts.map(({ name }) => name),
    depths,
    meshNumbers,
    transforms,
    fittings,
    ...offersOf(model),
  };
}

export function toModel(plain: PlainModel): Model {
  const { names, depths, meshNumbers, transforms, fittings } = plain;
  const meshes = unpackMeshes(plain.meshes).map((geometry) => new Mesh(geometry));
  const path: (ModelNode & { children: ModelNode[] })[] = [];
  for (const [i, depth] of depths.entries()) {
    const transform = Number.isNaN(transforms[16 * i]) ? undefined : transforms.subarray(16 * i, 16 * i + 16);
    path[depth] = { name: names[i], transform, mesh: meshes[meshNumbers[i]], children: [], ...fittings[i] };
    path[depth - 1]?.children.push(path[depth]);
  }
  return {
    name: path[0].name,
    root: path[0],
    mesh: undefined,
    cameras: [],
    warnings: [],
    ...offersOf(plain),
  };
}

/** Each placement is one object to a mask. Without any, each model is there once, where its file has it. */
export function arranged(models: Model[], placements?: ModelPlacement[]): Subject {
  const scene = new Scene();
  for (const model of placements ? [] : models) scene.add(model);
  return {
    scene,
    objects: placements?.map(({ model, transform }) => scene.add(models[model], { transform })),
  };
}

export function sceneOf(models: PlainModel[]): Scene {
  return arranged(models.map(toModel)).scene;
}
