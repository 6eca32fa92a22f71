import type { ObjectState, SceneChanges } from '../../scene/scene.ts';
import type { StoredCluster } from './cluster-headers.ts';
import { type Extras, MeshStore } from './mesh-store.ts';
import { type LayerContents, ObjectStore } from './object-store.ts';

export type { LayerContents, SceneTotals } from './object-store.ts';

/** The GPU's copy of a scene: its objects, and their meshes, materials and images. */
export class Residency {
  readonly #device: GPUDevice;
  readonly #heapBytes: number | undefined;
  #meshes: MeshStore;
  #objects: ObjectStore;
  /** The objects that a reset took off the GPU, until the next update. */
  #evicted: readonly (ObjectState | undefined)[] | undefined;

  constructor(device: GPUDevice, heapBytes?: number) {
    this.#device = device;
    this.#heapBytes = heapBytes;
    this.#meshes = new MeshStore(device, heapBytes);
    this.#objects = new ObjectStore(device, this.#meshes);
  }

  /** By their names in the shaders. `update` and `require` may replace any of them. */
  get bindings(): ObjectStore['bindings'] & MeshStore['bindings'] {
    return { ...this.#objects.bindings, ...this.#meshes.bindings };
  }

  /** The buffers of triangles and vertices. A pass that reads them runs once for each. */
  get heaps(): GPUBuffer[] {
    return this.#meshes.heaps.buffers;
  }

  /** For the streamer, which adds the pages of baked meshes. A reset replaces it. */
  get meshes(): MeshStore {
    return this.#meshes;
  }

  /** What each layer of the scene holds, and so what the shaders must be able to do for it. */
  get layers(): readonly LayerContents[] {
    return this.#objects.layers;
  }

  /** The objects by slot. Hiding or removing one leaves its slot empty. */
  get states(): readonly (ObjectState | undefined)[] {
    return this.#objects.states;
  }

  get slotCount(): number {
    return this.#objects.slotCount;
  }

  stateOf(objectId: number): ObjectState | undefined {
    return this.#objects.stateOf(objectId);
  }

  /** Returns a function from the place of a cluster's header to that cluster. */
  clusterLookup(): (header: number) => StoredCluster {
    return this.#meshes.headers.clusterLookup();
  }

  /** Takes the changes since the last update, or a whole scene. */
  update(changes: SceneChanges): void {
    const kept = this.#evicted?.slice(0, changes.slotCount);
    this.#evicted = undefined;
    this.#objects.update(
      kept ? { ...changes, slots: new Map([...kept.entries(), ...changes.slots]) } : changes,
    );
  }

  require(extras: Extras): void {
    this.#meshes.require(extras);
  }

  /** Frees all memory on the GPU, as is needed once an allocation has failed. The next update uploads afresh. */
  reset(): void {
    this.#evicted ??= this.#objects.states;
    // A revision from before the reset must never come again, since pictures are kept by it.
    const revision = Math.max(...this.layers.map((layer) => layer.revision)) + 1;
    this.destroy();
    this.#meshes = new MeshStore(this.#device, this.#heapBytes);
    this.#objects = new ObjectStore(this.#device, this.#meshes, revision);
  }

  /** Stores the scene anew, in buffers that are no larger than it needs. */
  repack(): void {
    const { slotCount } = this;
    this.reset();
    this.update({ revision: 0, slotCount, slots: new Map() });
  }

  destroy(): void {
    this.#meshes.destroy();
    this.#objects.destroy();
  }
}
