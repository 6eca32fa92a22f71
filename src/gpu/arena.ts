import { checkBindable, createStorageBuffer, createUniformBuffer, GrowingBuffer } from './buffers.ts';
import { Image, type Size } from './image.ts';
import type { StructLayout } from './shader.ts';
import { StructArray, type StructValues } from './struct.ts';

interface Entry {
  key: string | number;
  value: { destroy?(): void };
  isUsed: boolean;
}

/**
 * Keeps what stages allocate from one frame to the next, and frees it all together. A stage asks for its own
 * buffers in every frame and hands them on as values, so a feature that is off takes no memory.
 */
export class Arena {
  readonly device: GPUDevice;
  readonly #entries = new Map<string, Entry>();

  constructor(device: GPUDevice) {
    this.device = device;
  }

  /** What was made under this label before, unless that was for another key. */
  own<Value extends object>(label: string, key: Entry['key'], create: () => Value): Value {
    const old = this.#entries.get(label);
    const entry = old?.key === key ? old : { key, value: create(), isUsed: true };
    if (entry !== old) old?.value.destroy?.();
    entry.isUsed = true;
    this.#entries.set(label, entry);
    return entry.value as Value;
  }

  /** The label also names it in the error, if the device has no buffers so large. */
  storage(label: string, bytes: number): GPUBuffer {
    checkBindable(this.device, label, bytes);
    return this.own(label, bytes, () => createStorageBuffer(this.device, label, bytes));
  }

  /** Room for at least `count` items. It never shrinks, and loses its content when it grows. */
  growing(label: string, itemBytes: number, count: number): GPUBuffer {
    const items = this.own(label, '', () => new GrowingBuffer(this.device, label, itemBytes));
    items.reserve(count);
    return items.buffer;
  }

  /** The values are uploaded at once, and so hold for the whole frame. */
  uniform<Field extends string>(
    layout: StructLayout<Field>,
    values: NoInfer<StructValues<Field>>,
    label = layout.name,
  ): GPUBuffer {
    const buffer = this.own(label, '', () => createUniformBuffer(this.device, label, layout.size));
    this.device.queue.writeBuffer(buffer, 0, new StructArray(layout).set(values).bytes);
    return buffer;
  }

  image(label: string, size: Size, format: GPUTextureFormat): Image {
    return this.own(label, `${size.width}x${size.height}`, () => new Image(this.device, label, size, format));
  }

  /** One for all that depends on a size. It starts afresh when the size changes. */
  arena(label: string, { width, height }: Size): Arena {
    return this.own(label, `${width}x${height}`, () => new Arena(this.device));
  }

  /** Frees what has not been asked for since the last call. */
  trim(): void {
    for (const [label, entry] of this.#entries) {
      if (!entry.isUsed) {
        entry.value.destroy?.();
        this.#entries.delete(label);
      }
      entry.isUsed = false;
    }
  }

  /** The arena is then empty, and may be used again. */
  destroy(): void {
    for (const { value } of this.#entries.values()) value.destroy?.();
    this.#entries.clear();
  }
}
