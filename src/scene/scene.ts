import { mat4d } from 'wgpu-matrix';
import type { Model } from '../io/model.ts';
import type { Unit } from '../io/units.ts';
import type { Light } from '../mesh/lights.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { Bounds } from '../viewing/bounds.ts';
import { subtree } from './graph-node.ts';
import { lightIn } from './node-transform.ts';
import type { Occupant, SceneChanges } from './object-slots.ts';
import { type RaycastHit, type RaycastOptions, raycast } from './raycast.ts';
import { SceneGraph } from './scene-graph.ts';
import { type NodeOptions, type ObjectNode, SceneNode } from './scene-node.ts';
import { type SlotBox, SlotBoxes } from './slot-boxes.ts';

export type { ObjectState, SceneChanges } from './object-slots.ts';

/** Only a node that has a mesh is given a slot. */
function isObject(node: Occupant | undefined): node is ObjectNode {
  return node !== undefined;
}

/**
 * A tree of named nodes, of which those with a mesh are its objects. Where two surfaces have the same
 * depth, the one added first is seen.
 *
 * @example
 * const scene = new Scene();
 * const object = scene.add(mesh, { color: 'tomato' });
 * object.transform = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 5, 0, 0, 1];
 * scene.remove(object);
 */
export class Scene {
  readonly #graph = new SceneGraph();
  readonly #root = new SceneNode(this.#graph);
  readonly #boxes = new SlotBoxes(this.#graph.slots);

  /** As `SceneNode.add`, at the top level. */
  add(content: Mesh, options?: NodeOptions): ObjectNode;
  add(content: Mesh | Model, options?: NodeOptions): SceneNode;
  add(content: Mesh | Model, options?: NodeOptions): SceneNode {
    return this.#root.add(content, options);
  }

  /** Adds a node without a mesh. */
  addGroup(options?: NodeOptions): SceneNode {
    return this.#root.addGroup(options);
  }

  /** Takes a node at any level, with its descendants, out of the scene for good. Returns whether it was in it. */
  remove(node: SceneNode): boolean {
    return this.#root.remove(node);
  }

  /** The first node of this name, depth first. */
  find(name: string): SceneNode | undefined {
    return this.#root.find(name);
  }

  /** The nodes of the top level. */
  get children(): SceneNode[] {
    return this.#root.children;
  }

  /** The nodes that have a mesh, hidden or not, in order of adding. */
  get objects(): ObjectNode[] {
    return this.#graph.slots.nodes.filter(isObject);
  }

  /** The object with this `id`, unless it has been removed. */
  object(id: number): ObjectNode | undefined {
    const node = this.#graph.slots.withId(id);
    return isObject(node) ? node : undefined;
  }

  /** Explodes the top level, and each level below that has no factor of its own. 0, the default, is assembled. */
  get explode(): number {
    return this.#root.explode ?? 0;
  }

  set explode(factor: number) {
    this.#root.explode = factor;
  }

  /** A box in the world round the box of every visible object. */
  get bounds(): Bounds {
    this.#graph.update();
    return this.#boxes.bounds;
  }

  /**
   * The first triangle of a visible object that a ray meets, found on the CPU in the exact mesh. The
   * direction may have any length. Until `loadExact`, a baked mesh is met at the finest level that has arrived.
   *
   * @example
   * const ground = scene.raycast({ origin: [2, 100, 5], direction: [0, -1, 0] })?.point;
   */
  raycast(
    ray: { origin: ArrayLike<number>; direction: ArrayLike<number> },
    options: RaycastOptions = {},
  ): RaycastHit | undefined {
    return raycast((passes, visit) => this.search(passes, visit), ray, options);
  }

  /** @internal Those of its visible parts, in the world. */
  get lights(): Light[] {
    this.#graph.update();
    return [...this.#graph.lamps].flatMap(
      ({ fittings, inherited, world }) =>
        (fittings?.light && inherited.visible && lightIn(world, fittings.light)) || [],
    );
  }

  /** @internal The different units that its visible models declare. One that has been scaled no longer has its own. */
  get units(): Unit[] {
    this.#graph.update();
    const models = [...subtree(this.#root)].filter(
      ({ unit, inherited, world }) =>
        unit && inherited.visible && Math.abs(Math.abs(mat4d.determinant([...world])) - 1) < 1e-3,
    );
    return [...new Set(models.map(({ unit }) => unit as Unit))];
  }

  /** @internal Visits objects in order of adding, but for those in a box that fails the test. */
  search(passes: (box: SlotBox) => boolean, visit: (object: ObjectNode) => void): void {
    this.#graph.update();
    const { nodes } = this.#graph.slots;
    this.#boxes.search(passes, (slot) => {
      const node = nodes[slot];
      if (isObject(node)) visit(node);
    });
  }

  /** @internal */
  changesSince(revision: number | undefined): SceneChanges {
    this.#graph.update();
    const log = this.#graph.slots;
    const slots: SceneChanges['slots'] = new Map();
    for (const slot of log.changedSince(revision) ?? log.nodes.keys())
      slots.set(slot, log.nodes[slot]?.state);
    return { revision: log.revision, slotCount: log.nodes.length, slots };
  }
}
