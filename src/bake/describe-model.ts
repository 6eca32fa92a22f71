// What the manifest says of a model beside its meshes' pages: the tree, the materials, the cameras, the totals.

import { mat4d } from 'wgpu-matrix';
import type { Manifest } from '../io/baked/manifest.ts';
import { runSliced } from '../io/loading/pacing.ts';
import { type Measures, placedMeshes } from '../io/measure-model.ts';
import { type ContentsCamera, type ContentsNode, nodesOf } from '../io/model-contents.ts';
import { type CheckedMaterial, checkMaterial } from '../mesh/check-material.ts';
import type { DecodedImage, Material } from '../mesh/material.ts';
import type { ImageContent } from '../mesh/mip-level.ts';
import type { Sliced } from '../mesh/slices.ts';
import { type Bounds, emptyBounds, includePoint, isEmpty } from '../viewing/bounds.ts';

export function partsOf(root: ContentsNode): Manifest['parts'] {
  return Array.from(nodesOf(root), ({ node: { name, transform, mesh, light, motion }, depth }) => ({
    name,
    depth,
    transform: transform && [...transform],
    mesh,
    light,
    motion: motion && {
      rest: {
        translation: motion.rest.translation,
        rotation: motion.rest.rotation,
        scale: motion.rest.scale,
      },
      tracks: motion.tracks.map((track) => ({
        ...track,
        times: Array.from(track.times),
        values: Array.from(track.values),
      })),
    },
  }));
}

export function cameraOf(camera: ContentsCamera): Manifest['cameras'][number] {
  const { name, type, transform, near, far, aspect } = camera;
  const extent = camera.type === 'perspective' ? camera.fovYDegrees : camera.height;
  return {
    name,
    type,
    transform: [...transform],
    near,
    far: far < Infinity ? far : undefined,
    aspect,
    extent,
  };
}

/** JSON has no infinities. */
export function storedBounds(bounds: Bounds): Bounds | undefined {
  return isEmpty(bounds) ? undefined : bounds;
}

/** Instances of a mesh that differ only in their translation, and so are measured once. */
export interface Placing {
  linear: Float64Array;
  count: number;
  translations: Bounds;
}

/** For each mesh. */
export function placingsOf(root: ContentsNode, meshCount: number): Placing[][] {
  const placings = Array.from({ length: meshCount }, () => new Map<string, Placing>());
  for (const { mesh, matrix } of placedMeshes(root)) {
    const linear = mat4d.setTranslation(matrix, [0, 0, 0]);
    const placing = placings[mesh].get(`${linear}`) ?? { linear, count: 0, translations: emptyBounds() };
    placings[mesh].set(`${linear}`, placing);
    placing.count++;
    includePoint(placing.translations, matrix, 4);
  }
  return placings.map((byKey) => [...byKey.values()]);
}

/** Adds the area and the bounds of a piece of a mesh, in all instances of one placing. */
export function addMeasures(
  totals: Measures,
  { area, bounds }: Measures,
  { count, translations }: Placing,
): void {
  totals.area += count * area;
  for (const end of isEmpty(bounds) ? [] : (['min', 'max'] as const))
    includePoint(
      totals.bounds,
      bounds[end].map((value, axis) => value + translations[end][axis]),
      0,
    );
}

/** Numbers the materials that meshes use, and the images that those use. */
export class Palette {
  readonly materials: (CheckedMaterial<number> & { name: string | undefined })[] = [];
  /** An image is there once for each kind of content, since each is averaged in its own way. */
  readonly images: { image: DecodedImage; content: ImageContent }[] = [];
  /** By the flags of the mesh's texture coordinates. */
  readonly #numbers: Map<Material, number>[] = [];
  readonly #imageNumbers = new Map<DecodedImage, Partial<Record<ImageContent, number>>>();

  async numbersOf(materials: readonly Material[], attributes: number): Promise<number[]> {
    this.#numbers[attributes] ??= new Map();
    const known = this.#numbers[attributes];
    for (const material of materials) {
      if (known.has(material)) continue;
      const checking = checkMaterial(material, attributes, 'a material', (image, content) =>
        this.#numberImage(image, content),
      );
      known.set(
        material,
        this.materials.push({ name: material.name, ...(await runSliced(checking, undefined)) }) - 1,
      );
    }
    return materials.map((material) => known.get(material) as number);
  }

  get stored(): Manifest['materials'] {
    return this.materials.map(
      ({ clusterFlags: _, ...material }) => material as Manifest['materials'][number],
    );
  }

  /** The most texels that a step of 1 in texture coordinates crosses, in any of these materials. */
  texelsPerUv(materials: number[]): number {
    const textures = materials.flatMap((number) => Object.values(this.materials[number].textures));
    return textures.reduce((most, texture) => {
      const { width, height } = this.images[texture.image].image;
      return Math.max(
        most,
        Math.max(width, height) * Math.max(1, ...Array.from(texture.transform, Math.abs).slice(0, 4)),
      );
    }, 0);
  }

  // biome-ignore lint/correctness/useYield: the preparer's type allows for slow work, and this has none.
  *#numberImage(image: DecodedImage, content: ImageContent): Sliced<number> {
    const numbers = this.#imageNumbers.get(image) ?? {};
    this.#imageNumbers.set(image, numbers);
    numbers[content] ??= this.images.push({ image, content }) - 1;
    return numbers[content];
  }
}
