// A subject's models as each viewpoint has them: where they stand, and what their objects are called.

import { badArgument } from '../arguments.ts';
import type { Model } from '../io/model.ts';
import type { ObjectNode } from '../scene/scene-node.ts';
import type { Bounds } from '../viewing/bounds.ts';
import type { BuiltCamera } from '../viewing/camera.ts';
import type { ModelPlacement } from '../viewing/camera-files/file-camera.ts';
import type { Category } from './coco-writer.ts';
import { stemOf } from './names.ts';
import { arranged, type PlainModel, toModel } from './page/plain-model.ts';
import type { Subject } from './shots.ts';
import type { Viewpoint } from './viewpoints.ts';

export class Staging {
  readonly #models: Model[];
  readonly #names: string[];
  /** Set if the subject is one of several. */
  readonly #category: Category | undefined;
  readonly #bounds: Bounds;
  readonly #objects: ObjectNode[];
  /** BOP calls its models obj_000001 and so on. Other names count from 1, in the order given. */
  readonly #numbers: number[];

  constructor(models: PlainModel[], { paths, index, shots }: Subject, subjectCount: number) {
    this.#models = models.map(toModel);
    this.#names = paths.map(stemOf);
    this.#category = subjectCount > 1 ? { id: index + 1, name: this.#names[0] } : undefined;
    ({ bounds: this.#bounds, objects: this.#objects } = arranged(this.#models).scene);
    const stated = this.#names.map((name) => Number(/^obj_(\d+)$/i.exec(name)?.[1]));
    this.#numbers = stated.every(Number.isFinite) ? stated : stated.map((_, i) => i + 1);
    for (const { viewpoint } of shots) this.placementsOf(viewpoint);
  }

  /** With each model's index in place of its number. */
  placementsOf({ placements, fields }: Viewpoint): ModelPlacement[] | undefined {
    return placements?.map(({ model, transform }) => {
      if (this.#numbers.includes(model)) return { model: this.#numbers.indexOf(model), transform };
      throw badArgument(
        `picture ${fields.camera} shows object ${model}, but no model is obj_${String(model).padStart(6, '0')}`,
      );
    });
  }

  cameraOf(viewpoint: Viewpoint): BuiltCamera {
    const placements = this.placementsOf(viewpoint);
    return viewpoint.cameraFor(placements ? arranged(this.#models, placements).scene.bounds : this.#bounds);
  }

  objectCountOf({ placements }: Viewpoint): number {
    return (placements ?? this.#objects).length;
  }

  /** Of an object, by its number in the mask. */
  categoryOf({ placements }: Viewpoint, object: number): Category {
    const id = placements?.[object - 1].model;
    if (id !== undefined) return { id, name: this.#names[this.#numbers.indexOf(id)] };
    return this.#category ?? { id: object, name: this.#objects[object - 1].name };
  }
}
