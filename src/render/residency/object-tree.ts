import queues from '../../../shaders/common/queues.wgsl';
import { GrowingBuffer } from '../../gpu/buffers.ts';
import { forEachRun } from '../../gpu/runs.ts';
import { enclosingSphere, sortIntoBlocks } from '../../mesh/sphere-tree.ts';

const { NODE_CHILDREN } = queues.constants;
const SPHERE_BYTES = 4 * Float32Array.BYTES_PER_ELEMENT;
/** The objects are sorted anew once this share of them has left its leaf or joined the scene. */
const STRAYS_BEFORE_SORTING = 1 / 4;

type TreeBuffer = 'leafSlots' | 'leafSpheres' | 'branchSpheres';

function grown<Values extends Float32Array | Float64Array | Uint32Array>(
  values: Values,
  length: number,
): Values {
  if (length <= values.length) return values;
  const larger = new (values.constructor as new (length: number) => Values)(
    Math.max(length, 2 * values.length),
  );
  larger.set(values);
  return larger;
}

/**
 * Bounding spheres over the objects: a leaf for each 64 that lie close together, and a branch for each
 * 64 leaves. An object that moves stays in its leaf, which grows to hold it.
 */
export class ObjectTree {
  readonly #queue: GPUQueue;
  readonly #buffers: Record<TreeBuffer, GrowingBuffer>;
  /** In the world, by slot. The radius is negative where there is nothing to draw. */
  #objectSpheres = new Float64Array();
  #leafSpheres = new Float32Array();
  #branchSpheres = new Float32Array();
  #leafSlots = new Uint32Array();
  #placeOfSlot = new Uint32Array();
  #slotCount = 0;
  /** `leafSlots` is on the GPU up to here. */
  #uploadedPlaces = 0;
  readonly #strays = new Set<number>();
  readonly #staleLeaves = new Set<number>();

  constructor(device: GPUDevice) {
    this.#queue = device.queue;
    this.#buffers = {
      leafSlots: new GrowingBuffer(device, 'slots of leaves', Uint32Array.BYTES_PER_ELEMENT),
      leafSpheres: new GrowingBuffer(device, 'leaves', SPHERE_BYTES),
      branchSpheres: new GrowingBuffer(device, 'branches', SPHERE_BYTES),
    };
  }

  get bindings(): Record<TreeBuffer, GPUBuffer> {
    const { leafSlots, leafSpheres, branchSpheres } = this.#buffers;
    return {
      leafSlots: leafSlots.buffer,
      leafSpheres: leafSpheres.buffer,
      branchSpheres: branchSpheres.buffer,
    };
  }

  resize(slotCount: number): void {
    if (slotCount < this.#slotCount) {
      this.#slotCount = 0;
      this.#uploadedPlaces = 0;
      this.#staleLeaves.clear();
    }
    this.#objectSpheres = grown(this.#objectSpheres, 4 * slotCount);
    this.#leafSlots = grown(this.#leafSlots, slotCount);
    this.#placeOfSlot = grown(this.#placeOfSlot, slotCount);
    for (let slot = this.#slotCount; slot < slotCount; slot++) {
      this.#leafSlots[slot] = slot;
      this.#placeOfSlot[slot] = slot;
      this.#strays.add(slot);
      this.#staleLeaves.add(Math.floor(slot / NODE_CHILDREN));
    }
    this.#slotCount = slotCount;
  }

  setSphere(slot: number, [x, y, z, radius]: readonly number[]): void {
    const at = 4 * slot;
    const spheres = this.#objectSpheres;
    [spheres[at], spheres[at + 1], spheres[at + 2], spheres[at + 3]] = [x, y, z, radius];
    const leaf = Math.floor(this.#placeOfSlot[slot] / NODE_CHILDREN);
    this.#staleLeaves.add(leaf);
    const old = this.#leafSpheres;
    const distance = Math.hypot(x - old[4 * leaf], y - old[4 * leaf + 1], z - old[4 * leaf + 2]);
    if (radius >= 0 && !(distance + radius <= old[4 * leaf + 3])) this.#strays.add(slot);
  }

  upload(): void {
    const leafCount = Math.ceil(this.#slotCount / NODE_CHILDREN);
    const branchCount = Math.ceil(leafCount / NODE_CHILDREN);
    if (this.#strays.size > Math.max(NODE_CHILDREN, STRAYS_BEFORE_SORTING * this.#slotCount))
      this.#sort(leafCount);
    this.#write('leafSlots', this.#leafSlots, 1, this.#uploadedPlaces, this.#slotCount);
    this.#uploadedPlaces = this.#slotCount;

    this.#leafSpheres = grown(this.#leafSpheres, 4 * leafCount);
    this.#branchSpheres = grown(this.#branchSpheres, 4 * branchCount);
    const children = (node: number, total: number): [number, number] => [
      node * NODE_CHILDREN,
      Math.min((node + 1) * NODE_CHILDREN, total),
    ];
    const staleBranches = new Set<number>();
    for (const leaf of this.#staleLeaves) {
      const slots = this.#leafSlots.subarray(...children(leaf, this.#slotCount));
      this.#leafSpheres.set(enclosingSphere(this.#objectSpheres, slots), 4 * leaf);
      staleBranches.add(Math.floor(leaf / NODE_CHILDREN));
    }
    for (const branch of staleBranches) {
      const [first, end] = children(branch, leafCount);
      const leaves = new Uint32Array(end - first).map((_, i) => first + i);
      this.#branchSpheres.set(enclosingSphere(this.#leafSpheres, leaves), 4 * branch);
    }
    forEachRun(this.#staleLeaves, (first, end) =>
      this.#write('leafSpheres', this.#leafSpheres, 4, first, end),
    );
    forEachRun(staleBranches, (first, end) =>
      this.#write('branchSpheres', this.#branchSpheres, 4, first, end),
    );
    this.#staleLeaves.clear();
  }

  destroy(): void {
    for (const buffer of Object.values(this.#buffers)) buffer.destroy();
  }

  #sort(leafCount: number): void {
    const slots = this.#leafSlots.subarray(0, this.#slotCount);
    sortIntoBlocks(slots, this.#objectSpheres, NODE_CHILDREN);
    slots.forEach((slot, place) => {
      this.#placeOfSlot[slot] = place;
    });
    for (let leaf = 0; leaf < leafCount; leaf++) this.#staleLeaves.add(leaf);
    this.#uploadedPlaces = 0;
    this.#strays.clear();
  }

  #write(
    name: TreeBuffer,
    values: Float32Array<ArrayBuffer> | Uint32Array<ArrayBuffer>,
    width: number,
    first: number,
    end: number,
  ): void {
    if (first === end) return;
    const target = this.#buffers[name];
    target.reserve(end, 'keep');
    const content = values.subarray(width * first, width * end);
    this.#queue.writeBuffer(target.buffer, width * first * values.BYTES_PER_ELEMENT, content);
  }
}
