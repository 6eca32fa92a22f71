import { badArgument, describe, finiteNumbers, stringFrom } from '../arguments.ts';
import { type Model, partsOf } from '../io/model.ts';
import type { Fittings } from '../io/model-contents.ts';
import { Mesh } from '../mesh/mesh.ts';
import { checkOptions } from '../option-names.ts';
import { type Bounds, emptyBounds } from '../viewing/bounds.ts';
import type { Color } from './color.ts';
import { contains, GraphNode, link, subtree, unlink } from './graph-node.ts';
import { checkedLook, LOOK_NAMES, type Look, type LookOptions, lookWith, PLAIN_LOOK } from './node-look.ts';
import { compose, IDENTITY, includeImage, type Transform } from './node-transform.ts';
import type { SceneGraph } from './scene-graph.ts';

/** What a new node starts with. Each is also a property of it. */
export interface NodeOptions extends LookOptions {
  /** Default: the model's, or else empty. */
  name?: string;
  /**
   * From the node's coordinates to its parent's: any finite 4x4, column-major. If it is projective, only
   * what lands at w > 0 is in the scene. Default: the identity.
   */
  transform?: ArrayLike<number>;
}

const OPTION_NAMES = ['name', 'transform', ...LOOK_NAMES] as const;

/** A node that has a mesh. */
export type ObjectNode = SceneNode & { readonly id: number; readonly mesh: Mesh };

function notContent(content: unknown): Error {
  if (content instanceof SceneNode) return badArgument('add takes no node: to move one, set its parent');
  const hint = content instanceof Promise ? 'a promise: await it first' : describe(content);
  return badArgument(`add takes what createMesh or loadModel made, not ${hint}`);
}

/**
 * A node of a scene: an object if it has a mesh, and otherwise a group. Each of `NodeOptions` is a property
 * that may be set at any time. Reading one gives what was set on this node, not what it inherits.
 *
 * @example
 * const car = scene.addGroup({ name: 'car', color: 'tomato' });
 * const spare = car.add(mesh, { name: 'spare wheel' });
 * car.explode = 0.5;
 * spare.visible = false;
 */
export class SceneNode extends GraphNode {
  #name = '';

  /** @internal */
  readonly graph: SceneGraph;

  /** @internal */
  constructor(graph: SceneGraph, mesh?: Mesh) {
    super(mesh && graph.slots.nextId, mesh);
    this.graph = graph;
    if (mesh) graph.slots.append(this);
  }

  get name(): string {
    return this.#name;
  }

  set name(name: string) {
    this.#name = stringFrom(name, 'name');
  }

  /** Undefined at the top level. Setting it moves the node, which keeps its `transform` and its `id`. */
  get parent(): SceneNode | undefined {
    return this.above && !this.above.#isRoot ? this.above : undefined;
  }

  set parent(parent: SceneNode | undefined) {
    this.#checkInScene();
    const above = parent === undefined ? this.#root : parent;
    if (!(above instanceof SceneNode) || above.graph !== this.graph || above.isRemoved) {
      throw badArgument('parent must be a node that is in the same scene, or undefined for the top level');
    }
    if (contains(this, above))
      throw badArgument('parent must not be the node itself or one of its descendants');
    this.graph.invalidateAssembly(this.above);
    unlink(this);
    this.#attachTo(above);
  }

  /** In the order in which they came. Reading gives a copy. */
  get children(): SceneNode[] {
    const children = [];
    for (let child = this.firstChild; child; child = child.next) children.push(child);
    return children;
  }

  /** To the parent's coordinates. Reading gives a copy. */
  get transform(): Float64Array {
    return Float64Array.from(this.local);
  }

  set transform(transform: ArrayLike<number>) {
    this.local = finiteNumbers(transform, 16, 'transform');
    this.graph.invalidate(this);
    this.graph.invalidateAssembly(this.above);
  }

  /** To the world, as drawn: with any exploded view. */
  get worldTransform(): Float64Array {
    this.graph.update();
    return Float64Array.from(this.world);
  }

  /** A box in the world round what is visible of this node and its descendants. */
  get bounds(): Bounds {
    this.graph.update();
    const bounds = emptyBounds();
    for (const { state } of subtree(this)) {
      if (state) includeImage(bounds, state.mesh.geometry.bounds, state.transform);
    }
    return bounds;
  }

  get visible(): boolean {
    return this.look.visible;
  }

  set visible(visible: boolean) {
    this.#changeLook('visible', visible);
  }

