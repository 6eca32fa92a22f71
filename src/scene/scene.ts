import { badArgument, describe, finiteNumbers } from '../arguments.ts';
import { type Bounds, emptyBounds, isEmpty, rangeOver } from '../geometry/bounds.ts';
import { Mesh } from '../geometry/mesh.ts';
import { row } from '../viewing/matrix.ts';
import { type Color, parseColor, type Rgba } from './color.ts';
import type { Model } from './model.ts';

export interface ObjectOptions {
  /** From the mesh's coordinates to the world's: any affine 4x4, column-major. Default: the identity. */
  transform?: ArrayLike<number>;
  /** Default: a light warm grey. */
  color?: Color;
}

/** An object at one moment. It is replaced, never changed, so a frame can hold on to it. */
export interface ObjectState {
  readonly id: number;
  readonly mesh: Mesh;
  readonly transform: readonly number[];
  readonly color: Rgba;
}

/** What a renderer needs to bring its copy of a scene up to date. */
export interface SceneChanges {
  revision: number;
  slotCount: number;
  /** The new content of each changed slot. Slots are in order of adding; removing leaves one empty. */
  slots: Map<number, ObjectState | undefined>;
}

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
const DEFAULT_COLOR = parseColor('#d9d4c7', 'color');

/** A plain array, which a million objects make in far less time and memory than typed ones. */
function checkedTransform(transform: ArrayLike<number>): number[] {
  const matrix = finiteNumbers(transform, 16, 'transform');
  if (matrix[3] !== 0 || matrix[7] !== 0 || matrix[11] !== 0 || Math.abs(matrix[15] - 1) > 1e-6) {
    throw badArgument(
      `transform must be affine and column-major, with a last row of 0, 0, 0, 1, not ${row(matrix, 3).join(', ')}`,
    );
  }
  return matrix;
}

/** One instance of a mesh in a scene. Assign to `transform` or `color` to change it. */
export class SceneObject {
  /** @internal */
  state: ObjectState;
  /** @internal */
  slot: number;
  /** @internal */
  scene: Scene | undefined;

  /** @internal */
  constructor(scene: Scene, slot: number, state: ObjectState) {
    this.scene = scene;
    this.slot = slot;
    this.state = state;
  }

  /** What `readIds` and `pick` call this object: 0 for the first one added to its scene, and so on. Never reused. */
  get id(): number {
    return this.state.id;
  }

  get mesh(): Mesh {
    return this.state.mesh;
  }

  /** Reading gives a copy. */
  get transform(): Float64Array {
    return Float64Array.from(this.state.transform);
  }

  set transform(transform: ArrayLike<number>) {
    this.#change({ transform: checkedTransform(transform) });
  }

  /** Reading gives sRGB red, green, blue and alpha. Surfaces are opaque whatever the alpha. */
  get color(): number[] {
    return [...this.state.color];
  }

  set color(color: Color) {
    this.#change({ color: parseColor(color, 'color') });
  }

  #change(change: Partial<ObjectState>): void {
    this.state = { ...this.state, ...change };
    this.scene?.noteChange(this.slot);
  }
}

/**
 * Instances of meshes. Where two surfaces have the same depth, the one added first is seen.
 *
 * @example
 * const scene = new Scene();
 * const object = scene.add(mesh, { color: 'tomato' });
 * object.transform = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 5, 0, 0, 1];
 * scene.remove(object);
 */
export class Scene {
  #slots: (SceneObject | undefined)[] = [];
  #objectCount = 0;
  #nextId = 0;
  #revision = 0;
  /** The slots of the latest changes, the last being that of the current revision. */
  #changedSlots: number[] = [];
  #bounds: Bounds | undefined;

  add(content: Mesh | Model, { transform, color }: ObjectOptions = {}): SceneObject {
    const mesh = content instanceof Mesh ? content : content?.mesh;
    if (!(mesh instanceof Mesh)) {
      const hint = content instanceof Promise ? 'a promise: await it first' : describe(content);
      throw badArgument(`scene.add takes what createMesh or loadModel made, not ${hint}`);
    }
    const object = new SceneObject(this, this.#slots.length, {
      transform: transform === undefined ? IDENTITY : checkedTransform(transform),
      color: color === undefined ? DEFAULT_COLOR : parseColor(color, 'color'),
      mesh,
      id: this.#nextId++,
    });
    this.#slots.push(object);
    this.#objectCount++;
    this.noteChange(object.slot);
    return object;
  }

  /** Returns whether the object was in this scene. */
  remove(object: SceneObject): boolean {
    if (object?.scene !== this) return false;
    object.scene = undefined;
    this.#slots[object.slot] = undefined;
    this.#objectCount--;
    this.noteChange(object.slot);
    if (2 * this.#objectCount < this.#slots.length) this.#closeGaps();
    return true;
  }

  /** In order of adding. */
  get objects(): SceneObject[] {
    return this.#slots.filter((object) => object !== undefined);
  }

  /** A box in the world round the box of every object. */
  get bounds(): Bounds {
    this.#bounds ??= this.#measure();
    return structuredClone(this.#bounds);
  }

  /** @internal */
  noteChange(slot: number): void {
    this.#revision++;
    this.#bounds = undefined;
    // A reader further behind than this is better served by all slots.
    if (this.#changedSlots.length > this.#slots.length) this.#changedSlots = [];
    this.#changedSlots.push(slot);
  }

  /** @internal */
  changesSince(revision: number | undefined): SceneChanges {
    const known = this.#changedSlots.length - (this.#revision - (revision ?? -Infinity));
    const changed = known >= 0 ? this.#changedSlots.slice(known) : this.#slots.keys();
    const slots: SceneChanges['slots'] = new Map();
    for (const slot of changed) slots.set(slot, this.#slots[slot]?.state);
    return { revision: this.#revision, slotCount: this.#slots.length, slots };
  }

  #closeGaps(): void {
    const objects = this.objects;
    objects.forEach((object, slot) => {
      object.slot = slot;
    });
    this.#slots = objects;
    this.#changedSlots = [];
  }

  #measure(): Bounds {
    const bounds = emptyBounds();
    for (const { state } of this.objects) {
      if (isEmpty(state.mesh.data.bounds)) continue;
      for (let axis = 0; axis < 3; axis++) {
        const [least, greatest] = rangeOver(state.mesh.data.bounds, row(state.transform, axis));
        bounds.min[axis] = Math.min(bounds.min[axis], least);
        bounds.max[axis] = Math.max(bounds.max[axis], greatest);
      }
    }
    return bounds;
  }
}
