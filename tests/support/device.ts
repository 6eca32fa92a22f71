// The device that the GPU tests share, and the record of what went wrong on it.

import { create, globals } from 'webgpu';

const ATOMIC_64_FEATURE = 'atomic-vec2u-min-max' as GPUFeatureName;

Object.assign(globalThis, globals);

/** Exported also to keep it alive: Dawn shuts down when this object is collected. */
export const gpu = create(['enable-dawn-features=allow_unsafe_apis']);

const faults: string[] = [];
const compilations: Promise<void>[] = [];

/** Makes the running test fail. */
export function reportFault(error: { message: string }): void {
  faults.push(error.message);
}

/** Uncaptured errors and compiler messages since the last call. */
export async function takeFaults(): Promise<string[]> {
  await Promise.all([device.queue.onSubmittedWorkDone(), ...compilations.splice(0)]);
  return faults.splice(0);
}

async function reportCompilerMessages(module: GPUShaderModule): Promise<void> {
  for (const { type, lineNum, message } of (await module.getCompilationInfo()).messages) {
    reportFault({ message: `${module.label}:${lineNum}: ${type}: ${message}` });
  }
}

/** A watched device with default limits, and those of the wanted features that the adapter has. */
export async function createDevice(
  wanted: GPUFeatureName[] = [ATOMIC_64_FEATURE, 'timestamp-query'],
): Promise<GPUDevice> {
  const adapter = await gpu.requestAdapter();
  if (!adapter) throw new Error('Dawn found no WebGPU adapter');
  const created = await adapter.requestDevice({
    requiredFeatures: wanted.filter((feature) => adapter.features.has(feature)),
  });
  created.addEventListener('uncapturederror', (event) => reportFault(event.error));
  const createShaderModule = created.createShaderModule.bind(created);
  created.createShaderModule = (descriptor) => {
    const module = createShaderModule(descriptor);
    compilations.push(reportCompilerMessages(module));
    return module;
  };
  return created;
}

export const device = await createDevice();

/** The ways of writing depth and id that this device has. */
export const ATOMICS_PATHS = device.features.has(ATOMIC_64_FEATURE)
  ? (['32-bit', '64-bit'] as const)
  : (['32-bit'] as const);

// So that a run which is meant for the 64-bit path cannot pass without it.
if (process.env.ZMIN_NEEDS_64_BIT && !device.features.has(ATOMIC_64_FEATURE)) {
  throw new Error(`ZMIN_NEEDS_64_BIT is set, but the adapter lacks ${ATOMIC_64_FEATURE}`);
}