  /** Reading gives sRGB red, green, blue and alpha. Alpha has no effect: see `opacity`. */
  get color(): number[] | undefined {
    return this.look.color && [...this.look.color];
  }

  set color(color: Color | undefined) {
    this.#changeLook('color', color);
  }

  get layer(): number | undefined {
    return this.look.layer;
  }

  set layer(layer: number | undefined) {
    this.#changeLook('layer', layer);
  }

  get opacity(): number {
    return this.look.opacity;
  }

  set opacity(opacity: number) {
    this.#changeLook('opacity', opacity);
  }

  get highlighted(): boolean {
    return this.look.highlighted;
  }

  set highlighted(highlighted: boolean) {
    this.#changeLook('highlighted', highlighted);
  }

  get explode(): number | undefined {
    return this.look.explode;
  }

  set explode(explode: number | undefined) {
    this.#changeLook('explode', explode);
  }

  /**
   * Adds a child: an object for a mesh, or a node for each part of a model, whose root is returned. The
   * options are for that root, and `transform` applies after any that the model gives it.
   */
  add(content: Mesh, options?: NodeOptions): ObjectNode;
  add(content: Mesh | Model, options?: NodeOptions): SceneNode;
  add(content: Mesh | Model, options: NodeOptions = {}): SceneNode {
    if (content instanceof Mesh) return this.#addWithOptions(content, '', IDENTITY, options);
    if (!content?.root) throw notContent(content);
    const [root, ...parts] = partsOf(content.root);
    const name = root.name || (content.name ?? '');
    const path = [this.#addWithOptions(root.mesh, name, root.transform ?? IDENTITY, options)];
    path[0].#fit(root.fittings);
    path[0].unit = content.unit;
    for (const { mesh, name, transform = IDENTITY, fittings, depth } of parts) {
      path[depth] = path[depth - 1].#addChild(mesh, name, transform, PLAIN_LOOK);
      path[depth].#fit(fittings);
    }
    return path[0];
  }

  /** Adds a child without a mesh. */
  addGroup(options: NodeOptions = {}): SceneNode {
    return this.#addWithOptions(undefined, '', IDENTITY, options);
  }

  /** Takes a descendant, with all of its own, out of the scene for good. Returns whether it was one. */
  remove(node: SceneNode): boolean {
    if (!(node instanceof SceneNode) || node.graph !== this.graph || node.isRemoved) return false;
    if (node === this || !(this.#isRoot || contains(this, node))) return false;
    this.graph.invalidateAssembly(node.above);
    this.graph.invalidate(node);
    unlink(node);
    for (const removed of subtree(node)) {
      removed.isRemoved = true;
      removed.state = undefined;
      this.graph.lamps.delete(removed);
      if (removed.mesh) this.graph.slots.vacate(removed.slot);
    }
    return true;
  }

  /** The first descendant of this name, depth first. */
  find(name: string): SceneNode | undefined {
    stringFrom(name, 'name');
    for (const node of subtree(this)) if (node !== this && node.#name === name) return node;
    return undefined;
  }

  get #isRoot(): boolean {
    return !this.above && !this.isRemoved;
  }

  get #root(): SceneNode {
    let node: SceneNode = this;
    while (node.above) node = node.above;
    return node;
  }

  #checkInScene(): void {
    if (this.isRemoved) throw badArgument(`node ${describe(this.#name)} has been removed from its scene`);
  }

  #changeLook(name: keyof Look, value: unknown): void {
    this.look = lookWith(this.look, name, value);
    this.graph.invalidate(this);
  }

  #addWithOptions(mesh: Mesh | undefined, ownName: string, own: Transform, options: NodeOptions): SceneNode {
    this.#checkInScene();
    checkOptions(options, OPTION_NAMES, 'a node');
    const { name = ownName, transform } = options;
    const local = transform === undefined ? own : compose(finiteNumbers(transform, 16, 'transform'), own);
    return this.#addChild(mesh, stringFrom(name, 'name'), local, checkedLook(options));
  }

  #addChild(mesh: Mesh | undefined, name: string, local: Transform, look: Look): SceneNode {
    const child = new SceneNode(this.graph, mesh);
    child.#name = name;
    child.local = local;
    child.look = look;
    child.#attachTo(this);
    return child;
  }

  #fit(fittings: Fittings | undefined): void {
    this.fittings = fittings;
    if (fittings?.light) this.graph.lamps.add(this);
  }

  #attachTo(parent: SceneNode): void {
    link(this, parent);
    this.graph.invalidate(this);
    this.graph.invalidateAssembly(parent);
  }
}
