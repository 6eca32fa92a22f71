// Stands in for the rendering page, on Dawn. Its arguments are the kind of adapter, and where baked models are served.

import { joined } from './page/parcel.ts';
import { answer } from './page/render-page.ts';

export type DawnMessage = { isReady: boolean } | { failure: string } | { id: number; reply: ArrayBuffer };

const SOFTWARE_DRIVERS = /swiftshader|llvmpipe|lavapipe|software|basic render|\bwarp\b/i;

const POLL_MILLISECONDS = 1;

const [kind, base] = process.argv.slice(2);

function send(message: DawnMessage): void {
  process.send?.(message);
}

async function hasAdapter(): Promise<boolean> {
  const { create, globals } = await import('webgpu');
  // As the browser's flags do, this allows the 64-bit atomics.
  const gpu = create(['enable-dawn-features=allow_unsafe_apis']);
  Object.assign(globalThis, globals);
  for (const forceFallbackAdapter of kind === 'software' ? [false, true] : [false]) {
    const options = { powerPreference: 'high-performance', forceFallbackAdapter } as const;
    const info = (await gpu.requestAdapter(options))?.info;
    const isSoftware =
      info && (info.isFallbackAdapter || SOFTWARE_DRIVERS.test(`${info.device} ${info.description}`));
    if (isSoftware !== (kind === 'software')) continue;
    Object.defineProperty(globalThis, 'navigator', {
      value: { gpu: { requestAdapter: () => gpu.requestAdapter(options) } },
    });
    return true;
  }
  return false;
}

// Dawn looks for finished work in every turn of the event loop, which would take a whole core from a software driver.
Object.assign(globalThis, { setImmediate: (poll: () => void) => setTimeout(poll, POLL_MILLISECONDS) });

process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
process.on('message', async ({ id, request }: { id: number; request: Uint8Array[] }) => {
  send({ id, reply: joined(await answer(joined(request), base)) });
});
send(
  await hasAdapter().then(
    (isReady) => ({ isReady }),
    ({ message }) => ({ failure: message }),
  ),
);
