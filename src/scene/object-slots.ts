import type { Mesh } from '../mesh/mesh.ts';
import type { Rgba } from './color.ts';

/** A visible object at one moment, with all that it inherits. It is replaced, never changed, so a frame can hold on to it. */
export interface ObjectState {
  readonly id: number;
  readonly mesh: Mesh;
  /** To the world. Finite, but it may be singular or projective. */
  readonly transform: readonly number[];
  /** Undefined: the mesh's own materials. */
  readonly color: Rgba | undefined;
  readonly layer: number;
  readonly opacity: number;
  readonly highlighted: boolean;
}

/** What a renderer needs to bring its copy of a scene up to date. */
export interface SceneChanges {
  revision: number;
  slotCount: number;
  /** The new content of each changed slot. Slots are in order of adding; hiding or removing leaves one empty. */
  slots: Map<number, ObjectState | undefined>;
}

/** What the slots need of a node. */
export interface Occupant {
  slot: number;
  readonly state: ObjectState | undefined;
}

/** A scene's objects in order of adding, and a log of which have changed. */
export class ObjectSlots {
  #nodes: (Occupant | undefined)[] = [];
  /** Ascending. An empty slot keeps its id, for the sake of bisection. */
  #ids: number[] = [];
  #objectCount = 0;
  #nextId = 0;
  #revision = 0;
  /** The slots of the latest changes, the last being that of the current revision. */
  #changedSlots: number[] = [];

  get revision(): number {
    return this.#revision;
  }

  get nextId(): number {
    return this.#nextId;
  }

  get nodes(): readonly (Occupant | undefined)[] {
    return this.#nodes;
  }

  append(node: Occupant): void {
    node.slot = this.#nodes.push(node) - 1;
    this.#ids.push(this.#nextId++);
    this.#objectCount++;
    this.noteChange(node.slot);
  }

  vacate(slot: number): void {
    this.#nodes[slot] = undefined;
    this.#objectCount--;
    this.noteChange(slot);
    if (2 * this.#objectCount < this.#nodes.length) this.#closeGaps();
  }

  withId(id: number): Occupant | undefined {
    let [low, high] = [0, this.#ids.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#ids[middle] < id) low = middle + 1;
      else high = middle;
    }
    return this.#ids[low] === id ? this.#nodes[low] : undefined;
  }

  noteChange(slot: number): void {
    this.#revision++;
    // A reader further behind than this is better served by all slots.
    if (this.#changedSlots.length > 2 * this.#nodes.length) this.#changedSlots = [];
    this.#changedSlots.push(slot);
  }

  /** May repeat a slot. Undefined if the log does not reach back so far: any may have changed, or gone. */
  changedSince(revision: number | undefined): number[] | undefined {
    const start = this.#changedSlots.length - (this.#revision - (revision ?? -Infinity));
    return start >= 0 ? this.#changedSlots.slice(start) : undefined;
  }

  #closeGaps(): void {
    this.#ids = this.#ids.filter((_, slot) => this.#nodes[slot]);
    const nodes = this.#nodes.filter((node) => node !== undefined);
    nodes.forEach((node, slot) => {
      node.slot = slot;
    });
    this.#nodes = nodes;
    this.#changedSlots = [];
  }
}
