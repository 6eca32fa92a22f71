// Which rows the tree of parts shows. A model may have a million parts, so only open branches have rows,
// and a long branch comes a page at a time.

import type { Scene } from '../../scene/scene.ts';
import type { SceneNode } from '../../scene/scene-node.ts';

export const PAGE_ROWS = 100;

export interface Row {
  node: SceneNode;
  /** 1 at the top. */
  level: number;
  /** Among its siblings, from 1. */
  position: number;
  siblingCount: number;
  /** Undefined for a leaf. */
  isOpen: boolean | undefined;
  /** By itself or by an ancestor. */
  isHidden: boolean;
  /** If above 0, the row stands for this many siblings that are not listed, of which `node` is the first. */
  unlistedCount: number;
}

export class PartRows {
  readonly #scene: Scene;
  readonly #open = new Set<SceneNode>();
  /** By parent, where more than one page is listed. */
  readonly #listedCounts = new Map<SceneNode | undefined, number>();
  /** The last node to be revealed and its ancestors, which are listed on whatever page they are. */
  #revealed = new Set<SceneNode>();

  /** Opens branches down to the first that has a choice in it. */
  constructor(scene: Scene) {
    this.#scene = scene;
    for (let nodes = scene.children; nodes.length === 1; nodes = nodes[0].children) this.#open.add(nodes[0]);
  }

  setOpen(node: SceneNode, isOpen: boolean): void {
    if (isOpen) this.#open.add(node);
    else this.#open.delete(node);
  }

  listMore(parent: SceneNode | undefined): void {
    this.#listedCounts.set(parent, this.#listedCountOf(parent) + PAGE_ROWS);
  }

  reveal(node: SceneNode): void {
    this.#revealed = new Set([node]);
    for (let above = node.parent; above; above = above.parent) {
      this.#open.add(above);
      this.#revealed.add(above);
    }
  }

  list(): Row[] {
    const rows: Row[] = [];
    const waiting = this.#rowsUnder(undefined).reverse();
    for (let row = waiting.pop(); row; row = waiting.pop()) {
      rows.push(row);
      if (row.isOpen) waiting.push(...this.#rowsUnder(row).reverse());
    }
    return rows;
  }

  #listedCountOf(parent: SceneNode | undefined): number {
    return this.#listedCounts.get(parent) ?? PAGE_ROWS;
  }

  #rowsUnder(parent: Row | undefined): Row[] {
    const nodes = (parent?.node ?? this.#scene).children;
    const listedCount = this.#listedCountOf(parent?.node);
    const rowOf = (index: number): Row => ({
      node: nodes[index],
      level: (parent?.level ?? 0) + 1,
      position: index + 1,
      siblingCount: nodes.length,
      isOpen: nodes[index].firstChild && this.#open.has(nodes[index]),
      isHidden: (parent?.isHidden ?? false) || !nodes[index].visible,
      unlistedCount: 0,
    });
    const rows = nodes.slice(0, listedCount).map((_, index) => rowOf(index));
    const revealed = nodes.findIndex((node) => this.#revealed.has(node));
    if (revealed >= listedCount) rows.push(rowOf(revealed));
    const unlistedCount = nodes.length - rows.length;
    if (unlistedCount > 0) {
      const first = revealed === listedCount ? listedCount + 1 : listedCount;
      rows.push({ ...rowOf(first), isOpen: undefined, unlistedCount });
    }
    return rows;
  }
}
