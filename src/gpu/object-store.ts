import object from '../../shaders/shared/object.wgsl';
import type { Mesh } from '../geometry/mesh.ts';
import type { ObjectState, SceneChanges } from '../scene/scene.ts';
import { GrowingBuffer } from './buffers.ts';
import type { GeometryStore } from './geometry-store.ts';
import { roundingErrors, StructArray, type StructValues } from './struct.ts';

const { OBJECT_MIRRORED, OBJECT_FLATTENED } = object.constants;

/** A transform counts as flattened if it shrinks volumes below this share of what its size suggests. */
const FLATTENED_VOLUME = 1e-3;

/** Sums over the objects of a scene. */
export interface SceneTotals {
  objects: number;
  objectsWithNormals: number;
  clusters: number;
  triangles: number;
}

function flagsOf(m: Float64Array): number {
  const determinant =
    m[0] * (m[5] * m[10] - m[6] * m[9]) -
    m[4] * (m[1] * m[10] - m[2] * m[9]) +
    m[8] * (m[1] * m[6] - m[2] * m[5]);
  const size = Math.hypot(m[0], m[1], m[2], m[4], m[5], m[6], m[8], m[9], m[10]) / Math.sqrt(3);
  const isFlattened = Math.abs(determinant) <= FLATTENED_VOLUME * size ** 3;
  return (determinant < 0 ? OBJECT_MIRRORED : 0) | (isFlattened ? OBJECT_FLATTENED : 0);
}

function objectValues({ id, mesh, transform: m, color }: ObjectState, firstCluster: number): StructValues {
  const [x, y, z] = mesh.data.offset;
  const t = [0, 1, 2].map((axis) => m[axis] * x + m[4 + axis] * y + m[8 + axis] * z + m[12 + axis]);
  return {
    rows: [m[0], m[4], m[8], t[0], m[1], m[5], m[9], t[1], m[2], m[6], m[10], t[2]],
    translationLow: roundingErrors(t),
    color: color.reduce((word, channel, i) => word + Math.round(255 * channel) * 256 ** i, 0),
    boundingSphere: mesh.data.sphere,
    firstCluster,
    clusterCount: mesh.data.exact.count,
    id,
    flags: flagsOf(m),
  };
}

/** A scene's objects on the GPU, a slot each. Only slots that changed are uploaded. */
export class ObjectStore {
  readonly totals: SceneTotals = { objects: 0, objectsWithNormals: 0, clusters: 0, triangles: 0 };
  readonly #device: GPUDevice;
  readonly #geometry: GeometryStore;
  readonly #objects: GrowingBuffer;
  readonly #views: GrowingBuffer;
  readonly #candidateSums: GrowingBuffer;
  readonly #states: (ObjectState | undefined)[] = [];
  readonly #meshUses = new Map<Mesh, number>();
  /** Outlives an upload that fails, so that a later one makes up for it. */
  readonly #staleSlots = new Set<number>();

  constructor(device: GPUDevice, geometry: GeometryStore) {
    this.#device = device;
    this.#geometry = geometry;
    this.#objects = new GrowingBuffer(device, 'objects', object.structs.Object.size);
    this.#views = new GrowingBuffer(device, 'object views', object.structs.ObjectView.size);
    this.#candidateSums = new GrowingBuffer(device, 'candidate sums', Uint32Array.BYTES_PER_ELEMENT);
  }

  get slotCount(): number {
    return this.#states.length;
  }

  get bindings(): Record<'objects' | 'objectViews' | 'candidateSums', GPUBuffer> {
    return {
      objects: this.#objects.buffer,
      objectViews: this.#views.buffer,
      candidateSums: this.#candidateSums.buffer,
    };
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
    this.#upload();
  }

  destroy(): void {
    for (const buffer of [this.#objects, this.#views, this.#candidateSums]) buffer.destroy();
  }

  #count(state: ObjectState | undefined, change: 1 | -1): void {
    if (!state) return;
    const { mesh } = state;
    this.totals.objects += change;
    this.totals.objectsWithNormals += mesh.data.hasNormals ? change : 0;
    this.totals.clusters += change * mesh.data.exact.count;
    this.totals.triangles += change * mesh.data.drawnTriangleCount;
    const uses = (this.#meshUses.get(mesh) ?? 0) + change;
    if (uses > 0) this.#meshUses.set(mesh, uses);
    else this.#meshUses.delete(mesh);
  }

  #upload(): void {
    this.#objects.reserve(this.slotCount, 'keep');
    this.#views.reserve(this.slotCount);
    this.#candidateSums.reserve(this.slotCount);

    const slots = Uint32Array.from(this.#staleSlots).sort();
    for (let start = 0, end = 1; start < slots.length; start = end++) {
      while (slots[end] === slots[end - 1] + 1) end++;
      this.#uploadRun(slots[start], end - start);
    }
    this.#staleSlots.clear();
  }

  #uploadRun(firstSlot: number, count: number): void {
    const layout = object.structs.Object;
    const run = new StructArray(layout, count);
    for (let i = 0; i < count; i++) {
      const state = this.#states[firstSlot + i];
      if (!state || state.mesh.data.exact.count === 0) continue;
      run.set(objectValues(state, this.#geometry.firstCluster(state.mesh, this.#meshUses)), i);
    }
    this.#device.queue.writeBuffer(this.#objects.buffer, firstSlot * layout.size, run.bytes);
  }
}
