import { ZminError } from '../errors.ts';

export const ATOMIC_64_FEATURE = 'atomic-vec2u-min-max' as GPUFeatureName;

/** Asks for the optional features that zmin can use, and for the largest buffers on offer. */
export async function requestDevice(): Promise<GPUDevice> {
  const gpu = globalThis.navigator?.gpu;
  if (!gpu) {
    throw new ZminError(
      'device',
      'WebGPU is not available: use a current Chrome or Edge on an https or localhost page, or pass { device }',
    );
  }
  const adapter = await gpu.requestAdapter({ powerPreference: 'high-performance' });
  if (!adapter) {
    throw new ZminError(
      'device',
      'WebGPU found no adapter: the GPU or its driver may be blocked (see chrome://gpu)',
    );
  }
  const { maxBufferSize, maxStorageBufferBindingSize, maxTextureDimension2D } = adapter.limits;
  const wanted: GPUFeatureName[] = [ATOMIC_64_FEATURE, 'timestamp-query'];
  return adapter.requestDevice({
    label: 'zmin',
    requiredFeatures: wanted.filter((feature) => adapter.features.has(feature)),
    requiredLimits: { maxBufferSize, maxStorageBufferBindingSize, maxTextureDimension2D },
  });
}

/** Chromium's software driver, whose costs are so unlike a GPU's that a shader may take another form for it. */
export function isSwiftShader({ adapterInfo }: GPUDevice): boolean {
  return adapterInfo?.architecture === 'swiftshader';
}

/** WebGPU does not say which buffer or texture is missing, so the renderer that asked for it frees them all. */
export class OutOfMemory extends ZminError {
  constructor(reason: string, cause: GPUError) {
    super('limit', `the GPU is out of memory (${reason}): draw a smaller scene or picture`, { cause });
  }
}

/** Starts `work`, and gives its result unless the device objects to what it did before it first waited. */
export async function checked<Result>(device: GPUDevice, work: () => Promise<Result>): Promise<Result> {
  const filters: GPUErrorFilter[] = ['validation', 'internal', 'out-of-memory'];
  for (const filter of filters) device.pushErrorScope(filter);
  const result = (async () => work())();
  // A refused command makes the work fail too, with a less telling error.
  result.catch(() => {});
  const [memory, ...others] = await Promise.all(filters.map(() => device.popErrorScope()));
  const error = memory ?? others.find((found) => found !== null);
  if (!error) return result;
  const reason = error.message.split('\n')[0];
  if (memory) throw new OutOfMemory(reason, error);
  throw new ZminError('device', `the GPU refused a command: ${reason}`, { cause: error });
}
