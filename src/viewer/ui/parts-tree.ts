import type { Scene } from '../../scene/scene.ts';
import type { SceneNode } from '../../scene/scene-node.ts';
import type { ViewState } from '../view-state.ts';
import { labelOf } from '../wording.ts';
import { focusedNear, html } from './dom.ts';
import { icon } from './icons.ts';
import { PartRows, type Row } from './part-rows.ts';

/** Deeper rows are indented no further, so that their names stay in view. */
const MAX_INDENTS = 10;

/** The parts, as an ARIA tree. Arrows move and open, Enter selects, and Space hides. */
export class PartsTree {
  readonly element = html('div', { class: 'tree', role: 'tree', 'aria-label': 'Parts' });
  readonly #state: ViewState;
  #shown: { scene: Scene; selected?: SceneNode; revision: number; parts: PartRows } | undefined;
  #rows: Row[] = [];
  /** The row that Tab leads to. */
  #current = 0;

  constructor(state: ViewState) {
    this.#state = state;
    this.element.addEventListener('keydown', (event) => {
      if (this.#press(event.key)) event.preventDefault();
    });
  }

  /** Does nothing unless the parts have changed, since it is called for every frame. */
  refresh(): void {
    const { scene, selected, partsRevision: revision } = this.#state;
    const before = this.#shown?.scene === scene ? this.#shown : undefined;
    if (before?.revision === revision) return;
    const parts = before?.parts ?? new PartRows(scene);
    const newlySelected = selected === before?.selected ? undefined : selected;
    if (newlySelected) parts.reveal(newlySelected);
    this.#shown = { scene, selected, revision, parts };
    this.#list(newlySelected);
  }

  #list(wanted?: SceneNode): void {
    const hasFocus = this.element.contains(focusedNear(this.element));
    this.#rows = this.#shown?.parts.list() ?? [];
    const index = this.#rows.findIndex(({ node }) => node === wanted);
    this.element.replaceChildren(...this.#rows.map((row, at) => this.#itemOf(row, at)));
    this.#moveTo(index < 0 ? this.#current : index, hasFocus);
    if (index >= 0) this.element.children[index].scrollIntoView({ block: 'nearest' });
  }

  #itemOf(row: Row, index: number): HTMLElement {
    const { node, level, isOpen, isHidden, unlistedCount } = row;
    const label = unlistedCount > 0 ? `${unlistedCount.toLocaleString('en')} more…` : labelOf(node);
    const branch = html('span', { class: 'branch' }, isOpen === undefined ? '' : icon('branch'));
    const eye = html('span', { class: 'eye', title: node.visible ? 'Hide' : 'Show', 'aria-hidden': 'true' });
    const item = html(
      'div',
      {
        role: 'treeitem',
        tabindex: -1,
        'aria-level': level,
        class: isHidden || unlistedCount > 0 ? 'faint' : '',
      },
      branch,
      html('span', { class: 'name', title: label }, label),
    );
    item.style.setProperty('--indents', String(Math.min(level - 1, MAX_INDENTS)));
    if (unlistedCount === 0) {
      eye.append(icon(node.visible ? 'shown' : 'hidden'));
      item.append(eye);
      item.ariaPosInSet = String(row.position);
      item.ariaSetSize = String(row.siblingCount);
      item.ariaSelected = String(node === this.#state.selected);
      item.ariaChecked = String(node.visible);
      item.ariaExpanded = isOpen === undefined ? null : String(isOpen);
    }
    item.addEventListener('click', ({ target }) => {
      this.#moveTo(index, true);
      if (eye.contains(target as Node)) this.#state.switchVisibility(node);
      else if (branch.contains(target as Node) && isOpen !== undefined) this.#setOpen(row, !isOpen);
      else this.#activate(row);
    });
    return item;
  }

  #moveTo(index: number, takesFocus: boolean): void {
    const items = this.element.children as HTMLCollectionOf<HTMLElement>;
    items[this.#current]?.setAttribute('tabindex', '-1');
    this.#current = Math.max(Math.min(index, items.length - 1), 0);
    items[this.#current]?.setAttribute('tabindex', '0');
    if (takesFocus) items[this.#current]?.focus();
  }

  #setOpen({ node }: Row, isOpen: boolean): void {
    this.#shown?.parts.setOpen(node, isOpen);
    this.#list();
  }

  #activate({ node, unlistedCount }: Row): void {
    if (unlistedCount > 0) {
      this.#shown?.parts.listMore(node.parent);
      this.#list(node);
    } else {
      this.#state.select(node === this.#state.selected ? undefined : node);
    }
  }

  /** Returns whether the key is one of the tree's. */
  #press(key: string): boolean {
    const current = this.#current;
    const row = this.#rows[current];
    const destinations: Record<string, number> = {
      ArrowDown: current + 1,
      ArrowUp: current - 1,
      ArrowRight: row.isOpen ? current + 1 : current,
      ArrowLeft: this.#rows.findIndex(({ node }) => node === (row.node.parent ?? row.node)),
      Home: 0,
      End: this.#rows.length - 1,
    };
    if (key === 'ArrowRight' && row.isOpen === false) this.#setOpen(row, true);
    else if (key === 'ArrowLeft' && row.isOpen) this.#setOpen(row, false);
    else if (key === ' ' && row.unlistedCount === 0) this.#state.switchVisibility(row.node);
    else if (key === 'Enter' || key === ' ') this.#activate(row);
    else if (key in destinations) this.#moveTo(destinations[key], true);
    else return false;
    return true;
  }
}
