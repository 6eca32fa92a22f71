// Chromium's command line for each kind of WebGPU adapter.

export const ADAPTERS = ['auto', 'hardware', 'software'] as const;
export type Adapter = (typeof ADAPTERS)[number];
export type AdapterKind = Exclude<Adapter, 'auto'>;

/** WebGPU needs a secure origin. This one exists only in `page.route`: the name never resolves. */
const PRIVATE_HOST = 'zmin.invalid';
export const PRIVATE_ORIGIN = `https://${PRIVATE_HOST}`;

const COMMON_FLAGS = [
  '--enable-unsafe-webgpu',
  `--host-resolver-rules=MAP ${PRIVATE_HOST} ~NOTFOUND`,
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-quic',
  '--disable-sync',
  '--no-first-run',
];

// With fewer of these, headless Chromium finds the adapter but loses the device when a canvas presents.
const SOFTWARE_FLAGS = [
  '--use-webgpu-adapter=swiftshader',
  '--enable-features=Vulkan',
  '--use-angle=swiftshader',
  '--use-vulkan=swiftshader',
];

function hardwareFlags(headless: boolean, platform: string): string[] {
  const vulkan = ['--enable-features=Vulkan', '--use-angle=vulkan', '--ignore-gpu-blocklist'];
  if (headless) vulkan.push('--disable-vulkan-surface');
  return ['--enable-gpu', ...(platform === 'linux' ? vulkan : [])];
}

export function browserFlags(
  kind: AdapterKind,
  headless: boolean,
  platform: string = process.platform,
): string[] {
  return [...COMMON_FLAGS, ...(kind === 'software' ? SOFTWARE_FLAGS : hardwareFlags(headless, platform))];
}

/** Features of a window that nobody sees, which together cost more than the rest of the launch. */
const WINDOW_FEATURES = [
  'PreloadTopChromeWebUI',
  'SpareRendererForSitePerProcess',
  'WebUIOmniboxAimPopup',
  'WebUIOmniboxPopup',
];

/** Only the last list counts, so it repeats what Playwright's says of the network and the profile. */
const UNWANTED_FEATURES = [
  'AimEnabled',
  'DestroyProfileOnBrowserClose',
  'HttpsFirstBalancedModeAutoEnable',
  'HttpsUpgrades',
  'LensOverlay',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PreconnectToSearch',
  'msEdgeUpdateLaunchServicesPreferredVersion',
  'msForceBrowserSignIn',
];

/** For a headless browser whose page shows nothing. In software, even compositing that compiles shaders. */
export function offscreenFlags(kind: AdapterKind): string[] {
  return [
    ...browserFlags(kind, true),
    `--disable-features=${[...WINDOW_FEATURES, ...UNWANTED_FEATURES]}`,
    ...(kind === 'software' ? ['--disable-gpu-compositing'] : []),
  ];
}
