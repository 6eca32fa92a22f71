import object from '../../../shaders/common/object.wgsl';
import { GrowingBuffer } from '../../gpu/buffers.ts';
import { forEachRun } from '../../gpu/runs.ts';
import { StructArray } from '../../gpu/struct.ts';
import { summaryOf } from '../../mesh/check-material.ts';
import type { Geometry } from '../../mesh/geometry.ts';
import { ATTRIBUTE_TANGENT, CLUSTER_CUT_OUT, CLUSTER_SEE_THROUGH } from '../../mesh/layout.ts';
import { LAYER_COUNT } from '../../scene/node-look.ts';
import { isAffine, isTranslation } from '../../scene/node-transform.ts';
import type { ObjectState, SceneChanges } from '../../scene/scene.ts';
import type { MeshStore } from './mesh-store.ts';
import { hasOwnColors, NO_SPHERE, objectValues, worldSphere } from './object-record.ts';
import { ObjectTree } from './object-tree.ts';

/** Sums over the objects of a layer. */
const NO_TOTALS = {
  objects: 0,
  objectsWithNormals: 0,
  objectsWithMaterials: 0,
  objectsWithTextures: 0,
  objectsWithCutOuts: 0,
  objectsWithLinesOrPoints: 0,
  objectsWithTangents: 0,
  objectsWithFinish: 0,
  objectsWithFinishTextures: 0,
  objectsWithClearcoat: 0,
  objectsWithSheen: 0,
  objectsWithTransmission: 0,
  /** Those whose transform does more than move them. */
  turnedObjects: 0,
  projectiveObjects: 0,
  seeThroughObjects: 0,
  highlightedObjects: 0,
  /** Those of baked meshes. */
  streamedObjects: 0,
  /** Of the exact meshes. */
  clusters: 0,
  triangles: 0,
};

export type SceneTotals = typeof NO_TOTALS;

export interface LayerContents {
  totals: SceneTotals;
  /** Rises whenever an object of the layer changes. */
  revision: number;
}

function clusterCountOf({ exact, linesAndPoints, pages }: Geometry): number {
  return pages?.exactClusterCount ?? exact.count + linesAndPoints.count;
}

/** A scene's objects on the GPU, a slot each. Only slots that changed are uploaded. */
export class ObjectStore {
  readonly layers = Array.from(
    { length: LAYER_COUNT },
    (): LayerContents => ({
      totals: { ...NO_TOTALS },
      revision: 0,
    }),
  );
  readonly #queue: GPUQueue;
  readonly #meshes: MeshStore;
  readonly #tree: ObjectTree;
  readonly #objects: GrowingBuffer;
  readonly #views: GrowingBuffer;
  readonly #candidateSums: GrowingBuffer;
  readonly #states: (ObjectState | undefined)[] = [];
  /** Outlives an upload that fails, so that a later one makes up for it. */
  readonly #staleSlots = new Set<number>();

  constructor(device: GPUDevice, meshes: MeshStore, firstRevision = 0) {
    for (const layer of this.layers) layer.revision = firstRevision;
    this.#queue = device.queue;
    this.#meshes = meshes;
    this.#tree = new ObjectTree(device);
    this.#objects = new GrowingBuffer(device, 'objects', object.structs.Object.size);
    this.#views = new GrowingBuffer(device, 'objects', object.structs.ObjectView.size);
    this.#candidateSums = new GrowingBuffer(device, 'candidate sums', Uint32Array.BYTES_PER_ELEMENT);
  }

  /** By slot. */
  get states(): readonly (ObjectState | undefined)[] {
    return this.#states;
  }

  get slotCount(): number {
    return this.#states.length;
  }

  get bindings(): ObjectTree['bindings'] & Record<'objects' | 'objectViews' | 'candidateSums', GPUBuffer> {
    return {
      ...this.#tree.bindings,
      objects: this.#objects.buffer,
      objectViews: this.#views.buffer,
      candidateSums: this.#candidateSums.buffer,
    };
  }

