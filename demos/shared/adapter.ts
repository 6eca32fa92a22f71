export interface AdapterLabel {
  name: string;
  isSoftware: boolean;
}

const SOFTWARE_DRIVERS = /swiftshader|llvmpipe|lavapipe|software|basic render|\bwarp\b/i;

export function adapterOf({ adapterInfo }: GPUDevice): AdapterLabel {
  const { vendor, architecture, device, description, isFallbackAdapter } = adapterInfo;
  const name = description || [vendor, architecture, device].filter(Boolean).join(' ') || 'unnamed adapter';
  return { name, isSoftware: isFallbackAdapter || SOFTWARE_DRIVERS.test(name) };
}

export function describeAdapter({ name, isSoftware }: AdapterLabel): string {
  return isSoftware ? `${name} (a software driver, not a GPU)` : name;
}
