export interface AdapterLabel {
  name: string;
  isSoftware: boolean;
}

const SOFTWARE_DRIVERS = /swiftshader|llvmpipe|lavapipe|software|basic render|\bwarp\b/i;

export function adapterOf({ adapterInfo }: Pick<GPUDevice, 'adapterInfo'>): AdapterLabel {
  const { vendor, architecture, device, description, isFallbackAdapter } = adapterInfo;
  const name = description || [vendor, architecture, device].filter(Boolean).join(' ') || 'unnamed adapter';
  return { name, isSoftware: isFallbackAdapter || SOFTWARE_DRIVERS.test(name) };
}

export function describeAdapter({ name, isSoftware }: AdapterLabel): string {
  return isSoftware ? `${name} (a software driver, not a GPU)` : name;
}

/** For the studio look. The fewer are the least with which ambient occlusion has its full strength. */
export function passesFor(device: Pick<GPUDevice, 'adapterInfo'>): number {
  return adapterOf(device).isSoftware ? 17 : 64;
}
