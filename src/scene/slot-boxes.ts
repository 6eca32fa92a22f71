import { type Bounds, emptyBounds, includePoint, isEmpty } from '../viewing/bounds.ts';
import { includeImage } from './node-transform.ts';
import type { ObjectSlots } from './object-slots.ts';

const BRANCHING = 32;

export interface SlotBox extends Bounds {
  /** False if it holds an object that a projective transform makes endless, and so only part of that. */
  isWhole: boolean;
}

/** A tree of boxes in the world over runs of slots, so that a change refits only the few above it. */
export class SlotBoxes {
  readonly #slots: ObjectSlots;
  /** Box i of a level holds run i of the level below, or of the slots. The last level has one box. */
  #levels: SlotBox[][] = [];
  #revision: number | undefined;

  constructor(slots: ObjectSlots) {
    this.#slots = slots;
  }

  get bounds(): Bounds {
    this.#refit();
    const { min, max } = this.#levels.at(-1)?.[0] ?? emptyBounds();
    return { min: [...min], max: [...max] };
  }

  /** Visits, in ascending order, the slots all of whose boxes pass the test. */
  search(passes: (box: SlotBox) => boolean, visit: (slot: number) => void): void {
    this.#refit();
    const searchRun = (level: number, run: number): void => {
      const boxes = level < 0 ? undefined : this.#levels[level];
      const end = Math.min((run + 1) * BRANCHING, (boxes ?? this.#slots.nodes).length);
      for (let i = run * BRANCHING; i < end; i++) {
        if (!boxes) visit(i);
        else if (passes(boxes[i])) searchRun(level - 1, i);
      }
    };
    searchRun(this.#levels.length - 1, 0);
  }

  #refit(): void {
    const { nodes, revision } = this.#slots;
    if (revision === this.#revision) return;
    const changedSlots = this.#slots.changedSince(this.#revision);
    if (!changedSlots) this.#levels = [];
    let changed: Iterable<number> = changedSlots ?? nodes.keys();
    for (let level = 0; level === 0 || this.#levels[level - 1].length > 1; level++) {
      const runs = new Set<number>();
      for (const index of changed) runs.add(Math.floor(index / BRANCHING));
      this.#levels[level] ??= [];
      for (const run of runs) this.#levels[level][run] = this.#fit(level, run);
      changed = runs;
    }
    this.#revision = revision;
  }

  #fit(level: number, run: number): SlotBox {
    const { min, max } = emptyBounds();
    const box = { min, max, isWhole: true };
    for (let i = run * BRANCHING; i < (run + 1) * BRANCHING; i++) {
      if (level === 0) {
        const state = this.#slots.nodes[i]?.state;
        if (state && !includeImage(box, state.mesh.geometry.bounds, state.transform)) box.isWhole = false;
        continue;
      }
      const below = this.#levels[level - 1][i];
      if (!below || isEmpty(below)) continue;
      includePoint(box, below.min, 0);
      includePoint(box, below.max, 0);
      box.isWhole &&= below.isWhole;
    }
    return box;
  }
}
