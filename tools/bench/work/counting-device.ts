import { COUNTS, type Counts, instrument } from './instrument.ts';

const MAX_SHADERS = 256;
/** The default, and the buffer of counts. */
const STORAGE_BUFFERS_PER_STAGE = 9;

export interface Work {
  dispatches: number;
  /** By the name of the pass. A pass with several variants has an entry for each. */
  passes: [string, Counts][];
}

export interface CountingDevice {
  device: GPUDevice;
  /** All that has run since the last call. */
  takeWork(): Promise<Work>;
}

/** Lets `change` have each result of a method. */
function after<Owner, Key extends keyof Owner>(
  owner: Owner,
  key: Key,
  change: (result: Owner[Key] extends (...args: never[]) => infer Result ? Result : never) => void,
): void {
  const method = owner[key] as (...args: unknown[]) => never;
  owner[key] = ((...args: unknown[]) => {
    const result = method.apply(owner, args);
    change(result);
    return result;
  }) as Owner[Key];
}

/** A device on which every shader counts its work. It is far too slow to be timed. */
export async function createCountingDevice(
  adapter: GPUAdapter,
  requiredFeatures: GPUFeatureName[],
): Promise<CountingDevice> {
  const requiredLimits = { maxStorageBuffersPerShaderStage: STORAGE_BUFFERS_PER_STAGE };
  const device = await adapter.requestDevice({ requiredFeatures, requiredLimits });
  const { STORAGE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
  const size = MAX_SHADERS * COUNTS.length * Uint32Array.BYTES_PER_ELEMENT;
  const buffer = device.createBuffer({ size, usage: STORAGE | COPY_SRC | COPY_DST });
  const staging = device.createBuffer({ size, usage: MAP_READ | COPY_DST });
  const visibility = GPUShaderStage.COMPUTE | GPUShaderStage.FRAGMENT;
  const layout = device.createBindGroupLayout({
    entries: [{ binding: 0, visibility, buffer: { type: 'storage' } }],
  });
  const group = device.createBindGroup({ layout, entries: [{ binding: 0, resource: { buffer } }] });
  const passNames: string[] = [];
  let dispatches = 0;

  const { createShaderModule, createPipelineLayout } = device;
  device.createShaderModule = ({ label = '', code }) => {
    const record = passNames.push(label) - 1;
    return createShaderModule.call(device, { label, code: instrument(label, code, record) });
  };
  device.createPipelineLayout = ({ label, bindGroupLayouts }) =>
    createPipelineLayout.call(device, { label, bindGroupLayouts: [...bindGroupLayouts, layout] });
  after(device, 'createCommandEncoder', (encoder) => {
    after(encoder, 'beginRenderPass', (pass) => pass.setBindGroup(1, group));
    after(encoder, 'beginComputePass', (pass) => {
      pass.setBindGroup(1, group);
      after(pass, 'dispatchWorkgroups', () => dispatches++);
      after(pass, 'dispatchWorkgroupsIndirect', () => dispatches++);
    });
  });

  async function takeWork(): Promise<Work> {
    const encoder = device.createCommandEncoder();
    encoder.copyBufferToBuffer(buffer, 0, staging, 0, size);
    encoder.clearBuffer(buffer);
    device.queue.submit([encoder.finish()]);
    await staging.mapAsync(GPUMapMode.READ);
    const words = new Uint32Array(staging.getMappedRange().slice(0));
    staging.unmap();
    const countsAt = (record: number): Counts =>
      Object.fromEntries(COUNTS.map((name, i) => [name, words[record * COUNTS.length + i]])) as Counts;
    const work: Work = { dispatches, passes: passNames.map((name, record) => [name, countsAt(record)]) };
    dispatches = 0;
    return work;
  }
  return { device, takeWork };
}

export function totalOf({ passes }: Work, name: keyof Counts): number {
  return passes.reduce((sum, [, counts]) => sum + counts[name], 0);
}

/** The pass that has the thread with the most accesses, and their number. */
export function busiestThread({ passes }: Work): [string, number] {
  const threads = passes.map(([name, counts]): [string, number] => [name, counts.accessesOfOneThread]);
  return threads.reduce((most, thread) => (thread[1] > most[1] ? thread : most));
}
