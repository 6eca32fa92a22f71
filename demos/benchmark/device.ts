import { ZminError } from 'zmin';

export const ATOMIC_64_FEATURE = 'atomic-vec2u-min-max' as GPUFeatureName;

export async function requestBenchmarkAdapter(gpu: GPU | undefined): Promise<GPUAdapter> {
  if (!gpu) {
    throw new ZminError(
      'device',
      'WebGPU is not available: use a current Chrome or Edge on an https or localhost page',
    );
  }
  const adapter = await gpu.requestAdapter({ powerPreference: 'high-performance' });
  if (!adapter)
    throw new ZminError('device', 'WebGPU found no adapter: the GPU or its driver may be blocked');
  return adapter;
}

/** The one device that all contenders share, with the default limits. */
export async function requestBenchmarkDevice(gpu: GPU | undefined): Promise<GPUDevice> {
  const adapter = await requestBenchmarkAdapter(gpu);
  const wanted: GPUFeatureName[] = [ATOMIC_64_FEATURE, 'timestamp-query'];
  return adapter.requestDevice({ requiredFeatures: wanted.filter((name) => adapter.features.has(name)) });
}
