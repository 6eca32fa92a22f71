import { ZminError } from '../errors.ts';
import { requestDevice } from '../gpu/device.ts';

let shared: Promise<GPUDevice> | undefined;

/** Its message is for a developer, and goes to the console. A visitor is told less. */
export class NoWebGpu extends ZminError {}

let hasAdvised = false;

/** `requestDevice`, with errors that say what to do. */
async function requestExplained(): Promise<GPUDevice> {
  const onLinux = /Linux/.test(navigator.userAgent) && !/Android/.test(navigator.userAgent);
  const linuxHint = onLinux
    ? ' On Linux, also enable "Unsafe WebGPU Support" and "Vulkan" in chrome://flags.'
    : '';
  if (!navigator.gpu) {
    throw new NoWebGpu(
      'device',
      isSecureContext
        ? 'This browser has no WebGPU. Open the page in a current Chrome or Edge.'
        : 'Browsers offer WebGPU only to secure pages. Open this one over https, or from localhost.',
    );
  }
  return requestDevice().catch((cause: unknown) => {
    const advice = 'Turn on graphics acceleration in the settings, and see chrome://gpu for what is blocked.';
    throw new NoWebGpu('device', `WebGPU found no GPU that it can use. ${advice}${linuxHint}`, { cause });
  });
}

/** One device for all the viewers of a page, so that shaders are compiled once. A lost one is replaced. */
export function sharedDevice(): Promise<GPUDevice> {
  if (!shared) {
    const forget = (): void => {
      shared = undefined;
    };
    shared = requestExplained();
    shared.then(
      (device) => device.lost.then(forget),
      ({ message }) => {
        forget();
        if (!hasAdvised) console.warn(`zmin: ${message}`);
        hasAdvised = true;
      },
    );
  }
  return shared;
}

const lossListeners = new WeakMap<GPUDevice, Set<() => void>>();

/** Returns a function that ends the listening. A handler of `device.lost` would hold on to its viewer for good. */
export function onDeviceLoss(device: GPUDevice, listener: () => void): () => void {
  const listeners = lossListeners.get(device) ?? listenTo(device);
  listeners.add(listener);
  return () => listeners.delete(listener);
}

function listenTo(device: GPUDevice): Set<() => void> {
  const listeners = new Set<() => void>();
  lossListeners.set(device, listeners);
  device.lost.then(() => {
    lossListeners.delete(device);
    for (const listener of listeners) listener();
  });
  return listeners;
}