  /** Slots are in order of id, with gaps. */
  stateOf(id: number): ObjectState | undefined {
    for (let low = 0, high = this.slotCount - 1; low <= high; ) {
      const middle = (low + high) >> 1;
      let slot = middle;
      while (slot < high && !this.#states[slot]) slot++;
      const state = this.#states[slot];
      if (state?.id === id) return state;
      if (state && state.id < id) low = slot + 1;
      else high = middle - 1;
    }
    return undefined;
  }

  update({ slotCount, slots }: SceneChanges): void {
    while (this.#states.length > slotCount) {
      this.#count(this.#states.pop(), -1);
      this.#staleSlots.delete(this.#states.length);
    }
    for (const [slot, state] of slots) {
      if (slot < this.#states.length && state === this.#states[slot]) continue;
      this.#count(state, 1);
      this.#count(this.#states[slot], -1);
      this.#states[slot] = state;
      this.#staleSlots.add(slot);
    }

    this.#views.reserve(slotCount);
    this.#objects.reserve(slotCount, 'keep');
    this.#candidateSums.reserve(slotCount);
    this.#tree.resize(slotCount);
    forEachRun(this.#staleSlots, (first, end) => this.#upload(first, end));
    this.#meshes.flush();
    this.#tree.upload();
    this.#staleSlots.clear();
  }

  destroy(): void {
    for (const owner of [this.#tree, this.#objects, this.#views, this.#candidateSums]) owner.destroy();
  }

  #count(state: ObjectState | undefined, change: 1 | -1): void {
    if (!state) return;
    const { geometry } = state.mesh;
    const { totals } = this.layers[state.layer];
    this.layers[state.layer].revision++;
    const hasLinesOrPoints = geometry.pages?.hasLinesOrPoints ?? geometry.linesAndPoints.count > 0;
    const {
      attributes,
      clusterFlags,
      hasFinish,
      hasFinishTextures,
      hasClearcoat,
      hasSheen,
      hasTransmission,
    } = summaryOf(geometry.materials);
    totals.objectsWithMaterials += hasOwnColors(geometry) || hasLinesOrPoints ? change : 0;
    totals.objectsWithTextures += attributes ? change : 0;
    totals.objectsWithTangents += geometry.attributes & ATTRIBUTE_TANGENT ? change : 0;
    totals.objectsWithFinish += hasFinish ? change : 0;
    totals.objectsWithFinishTextures += hasFinishTextures ? change : 0;
    totals.objectsWithClearcoat += hasClearcoat ? change : 0;
    totals.objectsWithSheen += hasSheen ? change : 0;
    totals.objectsWithTransmission += hasTransmission ? change : 0;
    totals.objectsWithCutOuts += clusterFlags & CLUSTER_CUT_OUT ? change : 0;
    totals.objectsWithLinesOrPoints += hasLinesOrPoints ? change : 0;
    totals.turnedObjects += isTranslation(state.transform) ? 0 : change;
    totals.projectiveObjects += isAffine(state.transform) ? 0 : change;
    totals.seeThroughObjects += state.opacity < 1 || clusterFlags & CLUSTER_SEE_THROUGH ? change : 0;
    totals.highlightedObjects += state.highlighted ? change : 0;
    totals.streamedObjects += geometry.pages ? change : 0;
    totals.objects += change;
    totals.objectsWithNormals += geometry.hasNormals ? change : 0;
    totals.clusters += change * clusterCountOf(geometry);
    totals.triangles += change * geometry.drawnTriangleCount;
    this.#meshes.countUse(state.mesh, change);
  }

  #upload(firstSlot: number, endSlot: number): void {
    const layout = object.structs.Object;
    const run = new StructArray(layout, endSlot - firstSlot);
    for (let slot = firstSlot; slot < endSlot; slot++) {
      const state = this.#states[slot];
      const isDrawn = state !== undefined && clusterCountOf(state.mesh.geometry) > 0;
      if (isDrawn) run.set(objectValues(state, this.#meshes.placeOf(state.mesh)), slot - firstSlot);
      this.#tree.setSphere(slot, isDrawn ? worldSphere(state) : NO_SPHERE);
    }
    this.#queue.writeBuffer(this.#objects.buffer, firstSlot * layout.size, run.bytes);
  }
}
